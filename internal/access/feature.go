package access

// Feature is something that only some tiers have. Which ones is in the table
// tier_features.
type Feature string

// Every feature.
const (
	Bulk           Feature = "bulk"
	Promotions     Feature = "promotions"
	Analytics      Feature = "analytics"
	Branding       Feature = "branding"
	APIKeys        Feature = "api_keys"
	AccountManager Feature = "account_manager"
)

// Features lists them in the order that pages show.
var Features = []Feature{Bulk, Promotions, Analytics, Branding, APIKeys, AccountManager}

// About is how a feature is put to a seller.
type About struct {
	Name     string
	Pitch    string
	Benefits []string
}

var about = map[Feature]About{
	Bulk: {"Bulk import and export", "Bring in a whole catalog, or reprice it, from one spreadsheet.", []string{
		"Upload the file from Shopify, WooCommerce, Etsy, Square or any spreadsheet, as it is",
		"See every change before it is made, and undo it for 30 days",
		"Download your products as CSV or Excel, edit them there, and upload them again",
	}},
	Promotions: {"Promotions", "Put a product in front of more buyers.", []string{
		"Show a product on the marketplace's home page and in matching searches",
		"See the views, clicks and orders that follow",
	}},
	Analytics: {"Analytics", "Learn what sells, when and to whom.", []string{
		"Sales, refunds and conversion for any period",
		"Top products, returning buyers and days of stock left",
	}},
	Branding: {"Branding", "Make your shop page look like your own.", []string{
		"Your logo, banner, colours and font",
		"A tagline, your story and your links",
	}},
	APIKeys: {"API keys", "Connect your own stock or order system.", []string{
		"Keep prices and stock in step without a spreadsheet",
		"Give each system a key with only the access that it needs",
	}},
	AccountManager: {"Account manager", "Have one person at the marketplace who knows your shop.", []string{
		"A named contact whom you can message or book a call with",
	}},
}

// About is empty for a feature that does not exist.
func (f Feature) About() About { return about[f] }

// Known reports whether f exists.
func (f Feature) Known() bool { return about[f].Name != "" }

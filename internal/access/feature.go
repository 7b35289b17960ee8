package access

// Feature is something that only some tiers have. The price list says which.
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

// About is how pages describe a feature.
type About struct {
	Name     string
	Pitch    string
	Benefits []string
}

var about = map[Feature]About{
	Bulk: {
		Name:  "Bulk import and export",
		Pitch: "Bring in a whole catalog, or reprice it, from one spreadsheet.",
		Benefits: []string{
			"Upload the file from Shopify, WooCommerce, Etsy, Square or any spreadsheet, as it is",
			"See every change before it is made, and undo it for 30 days",
			"Download your products as CSV or Excel, edit them there, and upload them again",
		},
	},
	Promotions: {
		Name:  "Promotions",
		Pitch: "Put a product in front of more buyers.",
		Benefits: []string{
			"Show a product on the marketplace's home page and in matching searches",
			"See the views, clicks and orders that follow",
		},
	},
	Analytics: {
		Name:  "Analytics",
		Pitch: "Learn what sells, when and to whom.",
		Benefits: []string{
			"Sales, refunds and conversion for any period",
			"Top products, returning buyers and days of stock left",
		},
	},
	Branding: {
		Name:  "Branding",
		Pitch: "Make your shop page look like your own.",
		Benefits: []string{
			"Your logo, banner, colours and font",
			"A tagline, your story and your links",
		},
	},
	APIKeys: {
		Name:  "API keys",
		Pitch: "Connect your own stock or order system.",
		Benefits: []string{
			"Keep prices and stock in step without a spreadsheet",
			"Give each system a key with only the access that it needs",
		},
	},
	AccountManager: {
		Name:  "Account manager",
		Pitch: "Have one person at the marketplace who knows your shop.",
		Benefits: []string{
			"A named contact whom you can message or book a call with",
		},
	},
}

// About is empty for a feature that does not exist.
func (f Feature) About() About { return about[f] }

// Known reports whether f exists.
func (f Feature) Known() bool { return about[f].Name != "" }

package record

import (
	"regexp"
	"slices"
	"strconv"

	"stratos/internal/catalog/product"
)

// Field is what a column can be read as. Its values are stored with imports and
// remembered columns, so they never change. Several fields may fill one Key:
// "weight_kg" and "weight_lb" both fill Weight.
type Field string

const (
	// Unused is the field of a column that is not read.
	Unused Field = ""
	// NamedOption is the field of a column whose header is an option's name.
	NamedOption Field = "option"
)

type fieldInfo struct {
	field Field
	label string
	key   Key
}

// productFields start the seller's menu. The numbered options follow them.
var productFields = []fieldInfo{
	{Unused, "Don't import", NoKey},
	{"handle", "Handle", Handle},
	{"title", "Title", Title},
	{"description", "Description", Description},
	{"status", "Status", Status},
	{"published", "Published (yes or no)", Published},
	{"brand", "Brand", Brand},
	{"category", "Category", Category},
	{"tags", "Tags", Tags},
	{"images", "Images", Images},
	{"source_id", "Product ID in another system", SourceID},
	{NamedOption, "Option named by the header, such as Size", NoKey},
}

// variantFields end the seller's menu.
var variantFields = []fieldInfo{
	{"sku", "SKU", SKU},
	{"barcode", "Barcode", Barcode},
	{"price", "Price", Price},
	{"compare_at_price", "Compare-at price", CompareAt},
	{"sale_price", "Sale price", SalePrice},
	{"currency", "Currency", Currency},
	{"stock", "Stock", Stock},
	{"location_stock", "Stock at one location (added up)", LocationStock},
	{"in_stock", "In stock (yes or no)", InStock},
	{"weight_grams", "Weight in grams", Weight},
	{"weight_kg", "Weight in kilograms", Weight},
	{"weight_oz", "Weight in ounces", Weight},
	{"weight_lb", "Weight in pounds", Weight},
	{"weight", "Weight with its unit", Weight},
	{"weight_unit", "Weight unit", WeightUnit},
}

// dialectFields are not on the menu. Only dialects use them.
var dialectFields = []fieldInfo{
	{"slug", "Handle for a new product", Slug},
	{"summary", "Description, if there is no other", Summary},
	{"archived", "Archived (yes or no)", Archived},
	{"taxonomy", "Category, if there is no other", Taxonomy},
	{"image", "One image", Image},
	{"variant_image", "Variant's image", VariantImage},
	{"image_position", "Image position", ImagePosition},
	{"variant_id", "Variant ID in another system", VariantID},
	{"other_barcode", "Barcode, if there is no other", OtherBarcode},
	{"sale_from", "Start of the sale", SaleFrom},
	{"sale_to", "End of the sale", SaleTo},
	{"sale_period", "Start and end of the sale", SalePeriod},
	{"discount_amount", "Discount as an amount", DiscountAmount},
	{"discount_percent", "Discount in percent", DiscountPercent},
	{"new_stock", "New stock at one location", NewStock},
	{"tracked", "Whether stock is tracked", Tracked},
	{"tracked_by_default", "Whether the shop decides on tracking stock", TrackedByDefault},
	{"held_stock", "Stock that is not for sale (subtracted)", ReservedStock},
	{"product_grams", "Weight in grams, if the variant has none", ProductWeight},
	{"kind", "Kind of product", Kind},
	{"parent", "Parent product", Parent},
	{"variations", "List of variants", Variations},
	{"store_view", "Store view", StoreView},
	{"facets", "List of attributes, such as the brand", Facets},
	{"option_names", "All option names", OptionNames},
	{"option_values", "All option values", OptionValues},
	{"variant_name", "Variant's name", VariantName},
	{"on_sale", "Whether the sale price applies", OnSale},
	{"other_id", "ID in another system, if it is usable", OtherID},
	{"other_title", "Title in another form", OtherTitle},
	{"other_description", "Description in another form", OtherDescription},
	{"other_sku", "SKU, if there is no other", OtherSKU},
	{"other_price", "Price in another form", OtherPrice},
	{"buy_now_price", "Price to buy an auction at once", BuyNowPrice},
	{"price_difference", "Difference from the product's price", PriceDifference},
	{"discount_kind", "Whether the discount is an amount or in percent", DiscountKind},
	{"tax_rule", "Tax rule", TaxRule},
	{"for_sale", "Can be bought (yes or no)", ForSale},
	{"subcategory", "Category inside the one before", Subcategories},
	{"barcode_kind", "Kind of barcode", BarcodeKind},
	{"warehouse", "Who stores and ships it", Warehouse},
}

// weightFields gives the field for each value.Unit's symbol.
var weightFields = map[string]Field{"g": "weight_grams", "kg": "weight_kg", "oz": "weight_oz", "lb": "weight_lb"}

var allFields = func() map[Field]fieldInfo {
	all := map[Field]fieldInfo{}
	for _, info := range slices.Concat(productFields, variantFields, dialectFields) {
		all[info.field] = info
	}
	return all
}()

// Fields lists what a seller can choose for a column, in menu order, starting
// with Unused. A dialect may use others, which are Valid and have a Label too.
func Fields() []Field {
	var fields []Field
	for _, info := range productFields {
		fields = append(fields, info.field)
	}
	for n := 1; n <= product.MaxOptions; n++ {
		prefix := Field("option" + strconv.Itoa(n))
		fields = append(fields, prefix+"_name", prefix+"_value")
	}
	for _, info := range variantFields {
		fields = append(fields, info.field)
	}
	return fields
}

// Label is f as a seller reads it, and empty unless f is Valid.
func (f Field) Label() string {
	if n, part := f.Option(); n > 0 {
		return "Option " + strconv.Itoa(n) + " " + part
	}
	return allFields[f].label
}

// Valid reports whether a column can be read as f. Unused is valid.
func (f Field) Valid() bool { return f.Label() != "" }

// ValidMapping reports whether fields has a valid field for each of a file's columns.
func ValidMapping(fields []Field, columns int) bool {
	return len(fields) == columns && !slices.ContainsFunc(fields, func(f Field) bool { return !f.Valid() })
}

// Key is the cell that f fills. It is NoKey for Unused and for options.
func (f Field) Key() Key { return allFields[f].key }

var numberedOption = regexp.MustCompile(`^option([1-9]\d{0,2})_(name|value)$`)

// Option takes "option2_name" apart into 2 and "name". n is 0 for any other field.
func (f Field) Option() (n int, part string) {
	match := numberedOption.FindStringSubmatch(string(f))
	if match == nil {
		return 0, ""
	}
	n, _ = strconv.Atoi(match[1])
	return n, match[2]
}

// Repeatable reports whether several columns may be read as f.
func (f Field) Repeatable() bool { return f == Unused || f == NamedOption || f.Key().IsList() }

// WeightField is the field of a column of weights in a unit such as "kg".
func WeightField(symbol string) Field { return weightFields[symbol] }

// Unit is the symbol of the unit that a field of weights names, or empty.
func (f Field) Unit() string {
	for symbol, field := range weightFields {
		if field == f {
			return symbol
		}
	}
	return ""
}

// WithoutUnit is the same for all fields that compete for one cell.
func (f Field) WithoutUnit() Field {
	if f.Key() == Weight {
		return "weight"
	}
	return f
}

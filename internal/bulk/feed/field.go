package feed

import (
	"regexp"
	"strconv"

	"stratos/internal/catalog/product"
)

// slot is where a record keeps one kind of value.
type slot uint8

const (
	noSlot slot = iota

	// The product's own.
	handle
	slug // a wish for a new product's handle, which identifies nothing
	title
	description
	summary
	status
	published
	archived
	brand
	category
	taxonomy
	tags
	image
	images

	// A variant's.
	variantID
	sku
	barcode
	otherBarcode
	price
	compareAt
	salePrice
	stock
	locationStock
	newStock
	inStock
	weight

	// What qualifies those.
	sourceID
	variantImage
	imagePosition
	saleFrom
	saleTo
	salePeriod
	discountAmount
	discountPercent
	currencyCode
	tracked
	trackedByDefault
	heldStock
	weightUnit
	productWeight

	// What dialects group by.
	kind
	parent
	variations
	storeView
	facets
	optionNames
	optionValues
	variantName
	skipReason

	slots
)

// slotSet is a set of slots.
type slotSet uint64

const (
	productSlots slotSet = 1<<(images+1) - 1<<handle
	variantSlots slotSet = 1<<(weight+1) - 1<<variantID
	// listSlots may be filled by several columns, whose cells are joined by line breaks.
	listSlots   slotSet = 1<<tags | 1<<image | 1<<images | 1<<locationStock | 1<<newStock | 1<<heldStock
	codeSlots   slotSet = 1<<sku | 1<<barcode | 1<<otherBarcode | 1<<parent | 1<<sourceID | 1<<variantID
	moneySlots  slotSet = 1<<price | 1<<compareAt | 1<<salePrice | 1<<discountAmount
	numberSlots slotSet = moneySlots | 1<<stock | 1<<locationStock | 1<<newStock | 1<<weight | 1<<discountPercent
)

func (set slotSet) has(s slot) bool { return set&(1<<s) != 0 }

type meaning struct {
	field Field
	label string
	slot  slot
	unit  string // of a weight
}

// menu is what a seller can choose, with the options going between its halves.
var menu = [2][]meaning{{
	{Unused, "Don't import", noSlot, ""},
	{"handle", "Handle", handle, ""},
	{"title", "Title", title, ""},
	{"description", "Description", description, ""},
	{"status", "Status", status, ""},
	{"published", "Published (yes or no)", published, ""},
	{"brand", "Brand", brand, ""},
	{"category", "Category", category, ""},
	{"tags", "Tags", tags, ""},
	{"images", "Images", images, ""},
	{"source_id", "Product ID in another system", sourceID, ""},
	{namedOption, "Option named by the header, such as Size", noSlot, ""},
}, {
	{"sku", "SKU", sku, ""},
	{"barcode", "Barcode", barcode, ""},
	{"price", "Price", price, ""},
	{"compare_at_price", "Compare-at price", compareAt, ""},
	{"sale_price", "Sale price", salePrice, ""},
	{"currency", "Currency", currencyCode, ""},
	{"stock", "Stock", stock, ""},
	{"location_stock", "Stock at one location (added up)", locationStock, ""},
	{"in_stock", "In stock (yes or no)", inStock, ""},
	{"weight_grams", "Weight in grams", weight, "g"},
	{"weight_kg", "Weight in kilograms", weight, "kg"},
	{"weight_oz", "Weight in ounces", weight, "oz"},
	{"weight_lb", "Weight in pounds", weight, "lb"},
	{"weight", "Weight with its unit", weight, ""},
	{"weight_unit", "Weight unit", weightUnit, ""},
}}

// offMenu is what only dialects yield.
var offMenu = []meaning{
	{"slug", "Handle for a new product", slug, ""},
	{"summary", "Description, if there is no other", summary, ""},
	{"archived", "Archived (yes or no)", archived, ""},
	{"taxonomy", "Category, if there is no other", taxonomy, ""},
	{"image", "One image", image, ""},
	{"variant_image", "Variant's image", variantImage, ""},
	{"image_position", "Image position", imagePosition, ""},
	{"variant_id", "Variant ID in another system", variantID, ""},
	{"other_barcode", "Barcode, if there is no other", otherBarcode, ""},
	{"sale_from", "Start of the sale", saleFrom, ""},
	{"sale_to", "End of the sale", saleTo, ""},
	{"sale_period", "Start and end of the sale", salePeriod, ""},
	{"discount_amount", "Discount as an amount", discountAmount, ""},
	{"discount_percent", "Discount in percent", discountPercent, ""},
	{"new_stock", "New stock at one location", newStock, ""},
	{"tracked", "Whether stock is tracked", tracked, ""},
	{"tracked_by_default", "Whether the shop decides on tracking stock", trackedByDefault, ""},
	{"held_stock", "Stock that is not for sale (subtracted)", heldStock, ""},
	{"product_grams", "Weight in grams, if the variant has none", productWeight, ""},
	{"kind", "Kind of product", kind, ""},
	{"parent", "Parent product", parent, ""},
	{"variations", "List of variants", variations, ""},
	{"store_view", "Store view", storeView, ""},
	{"facets", "List of attributes, such as the brand", facets, ""},
	{"option_names", "All option names", optionNames, ""},
	{"option_values", "All option values", optionValues, ""},
	{"variant_name", "Variant's name", variantName, ""},
}

const namedOption Field = "option"

var meanings = func() map[Field]meaning {
	all := map[Field]meaning{}
	for _, list := range [][]meaning{menu[0], menu[1], offMenu} {
		for _, m := range list {
			all[m.field] = m
		}
	}
	return all
}()

// Fields lists what a seller can choose for a column, in menu order, starting
// with Unused. A dialect may yield others, which are Valid and have a Label too.
func Fields() []Field {
	var fields []Field
	for _, m := range menu[0] {
		fields = append(fields, m.field)
	}
	for n := 1; n <= product.MaxOptions; n++ {
		prefix := Field("option" + strconv.Itoa(n))
		fields = append(fields, prefix+"_name", prefix+"_value")
	}
	for _, m := range menu[1] {
		fields = append(fields, m.field)
	}
	return fields
}

// Label is f as a seller reads it, and empty unless f is Valid.
func (f Field) Label() string {
	if n, part := f.option(); n > 0 {
		return "Option " + strconv.Itoa(n) + " " + part
	}
	return meanings[f].label
}

// Valid reports whether f may stand in Options.Mapping.
func (f Field) Valid() bool { return f.Label() != "" }

var numberedOption = regexp.MustCompile(`^option([1-9]\d{0,2})_(name|value)$`)

// option takes "option2_name" apart. n is 0 for any other field.
func (f Field) option() (n int, part string) {
	match := numberedOption.FindStringSubmatch(string(f))
	if match == nil {
		return 0, ""
	}
	n, _ = strconv.Atoi(match[1])
	return n, match[2]
}

// repeatable reports whether several columns may be read as f.
func (f Field) repeatable() bool {
	return f == Unused || f == namedOption || listSlots.has(meanings[f].slot)
}

package record

import "stratos/internal/bulk/value"

// Key names one cell of a record. Keys are never stored; a Field is.
type Key uint8

// The keys, by what they describe.
const (
	NoKey Key = iota

	// The product.
	Handle
	Slug // a suggestion for a new product's handle, which identifies nothing
	Title
	Description
	Summary
	Status
	Published
	Archived
	Brand
	Category
	Taxonomy
	Tags
	Image
	Images

	// A variant.
	VariantID
	SKU
	Barcode
	OtherBarcode
	Price
	CompareAt
	SalePrice
	Stock
	LocationStock
	NewStock
	InStock
	Weight

	// Details that change how the cells above are read.
	SourceID
	VariantImage
	ImagePosition
	SaleFrom
	SaleTo
	SalePeriod
	DiscountAmount
	DiscountPercent
	OnSale
	Currency
	Tracked
	TrackedByDefault
	ReservedStock
	WeightUnit
	ProductWeight

	// What dialects need to tell products from variants.
	Kind
	Parent
	Variations
	StoreView
	Facets
	OptionNames
	OptionValues
	VariantName

	// What dialects turn into the cells above.
	OtherID
	OtherTitle
	OtherDescription
	OtherSKU
	OtherPrice
	BuyNowPrice
	PriceDifference
	DiscountKind
	TaxRule
	ForSale
	Subcategories
	BarcodeKind
	Warehouse

	// NumKeys is the length of an array that is indexed by Key.
	NumKeys
)

// ProductKeys are the cells that describe the product as a whole.
var ProductKeys = []Key{
	Handle, Slug, Title, Description, Summary, Status, Published, Archived,
	Brand, Category, Taxonomy, Tags, Image, Images,
}

// VariantKeys are the cells that describe one variant.
var VariantKeys = []Key{
	VariantID, SKU, Barcode, OtherBarcode, Price, CompareAt, SalePrice,
	Stock, LocationStock, NewStock, InStock, Weight,
}

// IsList reports whether several columns may fill k. Their cells are joined by line breaks.
func (k Key) IsList() bool {
	switch k {
	case Tags, Image, Images, LocationStock, NewStock, ReservedStock, Subcategories:
		return true
	}
	return false
}

// DecidesNothing reports whether k only describes. It has no say in which product a row
// is, what it costs, who sees it, or how many there are.
func (k Key) DecidesNothing() bool {
	switch k {
	case Slug, Description, Summary, Brand, Category, Taxonomy, Tags, Image, Images, VariantImage, ImagePosition,
		Barcode, OtherBarcode, Weight, ProductWeight:
		return true
	}
	return false
}

// IsMoney reports whether k is an amount in the shop's currency.
func (k Key) IsMoney() bool {
	switch k {
	case Price, CompareAt, SalePrice, DiscountAmount, OtherPrice, BuyNowPrice, PriceDifference:
		return true
	}
	return false
}

// ValueKind says whether k's cell is text, a code or a number.
func (k Key) ValueKind() value.Kind {
	switch k {
	case Barcode, SourceID:
		return value.DigitCode
	case SKU, OtherSKU, OtherBarcode, Parent, VariantID:
		return value.Code
	case Stock, LocationStock, NewStock, Weight, DiscountPercent:
		return value.Numeric
	}
	if k.IsMoney() {
		return value.Numeric
	}
	return value.Text
}

package platform

import (
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// Wix has a row for each product, and below it one for each variant. In the older
// catalog a variant has a surcharge. In the newer one it has a price, and each picture a row.
func init() {
	register(dialect.Dialect{
		Name:     "Wix",
		Exported: true,
		Titles:   dialect.RowsStandAlone,
		Signs:    []string{"handleId|fieldType", "handle|fieldType"},
		Columns: map[record.Field]string{
			"source_id":        "handleId|handle",
			"kind":             "fieldType",
			"title":            "name",
			"description":      "description|plainDescription",
			"image":            "productImageUrl|media",
			"category":         "collection|primaryCategorySlug",
			"taxonomy":         "categorySlugs",
			"brand":            "brand",
			"published":        "visible",
			"sku":              "sku",
			"barcode":          "barcode",
			"price":            "price",
			"compare_at_price": "strikethroughPrice",
			"price_difference": "surcharge",
			"discount_kind":    "discountMode",
			"discount_amount":  "discountValue",
			"stock":            "inventory",
			"weight":           "weight",
			"option#_name":     "productOptionName#",
			"option#_value":    "productOptionDescription#|productOptionChoices#",
		},
		PrepareRecord: prepareWix,
		ReshapeGroup:  reshapeWix,
	})
}

// wixMedia is where Wix serves the picture with an id.
const wixMedia = "https://static.wixstatic.com/media/"

var (
	wixMediaID = regexp.MustCompile(
		`^(?:wix:image://v1/)?([0-9a-z]+_\w+(?:~mv2\w*)?(?:\.\w+)?|[0-9a-f]{32}\.\w+)(?:/.*)?$`,
	)
	// wixSwatch stands before a colour's name: "#ffffff:White".
	wixSwatch = regexp.MustCompile(`(?i)^(#[0-9a-f]{3,8}|rgba?\([^)]*\)):`)
)

func prepareWix(r, _ *record.Record) {
	dialect.PrefixIDs(r, "wix", record.SourceID)
	r.Set(record.Kind, strings.ToLower(r.Get(record.Kind)))
	r.Set(record.Image, wixPictures(r.Get(record.Image)))
	r.Set(record.Category, reshape.FirstItem(r.Get(record.Category), ";"))
	r.Set(record.Taxonomy, reshape.FirstItem(r.Get(record.Taxonomy), ";"))
	if dialect.HeaderKey(r.Get(record.Stock)) == "instock" {
		r.Set(record.Stock, "unlimited")
	}
	for i, o := range r.Options {
		r.Options[i].Value = wixSwatch.ReplaceAllString(o.Value, "")
	}
	r.ProductOnly = r.Get(record.Kind) == "media"
}

func wixPictures(list string) string {
	var addresses []string
	for item := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ';' || c == '\n' }) {
		addresses = append(addresses, wixMediaID.ReplaceAllString(strings.TrimSpace(item), wixMedia+"$1"))
	}
	return strings.Join(addresses, "\n")
}

func reshapeWix(p dialect.Product) []*record.Record {
	variants := reshape.RecordsOfKind(p.Records, "variant")
	i := slices.IndexFunc(
		p.Records,
		func(r *record.Record) bool { return !r.ProductOnly && r.Get(record.Kind) != "variant" },
	)
	if i < 0 {
		return reshapeWixWithoutProduct(p, variants)
	}
	parent := p.Records[i]
	readWixDiscount(p, parent)
	if len(variants) == 0 {
		if k := slices.IndexFunc(parent.Options, hasSeveralWixChoices); k >= 0 {
			reshape.WarnOfChoices(p, parent, parent.Options[k].Column)
		}
		parent.Options = nil
		return p.Records
	}
	parent.ProductOnly = true
	for _, r := range variants {
		reshape.Inherit(r, parent, record.Price, record.DiscountAmount, record.DiscountPercent, record.Weight)
		if !reshape.IsDigits(parent.Get(record.Stock)) {
			reshape.Inherit(r, parent, record.Stock)
		}
		if r.Filled(record.PriceDifference) {
			addWixSurcharge(p, r)
		}
	}
	reshape.HideVariants(p, parent, variants)
	return p.Records
}

func hasSeveralWixChoices(o record.Option) bool { return strings.Contains(o.Value, ";") }

// reshapeWixWithoutProduct keeps the stored prices, which the variants' rows do not have.
func reshapeWixWithoutProduct(p dialect.Product, variants []*record.Record) []*record.Record {
	for _, r := range variants {
		if !r.Filled(record.Price) {
			r.Remove(record.Price, record.DiscountAmount)
		}
		if r.Filled(record.PriceDifference) {
			p.Parser.Warn(r, record.PriceDifference,
				"The product's row is not in the file, so the surcharge was left out. Add that row to change prices.")
		}
		if reshape.IsOff(p, r, record.Published) {
			reshape.StopSelling(p, r, record.Published)
		}
		r.Remove(record.Published)
	}
	return p.Records
}

func readWixDiscount(p dialect.Product, r *record.Record) {
	reshape.ClearZeros(r, record.DiscountAmount)
	discount := r.Get(record.DiscountAmount)
	switch kind := strings.ToUpper(r.Get(record.DiscountKind)); {
	case discount == "", kind == "AMOUNT":
	case kind == "PERCENT":
		r.Set(record.DiscountPercent, discount)
		r.Set(record.DiscountAmount, "")
	default:
		p.Parser.Fail(r, p.Parser.Source.FirstOf(record.DiscountKind, record.DiscountAmount),
			"The discount %s could be an amount or a percentage. Write AMOUNT or PERCENT as its discountMode.",
			value.Quote(discount))
	}
}

func addWixSurcharge(p dialect.Product, r *record.Record) {
	if price := p.Parser.Amount(r, record.Price); price != nil {
		reshape.SetAmount(p, r, record.Price, *price+reshape.ReadDifference(p, r, record.PriceDifference))
	}
}

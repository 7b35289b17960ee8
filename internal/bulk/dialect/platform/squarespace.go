package platform

import (
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Squarespace has a product's own fields on its first row, and its other variants
// on the rows right below. It keeps the sale price of a sale that is switched off.
func init() {
	register(dialect.Dialect{
		Name:     "Squarespace",
		Exported: true,
		Signs: []string{
			"Product ID [Non Editable]",
			"Variant ID [Non Editable]",
			"Hosted Image URLs",
			"Product Page|On Sale",
		},
		Columns: map[record.Field]string{
			"source_id":     "Product ID [Non Editable]|Product ID",
			"variant_id":    "Variant ID [Non Editable]|Variant ID",
			"slug":          "Product URL",
			"title":         "Title",
			"description":   "Description",
			"sku":           "SKU",
			"barcode":       "GTIN",
			"option#_name":  "Option Name #",
			"option#_value": "Option Value #",
			"price":         "Price",
			"sale_price":    "Sale Price",
			"on_sale":       "On Sale",
			"stock":         "Stock",
			"category":      "Categories",
			"tags":          "Tags",
			"weight":        "Weight",
			"published":     "Visible",
			"images":        "Hosted Image URLs",
		},
		PrepareRecord: prepareSquarespace,
		NamesAsParent: reshape.RowNumberAsName,
	})
}

func prepareSquarespace(r, previous *record.Record) {
	dialect.PrefixIDs(r, "squarespace", record.SourceID, record.VariantID)
	var paths []string
	for path := range strings.SplitSeq(r.Get(record.Category), ",") {
		paths = append(paths, strings.ReplaceAll(strings.Trim(path, "/ "), "/", " > "))
	}
	r.Set(record.Category, reshape.DeepestCategory(paths))
	if !r.Filled(record.SourceID, record.Title) && r.HasOptions() {
		reshape.ContinueRowAbove(r, previous)
	}
}

package platform

import (
	"regexp"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
)

// Medusa's files of versions 1 and 2. Of a price in several currencies, the shop's is read.
func init() {
	register(dialect.Dialect{
		Name:     "Medusa",
		Exported: true,
		Priority: 20,
		Signs: []string{
			"Product Handle|Variant Title",
			"Product Handle|Product Thumbnail",
			"Product Title|Variant Manage Inventory",
			"Product Handle|Variant Id",
		},
		Columns: map[record.Field]string{
			"source_id":     "Product Id",
			"handle":        "Product Handle",
			"title":         "Product Title",
			"summary":       "Product Subtitle",
			"description":   "Product Description",
			"status":        "Product Status",
			"image":         "Product Thumbnail|Image # Url|Product Image #|Product Image # Url",
			"category":      "Product Type|Product Category 1 Name",
			"taxonomy":      "Product Collection Title",
			"tags":          "Product Tags|Product Tag #|Product Tag # Value",
			"variant_id":    "Variant Id",
			"variant_name":  "Variant Title",
			"sku":           "Variant SKU",
			"barcode":       "Variant Barcode",
			"other_barcode": "Variant EAN|Variant UPC",
			"stock":         "Variant Inventory Quantity",
			"tracked":       "Variant Manage Inventory",
			"weight_grams":  "Variant Weight",
			"product_grams": "Product Weight",
			"price":         "Price|Variant Price|Price*|Variant Price*",
			"option#_name":  "Option # Name|Variant Option # Name",
			"option#_value": "Option # Value|Variant Option # Value",
		},
		PrepareRecord: prepareMedusa,
		ReshapeGroup:  reshapeMedusa,
	})
}

// medusaTagID may stand where a tag's name should, and means nothing to a buyer.
var medusaTagID = regexp.MustCompile(`\bptag_[0-9A-Z]{26}\b`)

func prepareMedusa(r, _ *record.Record) {
	dialect.PrefixIDs(r, "medusa", record.SourceID, record.VariantID)
	r.Set(record.Tags, medusaTagID.ReplaceAllString(r.Get(record.Tags), ""))
	if !r.Filled(record.Weight) && r.Filled(record.ProductWeight) {
		r.Set(record.Weight, r.Get(record.ProductWeight)+" g")
	}
}

func reshapeMedusa(p dialect.Product) []*record.Record {
	if len(p.Records) == 1 {
		// Medusa gives this option to a product that has none.
		if only := p.Records[0]; only.Combination() == "default option value" {
			only.Options = nil
		}
		return p.Records
	}
	for _, r := range p.Records {
		if !r.HasOptions() {
			r.Options = []record.Option{{Name: "Variant", Value: r.Get(record.VariantName)}}
		}
	}
	return p.Records
}

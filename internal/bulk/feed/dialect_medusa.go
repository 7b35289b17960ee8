package feed

import "regexp"

// medusaTagID may stand where a tag's name should, and means nothing to a buyer.
var medusaTagID = regexp.MustCompile(`\bptag_[0-9A-Z]{26}\b`)

// medusa reads the files of versions 1 and 2. Of a price in several currencies,
// the shop's is taken.
var medusa = learn(dialect{
	name:  "Medusa",
	marks: []string{"Product Handle|Variant Title", "Product Handle|Product Thumbnail", "Product Title|Variant Manage Inventory", "Product Handle|Variant Id"},
	columns: map[Field]string{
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
	exported: true,
	prepare: func(r, _ *record) {
		r.put(sourceID, source("medusa", r.cells[sourceID]))
		r.put(variantID, source("medusa", r.cells[variantID]))
		r.put(tags, medusaTagID.ReplaceAllString(r.cells[tags], ""))
		if r.cells[weight] == "" && r.cells[productWeight] != "" {
			r.put(weight, r.cells[productWeight]+" g")
		}
	},
	shape: func(_ *draft, rows []*record) []*record {
		for _, r := range rows {
			if len(rows) > 1 && !r.hasOptions() {
				r.options = []option{{name: "Variant", value: r.cells[variantName]}}
			}
		}
		// Medusa gives this option to a product that has none.
		if len(rows) == 1 && rows[0].combination() == "default option value" {
			rows[0].options = nil
		}
		return rows
	},
})

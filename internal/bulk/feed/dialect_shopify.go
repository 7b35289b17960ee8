package feed

import (
	"slices"
	"strings"
)

const shopifyOption, shopifyValue = "Title", "Default Title"

var shopify = learn(dialect{
	name: "Shopify",
	marks: []string{
		"Handle|Body (HTML)", "Title|Body (HTML)", "Variant Price", "Handle|Variant SKU", "Variant Inventory Qty", "Variant Grams",
		"Handle|Image Src", "Handle|Vendor|Option1 Value", "URL handle|Vendor", "URL handle|Option1 value", "URL handle|Product image URL",
		"Published on online store", "Weight value (grams)", "Inventory tracker",
	},
	columns: map[Field]string{
		"handle":           "Handle|URL handle",
		"title":            "Title",
		"description":      "Body (HTML)|Description",
		"brand":            "Vendor",
		"category":         "Type|Custom Product Type",
		"taxonomy":         "Product Category|Standardized Product Type|Standard Product Type",
		"tags":             "Tags",
		"published":        "Published|Published on online store",
		"status":           "Status",
		"option#_name":     "Option# Name",
		"option#_value":    "Option# Value",
		"sku":              "Variant SKU|SKU",
		"barcode":          "Variant Barcode|Barcode|Variant Barcodes|Barcodes",
		"price":            "Variant Price|Price",
		"compare_at_price": "Variant Compare At Price|Compare-at price",
		"tracked":          "Variant Inventory Tracker|Inventory tracker",
		"stock":            "Variant Inventory Qty|Inventory quantity|Variant Inventory Quantity",
		"weight_grams":     "Variant Grams|Weight value (grams)",
		"weight":           "Variant Weight",
		"weight_unit":      "Variant Weight Unit",
		"image":            "Image Src|Product image URL",
		"image_position":   "Image Position",
		"variant_image":    "Variant Image|Variant image URL",
	},
	exported: true,
	prepare: func(r, previous *record) {
		// The tracker is a service's name, and empty where stock is not counted.
		if r.has.has(tracked) && r.cells[tracked] == "" {
			r.put(tracked, "no")
		}
		prepareSheet(r, previous)
	},
	shape: shapeShopify,
})

func shapeShopify(d *draft, rows []*record) []*record {
	if d.before != nil && slices.Equal(d.before.Options, []string{shopifyOption}) {
		return rows
	}
	// Shopify gives this option to a product that has none.
	chosen := func(o option) bool {
		return o.value != "" && (!strings.EqualFold(o.value, shopifyValue) || o.name != "" && !strings.EqualFold(o.name, shopifyOption))
	}
	if !slices.ContainsFunc(rows, func(r *record) bool { return slices.ContainsFunc(r.options, chosen) }) {
		for _, r := range rows {
			r.options = r.options[:0]
		}
	}
	return rows
}

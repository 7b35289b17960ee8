package platform

import (
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
)

// Shopify gives this option and value to a product that has none.
const (
	ShopifyDefaultOption = "Title"
	ShopifyDefaultValue  = "Default Title"
)

// Shopify's product export, with the older headers and the newer ones.
func init() {
	register(dialect.Dialect{
		Name:     "Shopify",
		Exported: true,
		Priority: 100,
		Signs: []string{
			"Handle|Body (HTML)",
			"Title|Body (HTML)",
			"Variant Price",
			"Handle|Variant SKU",
			"Variant Inventory Qty",
			"Variant Grams",
			"Handle|Image Src",
			"Handle|Vendor|Option1 Value",
			"URL handle|Vendor",
			"URL handle|Option1 value",
			"URL handle|Product image URL",
			"Published on online store",
			"Weight value (grams)",
			"Inventory tracker",
		},
		Columns: map[record.Field]string{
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
		PrepareRecord: prepareShopify,
		ReshapeGroup:  reshapeShopify,
	})
}

func prepareShopify(r, previous *record.Record) {
	// The tracker is a service's name, and empty where stock is not counted.
	if r.Has(record.Tracked) && !r.Filled(record.Tracked) {
		r.Set(record.Tracked, "no")
	}
	dialect.PrepareSheet(r, previous)
}

// reshapeShopify removes the default option, unless the stored product really has it.
func reshapeShopify(p dialect.Product) []*record.Record {
	if p.Stored != nil && slices.Equal(p.Stored.Options, []string{ShopifyDefaultOption}) {
		return p.Records
	}
	for _, r := range p.Records {
		if slices.ContainsFunc(r.Options, isRealShopifyOption) {
			return p.Records
		}
	}
	for _, r := range p.Records {
		r.Options = r.Options[:0]
	}
	return p.Records
}

func isRealShopifyOption(o record.Option) bool {
	defaultName := o.Name == "" || strings.EqualFold(o.Name, ShopifyDefaultOption)
	isDefault := defaultName && strings.EqualFold(o.Value, ShopifyDefaultValue)
	return o.Filled() && !isDefault
}

package platform

import (
	"fmt"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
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

// ShopifyTags writes tags as Shopify reads them. It has no way to keep a comma in one.
func ShopifyTags(tags []string) string {
	plain := make([]string, len(tags))
	for i, tag := range tags {
		plain[i] = text.Line(strings.ReplaceAll(tag, ",", " "))
	}
	return strings.Join(slices.DeleteFunc(plain, func(tag string) bool { return tag == "" }), ", ")
}

// ShopifyBody writes a description so that it needs no apostrophe to keep a
// spreadsheet from running it. In HTML, "&#45;" shows as "-".
func ShopifyBody(description string) string {
	if description == "" || !strings.ContainsAny(description[:1], "=+-@") {
		return description
	}
	return fmt.Sprintf("&#%d;%s", description[0], description[1:])
}

// restoreExported gives back the stored values that Stratos's own file for Shopify has in another form.
func restoreExported(p dialect.Product) {
	stored := p.Stored
	for i, r := range p.Records {
		if r.Has(record.Tags) && r.Filled(record.Title) && r.Get(record.Tags) == ShopifyTags(stored.Tags) {
			r.Set(record.Tags, text.JoinList(stored.Tags))
		}
		if r.Filled(record.Description) && r.Get(record.Description) == ShopifyBody(stored.Description) {
			r.Set(record.Description, stored.Description)
		}
		address := r.Get(record.Image)
		isUpload := func(image string) bool { return product.Uploaded(image) && strings.HasSuffix(address, image) }
		if i < len(stored.Images) && stored.Images[i] == address {
			continue
		}
		if k := slices.IndexFunc(stored.Images, isUpload); k >= 0 {
			r.Set(record.Image, stored.Images[k])
		}
	}
}

// reshapeShopify removes the default option, unless the stored product really has it.
func reshapeShopify(p dialect.Product) []*record.Record {
	if p.Stored != nil {
		restoreExported(p)
	}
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

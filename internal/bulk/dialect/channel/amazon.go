package channel

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// Amazon's listing and inventory reports have a row for each SKU. Only the
// category listings report says which of them are variants of one product.
func init() {
	register(dialect.Dialect{
		Name:               "Amazon",
		Exported:           true,
		Titles:             dialect.RowsStandAlone,
		MissingOptionValue: "Standard",
		Signs: []string{
			"seller-sku|asin1",
			"seller-sku|listing-id",
			"seller-sku|fulfillment-channel",
			"seller-sku|product-id|price|quantity|open-date",
			"sku|fnsku",
			"sku|asin|your-price",
			"sku|asin|price|quantity|Business Price",
			"item_sku|feed_product_type",
			"item_sku|external_product_id",
			"item_sku|parent_child",
			"Händler-SKU|ASIN 1",
		},
		Columns: map[record.Field]string{
			"sku":            "seller-sku|sku|item_sku|Händler-SKU",
			"title":          "item-name|product-name|Artikelbezeichnung",
			"description":    "item-description|product_description|Artikelbeschreibung",
			"brand":          "brand_name|brand",
			"published":      "status",
			"price":          "price|your-price|standard_price|Preis",
			"sale_price":     "sale-price|sales-price",
			"sale_from":      "sale_from_date|sale-start-date",
			"sale_to":        "sale_end_date",
			"currency":       "currency",
			"stock":          "quantity|available|Menge",
			"location_stock": "afn-fulfillable-quantity|mfn-fulfillable-quantity",
			"warehouse":      "fulfillment-channel|Versender",
			"image":          "image-url|main_image_url|other_image_url#",
			"other_barcode":  "product-id|external_product_id|Produkt-ID",
			"barcode_kind":   "product-id-type|external_product_id_type",
			"kind":           "parent_child",
			"parent":         "parent_sku",
			"option":         "color_name|size_name|style_name|flavor_name|scent_name|pattern_name",
		},
		PrepareRecord: prepareAmazon,
		ReshapeGroup:  reshapeAmazon,
	})
}

var amazonHidden = value.NewWords("incomplete|inaktiv|unvollständig|suppressed|closed")

func prepareAmazon(r, _ *record.Record) {
	reshape.ClearZeros(r, record.SalePrice)
	if status := r.Get(record.Published); amazonHidden.Has(status) {
		r.Set(record.Published, "no")
	} else if strings.EqualFold(status, "aktiv") {
		r.Set(record.Published, "yes")
	}
	// Amazon's own number, the ASIN, is no barcode. Its kind is 1.
	if code := r.Get(record.OtherBarcode); !reshape.IsDigits(code) || r.Get(record.BarcodeKind) == "1" {
		r.Remove(record.OtherBarcode)
	}
	r.ProductOnly = strings.EqualFold(r.Get(record.Kind), "parent")
	if r.ProductOnly || !r.Filled(record.Parent) {
		r.Options = nil // they describe it, and offer no choice
		r.Remove(record.Parent)
	}
	if r.ProductOnly || r.Filled(record.Parent) {
		r.Set(record.SourceID, dialect.PlatformID("amazon", cmp.Or(r.Get(record.Parent), r.Get(record.SKU))))
	}
	for i, o := range r.Options {
		r.Options[i].Name = strings.TrimSuffix(o.Name, " name")
	}
}

func reshapeAmazon(p dialect.Product) []*record.Record {
	for _, r := range p.Records {
		channel := strings.ToUpper(r.Get(record.Warehouse))
		if strings.HasPrefix(channel, "AMAZON") && !r.Filled(record.Stock, record.LocationStock) {
			p.Parser.Warn(r, record.Stock, "Amazon stores this product, and this report does not say how many. "+
				"Import its FBA inventory report too, or set the stock after the import.")
			r.Remove(record.Stock)
		}
	}
	variants := slices.DeleteFunc(
		slices.Clone(p.Records),
		func(r *record.Record) bool { return !r.Filled(record.Parent) },
	)
	if len(variants) == 0 {
		return p.Records
	}
	parent := variants[0]
	if i := slices.IndexFunc(p.Records, func(r *record.Record) bool { return r.ProductOnly }); i >= 0 {
		parent = p.Records[i]
	}
	p.Records = variants
	clearConstantOptions(p)
	if !reshape.AllDiffer(variants, (*record.Record).Combination) {
		reshape.NameVariants(variants, record.SKU)
	}
	reshape.HideVariants(p, parent, variants)
	reshaped := []*record.Record{parent}
	for _, r := range variants {
		if r != parent {
			reshape.KeepOnlyVariantCells(r)
			reshaped = append(reshaped, r)
		}
	}
	return reshaped
}

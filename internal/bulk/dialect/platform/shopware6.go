package platform

import (
	"slices"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Shopware 6 has a row for each product and each variant, in any order. A variant
// leaves empty what it takes from its product. Options and categories are only ids.
func init() {
	register(dialect.Dialect{
		Name:       "Shopware 6",
		Exported:   true,
		WeightUnit: "kg",
		Titles:     dialect.RowsStandAlone,
		Signs:      []string{"product_number|price_gross", "product_number|parent_id", "product_number|tax_id"},
		Columns: map[record.Field]string{
			"variant_id":       "id",
			"source_id":        "parent_id",
			"sku":              "product_number",
			"published":        "active",
			"stock":            "stock",
			"title":            "name",
			"description":      "description",
			"price":            "price_gross|price_net",
			"compare_at_price": "list_price_gross",
			"barcode":          "ean",
			"weight":           "weight",
			"brand":            "manufacturer_name",
			"image":            "cover_media_url",
			"images":           "media",
			"variations":       "variants",
		},
		MatchByPosition: matchShopwareDefaultPrice,
		PrepareRecord:   prepareShopware6,
		ReshapeGroup:    reshapeShopware6,
	})
}

// matchShopwareDefaultPrice keeps the first of "price_gross" and "price_gross_eur", which have equal rank.
func matchShopwareDefaultPrice(_ []string, fields []record.Field) {
	for i, field := range fields {
		if field.Key().IsMoney() && slices.Index(fields, field) < i {
			fields[i] = record.Unused
		}
	}
}

func prepareShopware6(r, _ *record.Record) {
	dialect.PrefixIDs(r, "shopware", record.SourceID, record.VariantID)
	if r.Filled(record.SourceID) {
		r.Set(record.Kind, "variant")
		return
	}
	r.Set(record.Kind, "product")
	r.Set(record.SourceID, r.Get(record.VariantID))
	r.Remove(record.VariantID)
}

func reshapeShopware6(p dialect.Product) []*record.Record {
	variants := reshape.RecordsOfKind(p.Records, "variant")
	products := reshape.RecordsOfKind(p.Records, "product")
	if len(variants) == 0 {
		if first := products[0]; first.Filled(record.Variations) {
			reshape.WarnOfChoices(p, first, p.Parser.Source.Header(record.Variations))
		}
		reshape.KeepHigherListPrices(p)
		return p.Records
	}
	reshape.NameVariants(variants, record.Title)
	if len(products) == 0 {
		return reshapeShopware6WithoutProduct(p)
	}
	parent := products[0]
	for _, r := range products {
		r.ProductOnly = true
	}
	for _, r := range variants {
		if !r.Filled(record.Price) {
			reshape.Inherit(r, parent, record.Price, record.CompareAt)
		}
		reshape.Inherit(r, parent, record.Weight)
	}
	reshape.KeepHigherListPrices(p)
	reshape.HideVariants(p, parent, variants)
	for _, r := range variants {
		reshape.KeepOnlyVariantCells(r)
	}
	return append(products, variants...)
}

// reshapeShopware6WithoutProduct leaves alone what the variants take from their stored product.
func reshapeShopware6WithoutProduct(p dialect.Product) []*record.Record {
	if p.Stored == nil {
		p.Parser.Fail(p.Records[0], record.SourceID,
			"This variant's product is neither in the file nor in your shop. Add the product's row.")
	}
	reshape.KeepHigherListPrices(p)
	for _, r := range p.Records {
		if !r.Filled(record.Price) {
			r.Remove(record.Price, record.CompareAt)
		}
		if !r.Filled(record.Weight) {
			r.Remove(record.Weight)
		}
		if reshape.IsOff(p, r, record.Published) {
			reshape.StopSelling(p, r, record.Published)
		}
		reshape.KeepOnlyVariantCells(r)
	}
	return p.Records
}

package platform

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Shopware 5 has a row for each variant, which names the product's main variant.
// The prices are those of "EK", the group of ordinary customers.
func init() {
	register(dialect.Dialect{
		Name:       "Shopware 5",
		Exported:   true,
		WeightUnit: "kg",
		Titles:     dialect.RowsStandAlone,
		Signs:      []string{"ordernumber|mainnumber", "ordernumber|instock", "ordernumber|pricegroup"},
		Columns: map[record.Field]string{
			"sku":              "ordernumber",
			"source_id":        "mainnumber",
			"title":            "name",
			"variant_name":     "additionalText",
			"brand":            "supplier",
			"price":            "price_EK|price",
			"compare_at_price": "pseudoprice_EK|pseudoprice",
			"store_view":       "pricegroup",
			"kind":             "from",
			"published":        "active",
			"stock":            "instock",
			"summary":          "description",
			"description":      "description_long",
			"weight":           "weight",
			"barcode":          "ean",
			"option_values":    "configuratorOptions",
			"images":           "imageUrl",
		},
		PrepareRecord: prepareShopware5,
		ReshapeGroup:  reshapeShopware5,
	})
}

func prepareShopware5(r, _ *record.Record) {
	dialect.PrefixIDs(r, "shopware5", record.SourceID)
	r.Options = reshape.ParseOptions(r.Get(record.OptionValues), "|", ":")
	group := cmp.Or(r.Get(record.StoreView), "EK")
	fromQuantity := cmp.Or(r.Get(record.Kind), "1")
	if !strings.EqualFold(group, "EK") || fromQuantity != "1" {
		r.Remove(record.SourceID) // or its product would be skipped too
		r.Skip = record.Skip{
			About:   record.Price,
			Message: "This price is for another group of customers, or for a larger quantity, so it was skipped.",
		}
	}
}

func reshapeShopware5(p dialect.Product) []*record.Record {
	variants := p.Records
	reshape.KeepHigherListPrices(p)
	namesProduct := variants[0].Filled(record.Title)
	if len(variants) > 1 && namesProduct && slices.ContainsFunc(variants, lacksOptions) {
		reshape.NameVariants(variants, record.VariantName)
	}
	reshape.HideVariants(p, variants[0], variants)
	for _, r := range variants[1:] {
		reshape.KeepOnlyVariantCells(r)
	}
	return variants
}

func lacksOptions(r *record.Record) bool { return !r.HasOptions() }

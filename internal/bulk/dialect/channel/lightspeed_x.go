package channel

import (
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// Lightspeed Retail's X-Series, once called Vend, has a row for each variant and
// a column of stock for each outlet.
func init() {
	register(dialect.Dialect{
		Name:     "Lightspeed X-Series",
		Exported: true,
		Signs:    []string{"variant_option_one_name", "handle|supply_price|retail_price", "handle|composite_sku"},
		Columns: map[record.Field]string{
			"variant_id":     "id",
			"handle":         "handle",
			"sku":            "sku",
			"variations":     "composite_sku",
			"title":          "name",
			"description":    "description",
			"category":       "product_category|type",
			"brand":          "brand_name",
			"tags":           "tags",
			"images":         "image_url",
			"option1_name":   "variant_option_one_name",
			"option1_value":  "variant_option_one_value",
			"option2_name":   "variant_option_two_name",
			"option2_value":  "variant_option_two_value",
			"option3_name":   "variant_option_three_name",
			"option3_value":  "variant_option_three_value",
			"price":          "retail_price",
			"published":      "active",
			"for_sale":       "active_online",
			"tracked":        "track_inventory",
			"location_stock": "inventory_*",
			"weight":         "weight",
			"weight_unit":    "weight_unit",
		},
		PrepareRecord: prepareLightspeedX,
		ReshapeGroup:  reshapeLightspeedX,
	})
}

func prepareLightspeedX(r, _ *record.Record) {
	dialect.PrefixIDs(r, "lightspeed", record.VariantID)
	r.Set(record.Tags, strings.ReplaceAll(r.Get(record.Tags), ";", ","))
	r.Set(record.Category, strings.ReplaceAll(r.Get(record.Category), " / ", " > "))
	if value.IsNo(r.Get(record.ForSale)) {
		r.Set(record.Published, "no")
	}
}

func reshapeLightspeedX(p dialect.Product) []*record.Record {
	// A composite product has a further row for each of its parts.
	isPart := func(r *record.Record) bool { return r.Filled(record.Variations) && !r.Filled(record.Price) }
	variants := slices.DeleteFunc(slices.Clone(p.Records), isPart)
	if len(variants) == 0 {
		return p.Records[:1]
	}
	if len(variants) > 1 && !slices.ContainsFunc(variants, (*record.Record).HasOptions) {
		reshape.NameVariants(variants, record.Title)
	}
	reshape.HideVariants(p, variants[0], variants)
	for _, r := range variants[1:] {
		reshape.KeepOnlyVariantCells(r)
	}
	return variants
}

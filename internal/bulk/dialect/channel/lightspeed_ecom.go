package channel

import (
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Lightspeed eCom has a row for each variant. Its texts have a column for each
// language, such as "NL_Title_Short"; the first language is read.
func init() {
	register(dialect.Dialect{
		Name:     "Lightspeed eCom",
		Exported: true,
		Signs:    []string{"Internal_ID|Internal_Variant_ID", "Price_Old|Stock_Level", "Stock_Track|Article_Code"},
		Columns: map[record.Field]string{
			"source_id":        "Internal_ID",
			"variant_id":       "Internal_Variant_ID",
			"published":        "Visible",
			"brand":            "Brand",
			"price":            "Price",
			"compare_at_price": "Price_Old",
			"tracked":          "Stock_Track",
			"stock":            "Stock_Level",
			"sku":              "SKU",
			"other_sku":        "Article_Code",
			"barcode":          "EAN",
			"weight_grams":     "Weight",
			"tags":             "Tags",
			"images":           "Images",
		},
		MatchByPosition: matchLightspeedLanguage,
		PrepareRecord:   prepareLightspeedECom,
		ReshapeGroup:    reshapeLightspeedECom,
	})
}

// lightspeedTexts has the header keys that follow a language's two letters.
var lightspeedTexts = map[string]record.Field{
	"titleshort":       "title",
	"descriptionshort": "summary",
	"descriptionlong":  "description",
	"url":              "slug",
	"variant":          "variant_name",
	"category1":        "category",
	"category2":        "subcategory",
	"category3":        "subcategory",
}

func matchLightspeedLanguage(headers []string, fields []record.Field) {
	title := slices.IndexFunc(
		headers,
		func(h string) bool { return strings.HasSuffix(dialect.HeaderKey(h), "titleshort") },
	)
	if title < 0 {
		return
	}
	language := strings.TrimSuffix(dialect.HeaderKey(headers[title]), "titleshort")
	for i, header := range headers {
		rest, inLanguage := strings.CutPrefix(dialect.HeaderKey(header), language)
		field, known := lightspeedTexts[rest]
		if inLanguage && known && (field.Repeatable() || !slices.Contains(fields, field)) {
			fields[i] = field
		}
	}
}

func prepareLightspeedECom(r, _ *record.Record) {
	dialect.PrefixIDs(r, "lightspeed:product", record.SourceID)
	dialect.PrefixIDs(r, "lightspeed:variant", record.VariantID)
	reshape.UseIfEmpty(r, record.SKU, record.OtherSKU)
	reshape.JoinSubcategories(r)
	if strings.EqualFold(r.Get(record.Published), "S") { // shown while there is stock
		r.Set(record.Published, "yes")
	}
	// A variant's name lists its options: "Color: Red","Size: M".
	if name := r.Get(record.VariantName); !strings.EqualFold(name, "Default") {
		r.Options = reshape.ParseOptions(strings.ReplaceAll(strings.Trim(name, `"`), `","`, ","), ",", ":")
	}
}

func reshapeLightspeedECom(p dialect.Product) []*record.Record {
	reshape.KeepHigherListPrices(p)
	first := p.Records[0]
	isOnlyVariant := len(p.Records) == 1 && (p.Stored == nil || len(p.Stored.Options) == 0)
	otherNames := func(r *record.Record) bool {
		return !slices.EqualFunc(r.Options, first.Options, func(a, b record.Option) bool { return a.Name == b.Name })
	}
	switch {
	case isOnlyVariant && len(first.Options) == 1 && first.Options[0].Name == reshape.VariantOptionName:
		first.Options = nil
	case len(p.Records) == 1:
	case slices.ContainsFunc(p.Records, otherNames) || !reshape.AllDiffer(p.Records, (*record.Record).Combination):
		reshape.NameVariants(p.Records, record.VariantName)
	}
	return p.Records
}

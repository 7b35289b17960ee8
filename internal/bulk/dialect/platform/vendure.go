package platform

import (
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// Vendure has a product's own fields on its first row, and its other variants
// on the rows right below. A translated file has a column for each language,
// such as "name:en"; English is read.
func init() {
	register(dialect.Dialect{
		Name:     "Vendure",
		Exported: true,
		Priority: 10,
		Signs: []string{
			"optionGroups|optionValues",
			"optionGroups:en|optionValues:en",
			"slug|taxCategory",
			"stockOnHand|trackInventory",
		},
		Columns: map[record.Field]string{
			"title":         "name|name:en",
			"handle":        "slug|slug:en",
			"description":   "description|description:en",
			"images":        "assets",
			"facets":        "facets|facets:en",
			"option_names":  "optionGroups|optionGroups:en",
			"option_values": "optionValues|optionValues:en",
			"sku":           "sku",
			"price":         "price",
			"stock":         "stockOnHand",
			"tracked":       "trackInventory",
			"variant_image": "variantAssets",
		},
		PrepareRecord: prepareVendure,
	})
}

func prepareVendure(r, previous *record.Record) {
	if !r.Filled(record.Title, record.Handle) && r.Filled(record.OptionValues) {
		r.Set(record.Title, previous.Get(record.Title))
		r.Set(record.Handle, previous.Get(record.Handle))
	}
	names := strings.Split(r.Get(record.OptionNames), "|")
	for i, choice := range strings.Split(r.Get(record.OptionValues), "|") {
		option := record.Option{Value: strings.TrimSpace(choice)}
		if i < len(names) {
			option.Name = strings.TrimSpace(names[i])
		}
		r.Options = append(r.Options, option)
	}
	for _, key := range []record.Key{record.Images, record.VariantImage} {
		r.Set(key, strings.ReplaceAll(r.Get(key), "|", "\n"))
	}
	readVendureFacets(r)
}

// readVendureFacets sorts "brand:Fern|category:Home|use:gift" into the brand, the category and tags.
func readVendureFacets(r *record.Record) {
	var categories, tags []string
	for facet := range strings.SplitSeq(r.Get(record.Facets), "|") {
		name, content, _ := strings.Cut(facet, ":")
		content = strings.TrimSpace(content)
		switch text.Fold(name) {
		case "brand":
			r.Set(record.Brand, content)
		case "category":
			categories = append(categories, content)
		default:
			tags = append(tags, content)
		}
	}
	r.Set(record.Category, strings.Join(categories, " > "))
	r.Set(record.Tags, text.JoinList(tags))
}

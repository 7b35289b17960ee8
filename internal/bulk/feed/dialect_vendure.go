package feed

import (
	"strings"

	"stratos/internal/support/text"
)

// vendure has a product's own fields on its first row, and its other variants
// on the rows right below. A translated file has a column for each language,
// such as "name:en"; English is read.
var vendure = learn(dialect{
	name:  "Vendure",
	marks: []string{"optionGroups|optionValues", "optionGroups:en|optionValues:en", "slug|taxCategory", "stockOnHand|trackInventory"},
	columns: map[Field]string{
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
	exported: true,
	prepare:  prepareVendure,
})

func prepareVendure(r, previous *record) {
	if r.cells[title] == "" && r.cells[handle] == "" && r.cells[optionValues] != "" {
		r.put(title, previous.cells[title])
		r.put(handle, previous.cells[handle])
	}
	names := strings.Split(r.cells[optionNames], "|")
	for i, value := range strings.Split(r.cells[optionValues], "|") {
		o := option{value: strings.TrimSpace(value)}
		if i < len(names) {
			o.name = strings.TrimSpace(names[i])
		}
		r.options = append(r.options, o)
	}
	r.put(images, strings.ReplaceAll(r.cells[images], "|", "\n"))
	r.put(variantImage, strings.ReplaceAll(r.cells[variantImage], "|", "\n"))

	var categories, others []string
	for facet := range strings.SplitSeq(r.cells[facets], "|") {
		name, value, _ := strings.Cut(facet, ":")
		switch value = strings.TrimSpace(value); text.Fold(name) {
		case "brand":
			r.put(brand, value)
		case "category":
			categories = append(categories, value)
		default:
			others = append(others, value)
		}
	}
	r.put(category, strings.Join(categories, " > "))
	r.put(tags, text.JoinList(others))
}

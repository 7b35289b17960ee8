package feed

import (
	"cmp"
	"slices"
	"strings"
)

// google also reads the feeds that Meta and Pinterest modelled on it.
var google = learn(dialect{
	name:  "Google Merchant",
	marks: []string{"id|image_link", "id|item_group_id", "id|availability|price", "id|link|price", "id|google_product_category", "g:id"},
	columns: map[Field]string{
		"sku":          "id|g:id",
		"source_id":    "item_group_id|g:item_group_id",
		"title":        "title|g:title",
		"description":  "description|g:description",
		"summary":      "summary",
		"image":        "image_link|g:image_link",
		"images":       "additional_image_link|g:additional_image_link|additional_image_link #",
		"in_stock":     "availability|g:availability",
		"stock":        "quantity|quantity_to_sell_on_facebook|sell_on_google_quantity|inventory",
		"price":        "price|g:price",
		"sale_price":   "sale_price|g:sale_price",
		"sale_period":  "sale_price_effective_date|g:sale_price_effective_date",
		"brand":        "brand|g:brand",
		"barcode":      "gtin|g:gtin",
		"category":     "product_type|g:product_type",
		"taxonomy":     "google_product_category|g:google_product_category",
		"weight":       "product_weight|shipping_weight|g:product_weight|g:shipping_weight",
		"option":       "color|colour|size|material|pattern|gender|age_group|g:color|g:size|g:material|g:pattern|g:gender|g:age_group",
		"variant_name": "variant_title",
	},
	exported: true,
	anyValue: "Standard",
	titled:   rowsStandAlone,
	prepare: func(r, _ *record) {
		if strings.Trim(r.cells[taxonomy], "0123456789") == "" {
			r.drop(1 << taxonomy) // a category's number means nothing to a buyer
		}
		if r.cells[sourceID] == "" {
			r.options = nil
		}
		slices.SortStableFunc(r.options, func(a, b option) int {
			return slices.Index(googleOptions, a.name) - slices.Index(googleOptions, b.name)
		})
		r.put(variantID, source("google", r.cells[sku]))
		r.put(sourceID, cmp.Or(source("google:group", r.cells[sourceID]), r.cells[variantID]))
	},
	shape: shapeGoogle,
})

// googleOptions is the order of options, since that of a feed's elements is chance.
var googleOptions = []string{"Color", "Colour", "Size", "Material", "Pattern", "Gender", "Age group"}

// shapeGoogle makes options of colour and size, and of whatever else tells a
// group's items apart. Each item repeats, or varies, the product's own text.
func shapeGoogle(d *draft, rows []*record) []*record {
	first := rows[0]
	if first.cells[sourceID] == first.cells[variantID] {
		return rows
	}
	for i, o := range first.options {
		always := slices.Contains(googleOptions[:3], o.name) || d.before != nil && slices.Contains(d.before.Options, o.name)
		if !always && !slices.ContainsFunc(rows, func(r *record) bool { return r.options[i].value != o.value }) {
			for _, r := range rows {
				r.options[i].value = ""
			}
		}
	}
	shared := sharedTitle(rows)
	if allDiffer(rows, (*record).combination) {
		// What the first title has beyond the others must be about its options.
		rest := strings.ToLower(strings.TrimPrefix(first.cells[title], shared))
		if !slices.ContainsFunc(first.options, func(o option) bool { return o.value != "" && hasWords(rest, strings.ToLower(o.value)) }) && strings.TrimLeft(rest, titleJoints) == strings.TrimLeft(rest, " ") {
			shared = first.cells[title]
		}
	} else {
		label := func(r *record) string {
			return cmp.Or(r.cells[variantName], strings.Trim(strings.TrimPrefix(r.cells[title], shared), titleJoints+")"))
		}
		if !allDiffer(rows, label) {
			label = func(r *record) string { return r.cells[sku] }
		}
		for _, r := range rows {
			r.options = append(r.options, option{name: "Variant", value: label(r)})
		}
	}
	if d.before != nil && len(d.before.Variants) > len(rows) && strings.HasPrefix(shared, d.before.Title) {
		shared = d.before.Title // some of the items share more words than all of them do
	}
	first.put(title, shared)
	for _, r := range rows[1:] {
		r.drop(1<<title | 1<<description | 1<<summary)
	}
	return rows
}

const titleJoints = " -–—,:/|("

// sharedTitle is the whole words that every title starts with: "Tee" of
// "Tee - Red" and "Tee - Blue". With none, it is the first title.
func sharedTitle(rows []*record) string {
	first := rows[0].cells[title]
	shared := first
	for _, r := range rows {
		for other := r.cells[title]; other != "" && shared != "" && !startsWithWords(other, shared); {
			shared = strings.TrimRight(shared[:max(0, strings.LastIndexAny(shared, titleJoints))], titleJoints)
		}
	}
	return cmp.Or(shared, first)
}

func startsWithWords(s, words string) bool {
	rest, found := strings.CutPrefix(s, words)
	return found && strings.IndexFunc(rest, isWordy) != 0
}

func hasWords(s, words string) bool {
	for i, c := range s {
		if strings.ContainsRune(titleJoints, c) && startsWithWords(strings.TrimLeft(s[i:], titleJoints), words) {
			return true
		}
	}
	return false
}

func allDiffer(rows []*record, value func(*record) string) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[strings.ToLower(value(r))] = true
	}
	return len(seen) == len(rows)
}

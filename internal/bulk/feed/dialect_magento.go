package feed

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/support/text"
)

var magento = learn(dialect{
	name:  "Magento",
	marks: []string{"sku|attribute_set_code", "sku|store_view_code", "sku|product_online", "sku|configurable_variations", "sku|product_websites"},
	columns: map[Field]string{
		"sku":                "sku",
		"store_view":         "store_view_code",
		"kind":               "product_type",
		"category":           "categories",
		"title":              "name",
		"description":        "description",
		"summary":            "short_description",
		"weight":             "weight",
		"published":          "product_online",
		"price":              "price",
		"sale_price":         "special_price",
		"sale_from":          "special_price_from_date|special_from_date",
		"sale_to":            "special_price_to_date|special_to_date",
		"slug":               "url_key",
		"image":              "base_image",
		"images":             "additional_images",
		"stock":              "qty",
		"tracked":            "manage_stock",
		"tracked_by_default": "use_config_manage_stock",
		"facets":             "additional_attributes",
		"variations":         "configurable_variations",
		"option_names":       "configurable_variation_labels",
	},
	weighsIn:  "lb",
	freeSales: true,
	exported:  true,
	titled:    rowsStandAlone,
	prepare:   prepareMagento,
	adopts: func(r *record) []string {
		var skus []string
		for _, child := range magentoChildren(r) {
			skus = append(skus, child.sku)
		}
		return skus
	},
	shape: shapeMagento,
})

func prepareMagento(r, _ *record) {
	r.put(sourceID, source("magento", r.cells[sku]))
	var paths []string
	for _, path := range text.SplitList(r.cells[category]) {
		if path = strings.TrimPrefix(strings.TrimPrefix(path, "Default Category"), "/"); path != "" {
			paths = append(paths, strings.NewReplacer(`\/`, "/", "/", " > ").Replace(path))
		}
	}
	r.put(category, deepest(paths))
	attributes := magentoPairs(r.cells[facets])
	r.put(brand, cmp.Or(r.cells[brand], attributes["brand"], attributes["manufacturer"]))
	if r.cells[trackedByDefault] != "0" {
		r.drop(1 << tracked) // the shop's setting holds, and the file does not have it
	}
	if r.cells[published] == "2" {
		r.put(published, "no")
	}
	switch {
	case r.skipKind("grouped", "bundle"):
	case strings.EqualFold(r.cells[kind], "configurable"), r.cells[variations] != "":
		r.heading = true
	default:
		r.put(variantID, r.cells[sourceID])
		r.put(parent, r.cells[sku])
	}
}

// magentoPairs reads "color=Red,size=S", where a value may hold commas.
func magentoPairs(list string) map[string]string {
	pairs, last := map[string]string{}, ""
	for part := range strings.SplitSeq(list, ",") {
		if key, value, isPair := strings.Cut(part, "="); isPair {
			last = strings.TrimSpace(key)
			pairs[last] = value
		} else {
			pairs[last] += "," + part
		}
	}
	for key, value := range pairs {
		pairs[key] = strings.Trim(value, `" `)
	}
	return pairs
}

type magentoChild struct {
	sku     string
	options []option
}

// magentoChildren reads a row's "sku=A,size=S,color=Red|sku=B,size=M,color=Red".
func magentoChildren(r *record) []magentoChild {
	if r.cells[variations] == "" {
		return nil
	}
	var children []magentoChild
	labels := magentoPairs(r.cells[optionNames])
	for entry := range strings.SplitSeq(r.cells[variations], "|") {
		var child magentoChild
		for pair := range strings.SplitSeq(entry, ",") {
			key, value, isPair := strings.Cut(pair, "=")
			switch key = strings.TrimSpace(key); {
			case !isPair && len(child.options) > 0:
				child.options[len(child.options)-1].value += "," + pair
			case key == "sku":
				child.sku = text.Line(value)
			case isPair && !slices.Contains([]string{"price", "display", "image", "default"}, key):
				child.options = append(child.options, option{name: cmp.Or(labels[key], optionName(key)), value: strings.TrimSpace(value)})
			}
		}
		if child.sku != "" {
			children = append(children, child)
		}
	}
	return children
}

func shapeMagento(d *draft, rows []*record) []*record {
	rows = withoutStoreViews(d, rows)
	i := slices.IndexFunc(rows, func(r *record) bool { return r.heading })
	if i < 0 {
		return rows
	}
	head, bySKU := rows[i], map[string][]*record{}
	for _, r := range rows {
		bySKU[r.cells[sku]] = append(bySKU[r.cells[sku]], r)
	}
	shaped := []*record{head}
	for _, child := range magentoChildren(head) {
		found, listed := bySKU[child.sku]
		if !listed && d.before == nil {
			d.warn(head, variations, "The variant %s has no row of its own, or belongs to another product, so it was left out. Add its row to the file.", quote(child.sku))
		}
		for _, r := range found {
			if magentoDisabled(r) && !magentoDisabled(head) {
				d.warn(r, published, "The variant %s is disabled in Magento, but here all variants of an active product are for sale. Set its stock to 0, or delete it after the import.", quote(child.sku))
			}
			r.put(variantImage, r.cells[image])
			r.drop(productSlots)
			r.options, shaped = child.options, append(shaped, r)
		}
		bySKU[child.sku] = nil
	}
	if len(shaped) == 1 && d.before == nil {
		head.heading = false // with no variants, its own SKU and price are all there is
	}
	return shaped
}

func magentoDisabled(r *record) bool { return r.cells[published] == "no" || r.cells[published] == "0" }

// withoutStoreViews keeps each SKU's default row, or its first if it has none.
func withoutStoreViews(d *draft, rows []*record) []*record {
	main := map[string]*record{}
	for _, r := range rows {
		if other := main[r.cells[sku]]; other == nil || other.cells[storeView] != "" && r.cells[storeView] == "" {
			main[r.cells[sku]] = r
		}
	}
	return slices.DeleteFunc(rows, func(r *record) bool {
		other := r != main[r.cells[sku]] && r.cells[storeView] != ""
		if other {
			d.warn(r, storeView, "This row is for the store view %s, and a shop has only one, so row %d was used instead.", quote(r.cells[storeView]), main[r.cells[sku]].number)
		}
		return other
	})
}

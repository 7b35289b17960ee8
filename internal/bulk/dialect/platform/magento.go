package platform

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// Magento 2 has a row for each simple product. A configurable product's row lists
// the simple ones that are its variants.
func init() {
	register(dialect.Dialect{
		Name:          "Magento",
		Exported:      true,
		WeightUnit:    "lb",
		SaleCanBeFree: true,
		Titles:        dialect.RowsStandAlone,
		Priority:      30,
		Signs: []string{
			"sku|attribute_set_code",
			"sku|store_view_code",
			"sku|product_online",
			"sku|configurable_variations",
			"sku|product_websites",
		},
		Columns: map[record.Field]string{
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
		PrepareRecord: prepareMagento,
		NamesAsParent: magentoChildSKUs,
		ReshapeGroup:  reshapeMagento,
	})
}

func prepareMagento(r, _ *record.Record) {
	r.Set(record.SourceID, dialect.PlatformID("magento", r.Get(record.SKU)))
	r.Set(record.Category, magentoCategory(r.Get(record.Category)))
	attributes := magentoPairs(r.Get(record.Facets))
	r.Set(record.Brand, cmp.Or(r.Get(record.Brand), attributes["brand"], attributes["manufacturer"]))
	if r.Get(record.TrackedByDefault) != "0" {
		r.Remove(record.Tracked) // the shop's setting applies, and the file does not have it
	}
	if r.Get(record.Published) == "2" {
		r.Set(record.Published, "no")
	}
	if reshape.SkipKinds(r, "grouped", "bundle") {
		return
	}
	if strings.EqualFold(r.Get(record.Kind), "configurable") || r.Filled(record.Variations) {
		r.ProductOnly = true
		return
	}
	r.Set(record.VariantID, r.Get(record.SourceID))
	// A child does not name its parent. The parent answers to its children's SKUs.
	r.Set(record.Parent, r.Get(record.SKU))
}

func magentoCategory(list string) string {
	var paths []string
	for _, path := range text.SplitList(list) {
		path = strings.TrimPrefix(path, "Default Category")
		path = strings.TrimPrefix(path, "/")
		if path != "" {
			paths = append(paths, reshape.SlashesToPath.Replace(path))
		}
	}
	return reshape.DeepestCategory(paths)
}

// magentoPairs reads "color=Red,size=S", where a value may contain commas.
func magentoPairs(list string) map[string]string {
	pairs := map[string]string{}
	lastKey := ""
	for part := range strings.SplitSeq(list, ",") {
		if key, content, isPair := strings.Cut(part, "="); isPair {
			lastKey = strings.TrimSpace(key)
			pairs[lastKey] = content
		} else {
			pairs[lastKey] += "," + part
		}
	}
	for key, content := range pairs {
		pairs[key] = strings.Trim(content, `" `)
	}
	return pairs
}

type magentoChild struct {
	sku     string
	options []record.Option
}

// magentoNonOptions are the keys in a list of children that are no options.
var magentoNonOptions = []string{"price", "display", "image", "default"}

// magentoChildren reads a row's "sku=A,size=S,color=Red|sku=B,size=M,color=Red".
func magentoChildren(r *record.Record) []magentoChild {
	if !r.Filled(record.Variations) {
		return nil
	}
	var children []magentoChild
	labels := magentoPairs(r.Get(record.OptionNames))
	for entry := range strings.SplitSeq(r.Get(record.Variations), "|") {
		var child magentoChild
		for pair := range strings.SplitSeq(entry, ",") {
			key, content, isPair := strings.Cut(pair, "=")
			key = strings.TrimSpace(key)
			switch {
			case !isPair && len(child.options) > 0:
				child.options[len(child.options)-1].Value += "," + pair
			case key == "sku":
				child.sku = text.Line(content)
			case isPair && !slices.Contains(magentoNonOptions, key):
				option := record.Option{
					Name:  cmp.Or(labels[key], dialect.OptionName(key)),
					Value: strings.TrimSpace(content),
				}
				child.options = append(child.options, option)
			}
		}
		if child.sku != "" {
			children = append(children, child)
		}
	}
	return children
}

func magentoChildSKUs(r *record.Record) []string {
	var skus []string
	for _, child := range magentoChildren(r) {
		skus = append(skus, child.sku)
	}
	return skus
}

// reshapeMagento gives a configurable product's record, and then its children's in its order.
func reshapeMagento(p dialect.Product) []*record.Record {
	records := withoutStoreViews(p)
	i := slices.IndexFunc(records, func(r *record.Record) bool { return r.ProductOnly })
	if i < 0 {
		return records
	}
	parent := records[i]
	bySKU := map[string][]*record.Record{}
	for _, r := range records {
		sku := r.Get(record.SKU)
		bySKU[sku] = append(bySKU[sku], r)
	}
	reshaped := []*record.Record{parent}
	for _, child := range magentoChildren(parent) {
		found, hasRow := bySKU[child.sku]
		if !hasRow && p.Stored == nil {
			p.Parser.Warn(parent, record.Variations,
				"The variant %s has no row of its own, or belongs to another product, so it was left out. "+
					"Add its row to the file.", value.Quote(child.sku))
		}
		for _, r := range found {
			if magentoDisabled(r) && !magentoDisabled(parent) {
				p.Parser.Warn(r, record.Published,
					"The variant %s is disabled in Magento, but here all variants of an active product are for sale. "+
						"Set its stock to 0, or delete it after the import.", value.Quote(child.sku))
			}
			r.Set(record.VariantImage, r.Get(record.Image))
			r.Remove(record.ProductKeys...)
			r.Options = child.options
			reshaped = append(reshaped, r)
		}
		bySKU[child.sku] = nil // a child that is listed twice counts once
	}
	if len(reshaped) == 1 && p.Stored == nil {
		parent.ProductOnly = false // with no variants, its own SKU and price are all there is
	}
	return reshaped
}

func magentoDisabled(r *record.Record) bool {
	published := r.Get(record.Published)
	return published == "no" || published == "0"
}

// withoutStoreViews keeps each SKU's default record, or its first if it has none.
func withoutStoreViews(p dialect.Product) []*record.Record {
	defaults := map[string]*record.Record{}
	for _, r := range p.Records {
		sku := r.Get(record.SKU)
		chosen := defaults[sku]
		if chosen == nil || chosen.Filled(record.StoreView) && !r.Filled(record.StoreView) {
			defaults[sku] = r
		}
	}
	var kept []*record.Record
	for _, r := range p.Records {
		chosen := defaults[r.Get(record.SKU)]
		if r == chosen || !r.Filled(record.StoreView) {
			kept = append(kept, r)
			continue
		}
		p.Parser.Warn(r, record.StoreView,
			"This row is for the store view %s, and a shop has only one, so row %d was used instead.",
			value.Quote(r.Get(record.StoreView)), chosen.Row)
	}
	return kept
}

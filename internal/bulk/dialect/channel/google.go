package channel

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// Google Merchant's feeds, and those that Meta and Pinterest modelled on them.
func init() {
	register(dialect.Dialect{
		Name:               "Google Merchant",
		Exported:           true,
		MissingOptionValue: "Standard",
		Titles:             dialect.RowsStandAlone,
		Priority:           70,
		Signs: []string{
			"id|image_link",
			"id|item_group_id",
			"id|availability|price",
			"id|link|price",
			"id|google_product_category",
			"g:id",
		},
		Columns: map[record.Field]string{
			"sku":               "id|g:id",
			"source_id":         "item_group_id|g:item_group_id",
			"title":             "title|g:title",
			"description":       "description|g:description",
			"summary":           "summary",
			"other_title":       "structured_title*|g:structured_title*",
			"other_description": "structured_description*|g:structured_description*",
			"image":             "image_link|g:image_link",
			"images":            "additional_image_link|g:additional_image_link|additional_image_link #",
			"in_stock":          "availability|g:availability",
			"stock":             "quantity|quantity_to_sell_on_facebook|sell_on_google_quantity|inventory",
			"price":             "price|g:price",
			"sale_price":        "sale_price|g:sale_price",
			"sale_period":       "sale_price_effective_date|g:sale_price_effective_date",
			"brand":             "brand|g:brand",
			"barcode":           "gtin|g:gtin",
			"category":          "product_type|g:product_type",
			"taxonomy":          "google_product_category|g:google_product_category",
			"weight":            "product_weight|shipping_weight|g:product_weight|g:shipping_weight",
			"option": "color|colour|size|material|pattern|gender|age_group|g:color|g:size|g:material|g:pattern|" +
				"g:gender|g:age_group",
			"variant_name": "variant_title",
		},
		PrepareRecord: prepareGoogle,
		ReshapeGroup:  reshapeGoogle,
	})
}

var (
	// googleOptions is the order of options, since a feed's elements can come in any order.
	googleOptions = []string{"Color", "Colour", "Size", "Material", "Pattern", "Gender", "Age group"}
	// googleMainOptions are options even if all the items of a group have the same value.
	googleMainOptions = googleOptions[:3]
)

// titleSeparators stand between a product's title and its variant's: "Tee - Red".
const titleSeparators = " -–—,:/|("

// googleStructured is how a sheet writes a structured text: default:"Blue mug".
var googleStructured = regexp.MustCompile(`(?s)^(?:default|trained_algorithmic_media)?\s*:\s*(?:"(.*)"|(.*))$`)

func prepareGoogle(r, _ *record.Record) {
	useStructuredText(r, record.Title, record.OtherTitle)
	useStructuredText(r, record.Description, record.OtherDescription)
	if value.AllDigits(r.Get(record.Taxonomy)) {
		r.Remove(record.Taxonomy) // a category's number means nothing to a buyer
	}
	if !r.Filled(record.SourceID) {
		r.Options = nil
	}
	slices.SortStableFunc(r.Options, func(a, b record.Option) int {
		return slices.Index(googleOptions, a.Name) - slices.Index(googleOptions, b.Name)
	})
	itemID := dialect.PlatformID("google", r.Get(record.SKU))
	groupID := dialect.PlatformID("google:group", r.Get(record.SourceID))
	r.Set(record.VariantID, itemID)
	r.Set(record.SourceID, cmp.Or(groupID, itemID))
}

// useStructuredText fills a cell that has no plain text, which Google prefers too.
func useStructuredText(r *record.Record, plain, structured record.Key) {
	if !r.Filled(plain) && r.Filled(structured) {
		r.Set(plain, googleStructured.ReplaceAllString(r.Get(structured), "$1$2"))
	}
}

// reshapeGoogle makes options of colour and size, and of whatever else tells a
// group's items apart. Each item repeats, or varies, the product's own text.
func reshapeGoogle(p dialect.Product) []*record.Record {
	items := p.Records
	first := items[0]
	if first.Get(record.SourceID) == first.Get(record.VariantID) { // an item in no group
		return items
	}
	clearConstantOptions(p)
	title := sharedTitle(items)
	if !reshape.AllDiffer(items, (*record.Record).Combination) {
		addVariantOption(items, title)
	} else if !isAboutVariant(strings.TrimPrefix(first.Get(record.Title), title), first.Options) {
		title = first.Get(record.Title)
	}
	if p.Stored != nil && len(p.Stored.Variants) > len(items) && strings.HasPrefix(title, p.Stored.Title) {
		title = p.Stored.Title // some of the items share more words than all of them do
	}
	first.Set(record.Title, title)
	for _, r := range items[1:] {
		r.Remove(record.Title, record.Description, record.Summary)
	}
	return items
}

// clearConstantOptions empties the attributes that are the same for every item, and so offer no choice.
func clearConstantOptions(p dialect.Product) {
	for i, o := range p.Records[0].Options {
		isStored := p.Stored != nil && slices.Contains(p.Stored.Options, o.Name)
		varies := slices.ContainsFunc(p.Records, func(r *record.Record) bool { return r.Options[i].Value != o.Value })
		if varies || isStored || slices.Contains(googleMainOptions, o.Name) {
			continue
		}
		for _, r := range p.Records {
			r.Options[i].Value = ""
		}
	}
}

// addVariantOption tells items apart by the rest of their titles, or else by their SKUs.
func addVariantOption(items []*record.Record, sharedTitle string) {
	label := func(r *record.Record) string {
		rest := strings.TrimPrefix(r.Get(record.Title), sharedTitle)
		return cmp.Or(r.Get(record.VariantName), strings.Trim(rest, titleSeparators+")"))
	}
	if !reshape.AllDiffer(items, label) {
		label = func(r *record.Record) string { return r.Get(record.SKU) }
	}
	for _, r := range items {
		r.Options = append(r.Options, record.Option{Name: "Variant", Value: label(r)})
	}
}

// isAboutVariant reports whether the end of an item's title is about its
// variant: it follows a separator, or has one of the item's option values.
func isAboutVariant(ending string, options []record.Option) bool {
	ending = strings.ToLower(ending)
	if strings.TrimLeft(ending, titleSeparators) != strings.TrimLeft(ending, " ") {
		return true
	}
	return slices.ContainsFunc(options, func(o record.Option) bool {
		return o.Filled() && hasWords(ending, strings.ToLower(o.Value))
	})
}

// sharedTitle is the whole words that every title starts with: "Tee" of
// "Tee - Red" and "Tee - Blue". With none, it is the first title.
func sharedTitle(items []*record.Record) string {
	first := items[0].Get(record.Title)
	shared := first
	for _, r := range items {
		title := r.Get(record.Title)
		for title != "" && shared != "" && !startsWithWords(title, shared) {
			lastSeparator := max(0, strings.LastIndexAny(shared, titleSeparators))
			shared = strings.TrimRight(shared[:lastSeparator], titleSeparators)
		}
	}
	return cmp.Or(shared, first)
}

func startsWithWords(s, words string) bool {
	rest, found := strings.CutPrefix(s, words)
	return found && strings.IndexFunc(rest, dialect.IsLetterOrDigit) != 0
}

func hasWords(s, words string) bool {
	for i, c := range s {
		atSeparator := strings.ContainsRune(titleSeparators, c)
		if atSeparator && startsWithWords(strings.TrimLeft(s[i:], titleSeparators), words) {
			return true
		}
	}
	return false
}

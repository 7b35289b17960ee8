package channel

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// Yandex's YML feeds, which other marketplaces take too. The columns are those
// that the sheet stage makes of an offer. Its groups are like Google's.
func init() {
	register(dialect.Dialect{
		Name:               "Yandex YML",
		Exported:           true,
		MissingOptionValue: "Standard",
		Titles:             dialect.RowsStandAlone,
		Signs:              []string{"offer id|offer group_id|offer available"},
		Columns: map[record.Field]string{
			"sku":              "offer id",
			"source_id":        "offer group_id",
			"other_id":         "group_id",
			"in_stock":         "offer available",
			"for_sale":         "disabled",
			"archived":         "archived",
			"title":            "name|title",
			"other_title":      "model",
			"kind":             "typePrefix",
			"brand":            "vendor",
			"description":      "description",
			"category":         "categoryId",
			"image":            "picture",
			"price":            "price",
			"compare_at_price": "oldprice|price_old",
			"currency":         "currencyId",
			"stock":            "count|quantity_in_stock|stock_quantity|quantity|outlets",
			"barcode":          "barcode",
			"weight_kg":        "weight",
			"facets":           "param",
		},
		PrepareRecord: prepareYandex,
		ReshapeGroup:  reshapeYandex,
	})
}

func prepareYandex(r, _ *record.Record) {
	if !r.Filled(record.Title) && r.Filled(record.OtherTitle) {
		r.Set(record.Title, text.Line(r.Get(record.Kind)+" "+r.Get(record.Brand)+" "+r.Get(record.OtherTitle)))
	}
	if strings.EqualFold(r.Get(record.Currency), "RUR") {
		r.Set(record.Currency, "RUB")
	}
	if value.IsNo(r.Get(record.InStock)) {
		r.Set(record.Stock, "0")
	}
	if r.Has(record.ForSale) {
		r.Set(record.Published, "yes")
	}
	if disabled := r.Get(record.ForSale); disabled != "" && !value.IsNo(disabled) {
		r.Set(record.Published, "no")
	}
	if !r.Has(record.CompareAt) && r.Has(record.Price) {
		r.Put(record.CompareAt, "") // a feed leaves the old price out when the sale ends
	}
	offerID := dialect.PlatformID("yandex", r.Get(record.SKU))
	groupID := dialect.PlatformID("yandex:group", cmp.Or(r.Get(record.SourceID), r.Get(record.OtherID)))
	r.Set(record.VariantID, offerID)
	r.Set(record.SourceID, cmp.Or(groupID, offerID))
}

func reshapeYandex(p dialect.Product) []*record.Record {
	reshape.KeepHigherListPrices(p)
	offers := p.Records
	if offers[0].Get(record.SourceID) == offers[0].Get(record.VariantID) { // an offer in no group
		return offers
	}
	chooseYandexOptions(p)
	reshape.HideVariants(p, offers[0], offers)
	offers = reshapeGoogle(p)
	for _, r := range offers[1:] {
		reshape.KeepOnlyVariantCells(r)
	}
	return offers
}

// yandexMainOptions are tried first, so that a size is not passed over for a length that follows from it.
var yandexMainOptions = value.NewWords("цвет|размер|колір|розмір|color|colour|size")

// chooseYandexOptions makes options of the few parameters that tell a group's offers apart.
func chooseYandexOptions(p dialect.Product) {
	const maxTried = 100
	params := make([]map[string]string, len(p.Records))
	var main, others []string
	for i, r := range p.Records {
		params[i] = map[string]string{}
		for _, o := range reshape.ParseOptions(r.Get(record.Facets), "\n", "=") {
			params[i][o.Name] = cmp.Or(params[i][o.Name], o.Value)
			switch {
			case o.Name == "", len(main)+len(others) == maxTried:
			case slices.Contains(main, o.Name), slices.Contains(others, o.Name):
			case yandexMainOptions.Has(o.Name):
				main = append(main, o.Name)
			default:
				others = append(others, o.Name)
			}
		}
	}
	for _, name := range append(main, others...) {
		before := countCombinations(p.Records)
		for i, r := range p.Records {
			r.Options = append(r.Options, record.Option{Name: name, Value: params[i][name]})
		}
		isStored := p.Stored != nil && slices.Contains(p.Stored.Options, name)
		helps := countCombinations(p.Records) > before && len(p.Records[0].Options) <= product.MaxOptions
		if isStored || helps {
			continue
		}
		for _, r := range p.Records {
			r.Options = r.Options[:len(r.Options)-1]
		}
	}
}

func countCombinations(records []*record.Record) int {
	seen := map[string]bool{}
	for _, r := range records {
		seen[r.Combination()] = true
	}
	return len(seen)
}

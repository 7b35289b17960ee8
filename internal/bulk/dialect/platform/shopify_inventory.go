package platform

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
)

// Shopify's inventory export has either a row or a column for each location of a variant.
func init() {
	register(dialect.Dialect{
		Name:     "Shopify inventory",
		Exported: true,
		Priority: 90,
		Signs: []string{
			"Handle|HS Code|COO",
			"Location|On hand (current)",
			"Location|On hand (new)",
			"Handle|Location|On hand",
		},
		Columns: map[record.Field]string{
			"handle":        "Handle",
			"title":         "Title",
			"option#_name":  "Option# Name",
			"option#_value": "Option# Value",
			"sku":           "SKU",
			"stock":         "On hand (current)|On hand",
			"new_stock":     "On hand (new)",
			"held_stock":    "Committed|Unavailable",
		},
		MatchByPosition: matchShopifyLocations,
		PrepareRecord:   prepareShopifyInventory,
		ReshapeGroup:    reshapeShopifyInventory,
	})
}

// matchShopifyLocations takes the columns after the country of origin for
// locations, in a file that does not have its locations in rows.
func matchShopifyLocations(headers []string, fields []record.Field) {
	position := func(key string) int {
		return slices.IndexFunc(headers, func(header string) bool { return dialect.HeaderKey(header) == key })
	}
	origin := position("coo")
	inRows := position("location") >= 0 || slices.Contains(fields, "stock") || slices.Contains(fields, "new_stock")
	if origin < 0 || inRows {
		return
	}
	for i := origin + 1; i < len(fields); i++ {
		if headers[i] != "" && fields[i] == record.Unused {
			fields[i] = "location_stock"
		}
	}
}

func prepareShopifyInventory(r, _ *record.Record) {
	for _, key := range []record.Key{record.Stock, record.LocationStock, record.NewStock, record.ReservedStock} {
		r.Set(key, strings.ReplaceAll(strings.ToLower(r.Get(key)), "not stocked", "0"))
	}
}

func reshapeShopifyInventory(p dialect.Product) []*record.Record {
	source := p.Parser.Source
	if !source.Has(record.LocationStock) && source.Has(record.Stock, record.NewStock) {
		p.Records = joinShopifyLocations(p)
	}
	return reshapeShopify(p)
}

// joinShopifyLocations leaves one record for each variant, with what its locations have for sale.
func joinShopifyLocations(p dialect.Product) []*record.Record {
	var joined []*record.Record
	firstOfVariant := map[string]*record.Record{}
	sums := map[*record.Record]int64{}
	for _, r := range p.Records {
		variant := cmp.Or(r.Combination(), r.Get(record.SKU))
		if firstOfVariant[variant] == nil {
			firstOfVariant[variant] = r
			joined = append(joined, r)
		}
		if available, counted := shopifyAvailable(p.Parser, r); counted {
			sums[firstOfVariant[variant]] += available
		}
	}
	for _, r := range joined {
		// An empty quantity asks Shopify for no change.
		r.Remove(record.Stock, record.NewStock)
		if sum, counted := sums[r]; counted {
			r.Set(record.Stock, strconv.FormatInt(sum, 10))
		}
	}
	return joined
}

// shopifyAvailable is what one location has on hand, less what is not for sale.
func shopifyAvailable(parser *record.Parser, r *record.Record) (available int64, counted bool) {
	changed := parser.Count(r, record.NewStock, r.Get(record.NewStock))
	current := parser.Count(r, record.Stock, r.Get(record.Stock))
	onHand := cmp.Or(changed, current)
	if onHand == nil {
		return 0, false
	}
	available = int64(*onHand)
	for cell := range strings.SplitSeq(r.Get(record.ReservedStock), "\n") {
		if reserved := parser.Count(r, record.ReservedStock, cell); reserved != nil {
			available -= int64(*reserved)
		}
	}
	return available, true
}

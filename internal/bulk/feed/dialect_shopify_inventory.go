package feed

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// shopifyInventory has either a row or a column for each location of a variant.
var shopifyInventory = learn(dialect{
	name:  "Shopify inventory",
	marks: []string{"Handle|HS Code|COO", "Location|On hand (current)", "Location|On hand (new)", "Handle|Location|On hand"},
	columns: map[Field]string{
		"handle":        "Handle",
		"title":         "Title",
		"option#_name":  "Option# Name",
		"option#_value": "Option# Value",
		"sku":           "SKU",
		"stock":         "On hand (current)|On hand",
		"new_stock":     "On hand (new)",
		"held_stock":    "Committed|Unavailable",
	},
	exported: true,
	complete: matchLocations,
	prepare: func(r, _ *record) {
		for _, s := range []slot{stock, locationStock, newStock, heldStock} {
			r.put(s, strings.ReplaceAll(strings.ToLower(r.cells[s]), "not stocked", "0"))
		}
	},
	shape: func(d *draft, rows []*record) []*record {
		if !d.has.has(locationStock) && d.has&(1<<stock|1<<newStock) != 0 {
			rows = joinLocations(d, rows)
		}
		return shapeShopify(d, rows)
	},
})

// matchLocations takes the columns after the country of origin for locations,
// in a file that does not have those in rows.
func matchLocations(headers []string, fields []Field) {
	place := func(key string) int {
		return slices.IndexFunc(headers, func(header string) bool { return headerKey(header) == key })
	}
	origin := place("coo")
	if origin < 0 || place("location") >= 0 || slices.Contains(fields, "stock") || slices.Contains(fields, "new_stock") {
		return
	}
	for i := origin + 1; i < len(fields); i++ {
		if headers[i] != "" {
			fields[i] = cmp.Or(fields[i], "location_stock")
		}
	}
}

// joinLocations leaves one row for each variant, with what its locations have for sale.
func joinLocations(d *draft, rows []*record) []*record {
	var joined []*record
	firsts, sums := map[string]*record{}, map[*record]int64{}
	for _, r := range rows {
		variant := cmp.Or(r.combination(), r.cells[sku])
		first := cmp.Or(firsts[variant], r)
		if first == r {
			firsts[variant], joined = r, append(joined, r)
		}
		if onHand := cmp.Or(d.count(r, newStock, r.cells[newStock]), d.count(r, stock, r.cells[stock])); onHand != nil {
			sums[first] += int64(*onHand)
			for cell := range strings.SplitSeq(r.cells[heldStock], "\n") {
				if held := d.count(r, heldStock, cell); held != nil {
					sums[first] -= int64(*held)
				}
			}
		}
	}
	for _, r := range joined {
		// An empty quantity asks Shopify for no change.
		r.drop(1<<stock | 1<<newStock)
		if sum, counted := sums[r]; counted {
			r.put(stock, strconv.FormatInt(sum, 10))
		}
	}
	return joined
}

package feed

import (
	"cmp"
	"regexp"
	"strings"

	"stratos/internal/support/text"
)

var square = learn(dialect{
	name:  "Square",
	marks: []string{"Token|Item Name", "Item Name|Variation Name"},
	columns: map[Field]string{
		"variant_id":     "Token",
		"title":          "Item Name",
		"variant_name":   "Variation Name",
		"sku":            "SKU",
		"description":    "Description",
		"category":       "Reporting Category|Category",
		"taxonomy":       "Categories",
		"slug":           "Permalink",
		"barcode":        "GTIN",
		"published":      "Square Online Item Visibility|Visibility",
		"archived":       "Archived",
		"weight":         "Weight",
		"price":          "Price",
		"sale_price":     "Online Sale Price",
		"option#_name":   "Option Name #",
		"option#_value":  "Option Value #",
		"location_stock": "Current Quantity*",
		"new_stock":      "New Quantity*",
	},
	exported: true,
	anyValue: squareRegular,
	titled:   itemsShareTitle,
	prepare:  prepareSquare,
	shape: func(d *draft, rows []*record) []*record {
		// An item with no choice has one variation, whatever its name.
		if o := rows[0].options; len(rows) == 1 && len(o) == 1 && o[0].name == squareOption && (d.before == nil || len(d.before.Options) == 0) {
			rows[0].options = nil
		}
		return rows
	},
})

const squareOption, squareRegular = "Variation", "Regular"

// squareCategoryID follows the name of a category that shares it with another.
var squareCategoryID = regexp.MustCompile(` \([A-Z0-9]{24}\)`)

func prepareSquare(r, _ *record) {
	r.put(variantID, source("square", r.cells[variantID]))
	r.put(category, squareCategoryID.ReplaceAllString(r.cells[category], ""))
	r.put(taxonomy, deepest(text.SplitList(squareCategoryID.ReplaceAllString(r.cells[taxonomy], ""))))
	if strings.EqualFold(r.cells[price], "variable") {
		r.put(price, "")
	}
	if !r.hasOptions() {
		r.options = []option{{name: squareOption, value: cmp.Or(r.cells[variantName], squareRegular)}}
	}
}

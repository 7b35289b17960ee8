package feed

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/support/text"
)

// prestashop reads the import files for products and for combinations, and the
// export of the back office's product list, the last also in French.
var prestashop = learn(dialect{
	name: "PrestaShop",
	marks: []string{
		"Active (0/1)", "Categories (x,y,z...)", "URL rewritten", "Price tax excluded", "Price tax included",
		"Product ID|Price (tax excl.)", "Product ID|Montant HT", "Base price|Final price|Reference", "Attribute (Name:Type:Position)",
	},
	columns: map[Field]string{
		"source_id":        "Product ID|ID",
		"published":        "Active (0/1)|Active|Status",
		"title":            "Name|Nom",
		"category":         "Categories (x,y,z...)|Categories|Category|Catégorie",
		"price":            "Price tax excluded or Price tax included|Price tax excluded|Price (tax excl.)|Base price|Montant HT|Price tax included|Price (tax incl.)|Montant TTC",
		"discount_amount":  "Discount amount",
		"discount_percent": "Discount percent",
		"sale_from":        "Discount from",
		"sale_to":          "Discount to",
		"sku":              "Reference",
		"brand":            "Brand|Manufacturer",
		"barcode":          "EAN13",
		"other_barcode":    "UPC",
		"weight":           "Weight",
		"stock":            "Quantity|Quantité",
		"summary":          "Summary|Short description",
		"description":      "Description",
		"tags":             "Tags (x,y,z...)|Tags",
		"slug":             "URL rewritten|Rewritten URL",
		"images":           "Image URLs (x,y,z...)|Image URLs|Image",
		"option_names":     "Attribute (Name:Type:Position)",
		"option_values":    "Value (Value:Position)",
	},
	weighsIn: "kg",
	exported: true,
	titled:   rowsStandAlone,
	prepare: func(r, _ *record) {
		r.put(sourceID, source("prestashop", r.cells[sourceID]))
		// Every product is in the root category, Home.
		all := text.SplitList(r.cells[category])
		named := slices.DeleteFunc(slices.Clone(all), func(c string) bool { return strings.EqualFold(c, "Home") })
		r.put(category, cmp.Or(deepest(named), deepest(all)))
		if r.cells[optionValues] != "" {
			r.skip(optionValues, "This row is a PrestaShop combination, whose price is only a difference from a price in another file, so it was skipped. Add the variant with Stratos's own columns.")
		}
	},
})

package platform

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// PrestaShop's import files for products and for combinations, and the export of
// the back office's product list, the last also in French.
func init() {
	register(dialect.Dialect{
		Name:       "PrestaShop",
		Exported:   true,
		WeightUnit: "kg",
		Titles:     dialect.RowsStandAlone,
		Priority:   40,
		Signs: []string{
			"Active (0/1)",
			"Categories (x,y,z...)",
			"URL rewritten",
			"Price tax excluded",
			"Price tax included",
			"Product ID|Price (tax excl.)",
			"Product ID|Montant HT",
			"Base price|Final price|Reference",
			"Attribute (Name:Type:Position)",
		},
		Columns: map[record.Field]string{
			"source_id": "Product ID|ID",
			"published": "Active (0/1)|Active|Status",
			"title":     "Name|Nom",
			"category":  "Categories (x,y,z...)|Categories|Category|Catégorie",
			"price": "Price tax excluded or Price tax included|Price tax excluded|Price (tax excl.)|Base price|" +
				"Montant HT|Price tax included|Price (tax incl.)|Montant TTC",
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
		PrepareRecord: preparePrestaShop,
	})
}

func preparePrestaShop(r, _ *record.Record) {
	dialect.PrefixIDs(r, "prestashop", record.SourceID)
	// Every product is in the root category, Home.
	all := text.SplitList(r.Get(record.Category))
	others := slices.DeleteFunc(slices.Clone(all), func(c string) bool { return strings.EqualFold(c, "Home") })
	r.Set(record.Category, cmp.Or(deepestCategory(others), deepestCategory(all)))
	if r.Filled(record.OptionValues) {
		r.Skip = record.Skip{
			About: record.OptionValues,
			Message: "This row is a PrestaShop combination, whose price is only a difference from a price in " +
				"another file, so it was skipped. Add the variant with Stratos's own columns.",
		}
	}
}

package channel

import (
	"cmp"
	"regexp"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/support/text"
)

// Square gives this option and value to an item that has no options.
const (
	squareDefaultOption = "Variation"
	squareDefaultValue  = "Regular"
)

// Square's item library has a row for each variation, and columns for each location.
func init() {
	register(dialect.Dialect{
		Name:               "Square",
		Exported:           true,
		MissingOptionValue: squareDefaultValue,
		Titles:             dialect.ItemsShareTitle,
		Priority:           50,
		Signs: []string{
			"Token|Item Name",
			"Item Name|Variation Name",
		},
		Columns: map[record.Field]string{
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
		PrepareRecord: prepareSquare,
		ReshapeGroup:  reshapeSquare,
	})
}

// squareCategoryID follows the name of a category that shares its name with another.
var squareCategoryID = regexp.MustCompile(` \([A-Z0-9]{24}\)`)

func prepareSquare(r, _ *record.Record) {
	dialect.PrefixIDs(r, "square", record.VariantID)
	r.Set(record.Category, squareCategoryID.ReplaceAllString(r.Get(record.Category), ""))
	categories := squareCategoryID.ReplaceAllString(r.Get(record.Taxonomy), "")
	r.Set(record.Taxonomy, reshape.DeepestCategory(text.SplitList(categories)))
	if strings.EqualFold(r.Get(record.Price), "variable") {
		r.Set(record.Price, "")
	}
	if !r.HasOptions() {
		name := cmp.Or(r.Get(record.VariantName), squareDefaultValue)
		r.Options = []record.Option{{Name: squareDefaultOption, Value: name}}
	}
}

// reshapeSquare removes the option of an item with one variation, whatever its name.
func reshapeSquare(p dialect.Product) []*record.Record {
	first := p.Records[0]
	noChoice := len(p.Records) == 1 && len(first.Options) == 1 && first.Options[0].Name == squareDefaultOption
	if noChoice && (p.Stored == nil || len(p.Stored.Options) == 0) {
		first.Options = nil
	}
	return p.Records
}

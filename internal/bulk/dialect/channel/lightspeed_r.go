package channel

import (
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Lightspeed Retail's R-Series has a row for each item. Its list of items does
// not say which are variants of one "matrix"; its import file does.
func init() {
	register(dialect.Dialect{
		Name:     "Lightspeed R-Series",
		Exported: true,
		Signs:    []string{"System ID|Custom SKU", "System ID|Manufact. SKU", "Matrix Description"},
		Columns: map[record.Field]string{
			"other_id":         "System ID",
			"barcode":          "UPC",
			"other_barcode":    "EAN",
			"sku":              "Custom SKU",
			"other_sku":        "Manufact. SKU|Manufacturer SKU",
			"title":            "Item|Description",
			"other_title":      "Matrix Description",
			"option_names":     "Matrix Attribute Set",
			"option#_value":    "Attribute #",
			"stock":            "Qty.|Quantity on Hand|Remaining|Stock",
			"price":            "Price|Default - Price",
			"compare_at_price": "MSRP|MSRP - Price",
			"brand":            "Brand",
			"published":        "Publish to eCom",
			"category":         "Category",
			"subcategory":      "Subcategory #",
			"tags":             "Tags|Add Tags",
		},
		MatchByPosition: matchLightspeedShops,
		PrepareRecord:   prepareLightspeedR,
		ReshapeGroup:    reshapeLightspeedR,
	})
}

// matchLightspeedShops finds columns such as "High Street - Quantity on Hand".
func matchLightspeedShops(headers []string, fields []record.Field) {
	for i, header := range headers {
		if fields[i] == record.Unused && strings.HasSuffix(dialect.HeaderKey(header), "quantityonhand") {
			fields[i] = "location_stock"
		}
	}
}

func prepareLightspeedR(r, _ *record.Record) {
	// A spreadsheet rounds the twelve digits of an id, and the row can do without it.
	if id := r.Get(record.OtherID); reshape.IsDigits(id) {
		r.Set(record.VariantID, dialect.PlatformID("lightspeed", id))
	}
	if r.Get(record.Stock) == "-" { // an item that is not counted, such as a service
		r.Set(record.Stock, "")
	}
	reshape.UseIfEmpty(r, record.SKU, record.OtherSKU)
	reshape.JoinSubcategories(r)
	if !r.Filled(record.OtherTitle) {
		r.Options = nil
		return
	}
	r.Set(record.Title, r.Get(record.OtherTitle))
	names := strings.Split(r.Get(record.OptionNames), "/")
	for i := range r.Options {
		r.Options[i].Name = "Attribute " + strconv.Itoa(i+1)
		if r.Filled(record.OptionNames) && i < len(names) {
			r.Options[i].Name = strings.TrimSpace(names[i])
		}
	}
}

func reshapeLightspeedR(p dialect.Product) []*record.Record {
	reshape.KeepHigherListPrices(p)
	reshape.HideVariants(p, p.Records[0], p.Records)
	return p.Records
}

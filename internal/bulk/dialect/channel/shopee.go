package channel

import (
	"regexp"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
)

// Shopee's workbooks for updating sales, basic and media information, and for
// uploading products. The first row has keys that are the same in every language.
// In the one for uploading they have an ending: "ps_price|1|1".
func init() {
	register(dialect.Dialect{
		Name:       "Shopee",
		Exported:   true,
		WeightUnit: "kg",
		Signs: []string{
			"et_title_product_id",
			"ps_product_name",
			"ps_product_name 1 0",
			"Product ID|Variation ID|Variation Name|Parent SKU",
		},
		Columns: map[record.Field]string{
			"source_id":      "et_title_product_id|Product ID",
			"title":          "et_title_product_name|ps_product_name*|Product Name",
			"description":    "et_title_product_description|ps_product_description*",
			"category":       "et_title_product_category",
			"variant_id":     "et_title_variation_id|Variation ID",
			"variant_name":   "et_title_variation_name|Variation Name",
			"other_sku":      "et_title_parent_sku|ps_sku_parent_short*|Parent SKU",
			"sku":            "et_title_variation_sku|ps_sku_short*|SKU",
			"price":          "et_title_variation_price|ps_price*|Price",
			"location_stock": "et_title_variation_stock*|ps_stock*|Stock",
			"barcode":        "ps_gtin_code*|GTIN",
			"weight_kg":      "ps_weight*",
			"image":          "ps_item_cover_image*|ps_item_image*",
			"variant_image":  "et_title_image_per_variation*",
			"option1_name":   "et_title_variation_1*",
			"option1_value":  "et_title_option_for_variation_1*",
			"option2_name":   "et_title_variation_2*",
			"option2_value":  "et_title_option_for_variation_2*",
		},
		IsNote:        isShopeeNote,
		PrepareRecord: prepareShopee,
		ReshapeGroup:  reshapeShopee,
	})
}

var (
	plainNumber = regexp.MustCompile(`^\d[\d.,E+]*$`)
	// shopeeCategoryID stands before a category's path: "100017 - Women Clothes/Tops".
	shopeeCategoryID = regexp.MustCompile(`^\d+ ?- ?`)
)

// isShopeeNote is true of the rows of labels and advice, which have neither an id nor a price.
func isShopeeNote(cell func(record.Key) string) bool {
	return !plainNumber.MatchString(cell(record.SourceID)) && !plainNumber.MatchString(cell(record.Price))
}

func prepareShopee(r, previous *record.Record) {
	if r.Get(record.VariantID) == "0" {
		r.Remove(record.VariantID)
	}
	if !r.Filled(record.Title, record.SourceID) && r.HasOptions() {
		r.Set(record.Title, previous.Get(record.Title))
	}
	dialect.PrefixIDs(r, "shopee", record.SourceID)
	dialect.PrefixIDs(r, "shopee:variation", record.VariantID)
	r.Set(record.Category, reshape.SlashesToPath.Replace(shopeeCategoryID.ReplaceAllString(r.Get(record.Category), "")))
	// The file names no options, and joins their values: "Red,XL".
	if name := r.Get(record.VariantName); name != "" {
		r.Options = []record.Option{{Name: "Variation", Value: strings.ReplaceAll(name, ",", ", ")}}
	}
	if r.Has(record.SKU) && !r.HasOptions() {
		reshape.UseIfEmpty(r, record.SKU, record.OtherSKU)
	}
}

// reshapeShopee reads the product's own fields from its first row, which the others repeat.
func reshapeShopee(p dialect.Product) []*record.Record {
	for _, r := range p.Records[1:] {
		reshape.KeepOnlyVariantCells(r)
	}
	return p.Records
}

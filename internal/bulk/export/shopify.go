package export

import (
	"regexp"
	"strconv"
	"strings"

	"stratos/internal/bulk/dialect/platform"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// ShopifyMaxBytes is the size of the largest file that Shopify imports.
const ShopifyMaxBytes = 15_000_000

var shopifyHeaders = []string{
	"Handle", "Title", "Body (HTML)", "Vendor", "Type", "Tags", "Published",
	"Option1 Name", "Option1 Value", "Option2 Name", "Option2 Value", "Option3 Name", "Option3 Value",
	"Variant SKU", "Variant Grams", "Variant Inventory Tracker", "Variant Inventory Qty",
	"Variant Inventory Policy", "Variant Fulfillment Service",
	"Variant Price", "Variant Compare At Price", "Variant Barcode",
	"Image Src", "Image Position", "Status",
}

func shopifyColumns() []sheet.Column {
	var columns []sheet.Column
	for _, header := range shopifyHeaders {
		columns = append(columns, sheet.Column{Name: header})
	}
	return columns
}

// writeShopify writes rows that each have one variant, one picture, or both.
func (w *Writer) writeShopify(p product.Product) error {
	for i := range max(len(p.Variants), len(p.Images)) {
		var first product.Product // empty after the first row
		var published, tracker, policy, service, position string
		v := at(p.Variants, i)
		if i == 0 {
			first = p
			published = strings.ToUpper(strconv.FormatBool(p.Status == product.Active))
			if len(p.Options) == 0 {
				first.Options = []string{platform.ShopifyDefaultOption}
				v.Options = []string{platform.ShopifyDefaultValue}
			}
		}
		if i < len(p.Variants) {
			policy = "deny"
			service = "manual"
		}
		if v.Stock != nil {
			tracker = "shopify"
		}
		if i < len(p.Images) {
			position = strconv.Itoa(i + 1)
		}
		w.addEscaped(value.Text, p.Handle, first.Title, platform.ShopifyBody(first.Description))
		w.addEscaped(value.Text, first.Brand, first.Category, platform.ShopifyTags(first.Tags), published)
		w.addOptions(first.Options, v.Options)
		w.addEscaped(record.SKU.ValueKind(), v.SKU)
		w.add(count(v.WeightGrams), tracker, count(v.Stock), policy, service)
		w.add(w.amount(v.Price), w.amount(v.CompareAt))
		w.addEscaped(record.Barcode.ValueKind(), v.Barcode)
		w.add(w.absolute(at(p.Images, i)), position, string(first.Status))
		if err := w.endRow(); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) absolute(address string) string {
	if product.Uploaded(address) {
		return w.Origin + address
	}
	return address
}

var signedNumber = regexp.MustCompile(`^[+-]?\d+(\.\d+)?$`)

// escapeShopify leaves numbers, such as a barcode or the strength "+1.50", as they
// are, because an apostrophe could become part of the value in Shopify.
func escapeShopify(cell string, kind value.Kind) string {
	escaped := value.EscapeCSV(cell, kind)
	if escaped != cell && signedNumber.MatchString(cell) {
		return value.EscapeWorkbook(cell, kind)
	}
	return escaped
}

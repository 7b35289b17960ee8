package feed

import (
	"strconv"
	"strings"

	"stratos/internal/bulk/sheet"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

func shopifyColumns() []sheet.Column {
	var columns []sheet.Column
	for name := range strings.SplitSeq("Handle,Title,Body (HTML),Vendor,Type,Tags,Published,"+
		"Option1 Name,Option1 Value,Option2 Name,Option2 Value,Option3 Name,Option3 Value,"+
		"Variant SKU,Variant Grams,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Fulfillment Service,"+
		"Variant Price,Variant Compare At Price,Variant Barcode,Image Src,Image Position,Status", ",") {
		columns = append(columns, sheet.Column{Name: name})
	}
	return columns
}

func (e *exporter) writeShopify(p product.Product) error {
	for i := range max(len(p.Variants), len(p.Images)) {
		var first product.Product
		var shown, tracker, policy, service, position string
		v := at(p.Variants, i)
		if i == 0 {
			first, shown = p, strings.ToUpper(strconv.FormatBool(p.Status == product.Active))
			if len(p.Options) == 0 {
				first.Options, v.Options = []string{shopifyOption}, []string{shopifyValue}
			}
		}
		if i < len(p.Variants) {
			policy, service = "deny", "manual"
		}
		if v.Stock != nil {
			tracker = "shopify"
		}
		if i < len(p.Images) {
			position = strconv.Itoa(i + 1)
		}
		e.start(p.Handle, first.Title, first.Description, first.Brand, first.Category, text.JoinList(first.Tags), shown)
		e.addOptions(first.Options, v.Options)
		e.row = append(e.row, e.guard(v.SKU, sku), digits(v.WeightGrams), tracker, digits(v.Stock), policy, service,
			e.amount(v.Price), e.amount(v.CompareAt), e.guard(v.Barcode, barcode), at(p.Images, i), position, string(first.Status))
		if err := e.out.Write(e.row); err != nil {
			return err
		}
	}
	return nil
}

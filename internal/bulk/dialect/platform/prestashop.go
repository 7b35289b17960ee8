package platform

import (
	"cmp"
	"slices"
	"strings"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/reshape"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// PrestaShop's import file for products, and the export of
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
			"tax_rule":         "Tax rules ID|Tax rule ID",
		},
		MatchByPosition: matchPrestaShopGrossPrice,
		PrepareRecord:   preparePrestaShop,
		ReshapeGroup:    reshapePrestaShop,
	})
}

func preparePrestaShop(r, _ *record.Record) {
	dialect.PrefixIDs(r, "prestashop", record.SourceID)
	// Every product is in the root category, Home.
	all := text.SplitList(r.Get(record.Category))
	others := slices.DeleteFunc(slices.Clone(all), func(c string) bool { return strings.EqualFold(c, "Home") })
	r.Set(record.Category, cmp.Or(reshape.DeepestCategory(others), reshape.DeepestCategory(all)))
}

// matchPrestaShopGrossPrice keeps the price with tax beside the one without, as the two give the rate.
func matchPrestaShopGrossPrice(headers []string, fields []record.Field) {
	i := slices.IndexFunc(headers, includesTax)
	if i >= 0 && fields[i] == record.Unused && slices.Contains(fields, "discount_amount") {
		fields[i] = "other_price"
	}
}

var grossPriceHeaders = []string{"pricetaxincluded", "pricetaxincl", "montantttc"}

func includesTax(header string) bool {
	return slices.Contains(grossPriceHeaders, dialect.HeaderKey(header))
}

func reshapePrestaShop(p dialect.Product) []*record.Record {
	for _, r := range p.Records {
		removeTaxFromDiscount(p, r)
	}
	if p.Stored != nil && len(p.Records) == 1 && slices.ContainsFunc(p.Stored.Variants, isCombination) {
		return withStoredCombinations(p)
	}
	return p.Records
}

// removeTaxFromDiscount fits a discount amount, which includes tax, to a price that does not.
func removeTaxFromDiscount(p dialect.Product, r *record.Record) {
	discount := reshape.PeekAmount(p, r, record.DiscountAmount)
	untaxed := r.Has(record.TaxRule) && cmp.Or(r.Get(record.TaxRule), "0") == "0"
	if discount == 0 || untaxed || includesTax(p.Parser.Source.Header(record.Price)) {
		return
	}
	cell := r.Get(record.DiscountAmount)
	r.Set(record.DiscountAmount, "")
	gross := reshape.PeekAmount(p, r, record.OtherPrice)
	switch {
	case strings.Trim(r.Get(record.DiscountPercent), "0.,") != "":
	case gross > 0:
		reshape.SetAmount(
			p,
			r,
			record.DiscountAmount,
			reshape.Scale(discount, reshape.PeekAmount(p, r, record.Price), gross),
		)
	case !hasEnded(p, r.Get(record.SaleTo)):
		p.Parser.Warn(r, record.DiscountAmount,
			"The discount %s includes tax and the price does not, and the file has no tax rate, so the discount "+
				"was left out. Give it in percent, or add a column Price tax included.", value.Quote(cell))
	}
}

func hasEnded(p dialect.Product, date string) bool {
	within := p.Clock.Within(date, value.End).Value
	return within != nil && !*within
}

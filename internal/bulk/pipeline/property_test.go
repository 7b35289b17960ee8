package pipeline_test

import (
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"stratos/internal/bulk/export"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// TestMain fixes the seed; -rapid.seed=0 picks a new one.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "200", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var awkwardText = rapid.Custom(func(t *rapid.T) string {
	piece := rapid.OneOf(rapid.StringN(1, 3, -1), rapid.SampledFrom(list(
		"'",
		"=",
		"-",
		"+",
		"@",
		`"`,
		`="1"`,
		",",
		";",
		"|",
		`\`,
		`\n`,
		"\n",
		"\t",
		" ",
		"&amp;",
		"<b>",
		"_x000D_",
		"_x0041",
		"[…]",
		"\uFEFF",
		"\uFFFF",
		"Title",
		"Default Title",
		"title",
		"Total",
		"4E+12",
		"007",
		"1.0",
		"1.800",
		"#N/A",
		"sep=;",
		"https://x.test/",
		"é",
	)))
	return strings.Join(rapid.SliceOfN(piece, 0, 3).Draw(t, "pieces"), "")
})

var validProduct = rapid.Custom(func(t *rapid.T) product.Product {
	text := func() string { return awkwardText.Draw(t, "text") }
	amount := rapid.Ptr(rapid.Map(rapid.Int64Range(0, 999_999_999),
		func(n int64) money.Amount { return money.Amount(n) }), true)
	p := product.Product{
		Handle:      text(),
		Title:       text(),
		Description: text(),
		Brand:       text(),
		Category:    text(),
		Status:      rapid.SampledFrom(product.Statuses).Draw(t, "status"),
		Tags:        rapid.SliceOfN(awkwardText, 0, 3).Draw(t, "tags"),
		Options:     rapid.SliceOfN(awkwardText, 0, 3).Draw(t, "options"),
	}
	for range rapid.IntRange(0, 3).Draw(t, "images") {
		p.Images = append(p.Images, rapid.SampledFrom(list(
			"https://x.test/?"+text(),
			product.PicturePath+"018f0000-0000-7000-8000-000000000000",
		)).Draw(t, "image"))
	}
	for range rapid.IntRange(1, 1+len(p.Options)).Draw(t, "variants") {
		p.Variants = append(p.Variants, product.Variant{
			SKU:         text(),
			Barcode:     text(),
			Options:     rapid.SliceOfN(awkwardText, len(p.Options), len(p.Options)).Draw(t, "values"),
			Price:       amount.Draw(t, "price"),
			CompareAt:   amount.Draw(t, "compare"),
			Stock:       rapid.Ptr(rapid.Int32Range(-product.MaxQuantity, product.MaxQuantity), true).Draw(t, "stock"),
			WeightGrams: rapid.Ptr(rapid.Int32Range(0, product.MaxQuantity), true).Draw(t, "grams"),
		})
	}
	p.Handle = product.HandleFor(p.Handle, 1) // one that a new product can have
	p.Normalize()
	return p
}).Filter(func(p product.Product) bool { return len(p.Validate()) == 0 })

func TestExportThenImportChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newShop()
		s.opts.Currency = rapid.SampledFrom([]money.Currency{"USD", "JPY", "KWD"}).Draw(t, "currency")
		for i, p := range rapid.SliceOfN(validProduct, 1, 4).Draw(t, "products") {
			p.Handle += strconv.Itoa(i)
			p.AssignIDs()
			s.products = append(s.products, p)
		}
		for _, format := range formats {
			s.wantUnchanged(t, s.export(t, format))
		}
		empty := &shop{opts: s.opts}
		empty.mustImport(t, s.export(t, export.CSV))
		for i, p := range s.products {
			if !p.Equal(empty.products[i]) {
				t.Errorf("another shop gets %+v, want %+v", empty.products[i], p)
			}
		}
	})
}

// conflictingFile draws from so few values that its rows conflict in every way.
var conflictingFile = rapid.Custom(func(t *rapid.T) string {
	values := map[string][]string{
		"title": {"Mug", "Mug", "Cup", ""}, "handle": {"", "", "mug", "mug-2"}, "sku": {"", "A", "B", "C", "D"},
		"Size": {"", "S", "M"}, "price": {"1", "2", ""}, "brand": {"", "Acme"},
	}
	header := append(rapid.SliceOfDistinct(rapid.SampledFrom(list("handle", "sku", "Size", "price", "brand")),
		rapid.ID).Draw(t, "header"), "title")
	rows := list(strings.Join(header, ","))
	for range rapid.IntRange(1, 4).Draw(t, "rows") {
		var cells []string
		for _, column := range header {
			cells = append(cells, rapid.SampledFrom(values[column]).Draw(t, column))
		}
		rows = append(rows, strings.Join(cells, ","))
	}
	return lines(rows...)
})

func TestImportingTwiceChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := newShop()
		for _, file := range rapid.SliceOfN(conflictingFile, 1, 3).Draw(t, "files") {
			first := s.read(t, file)
			if len(first.errors) > 0 {
				continue
			}
			// A row may fail now, if the file gave its SKU to a second product.
			s.apply(first)
			s.wantNoChange(t, s.read(t, file))
		}
	})
}

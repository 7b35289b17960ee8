package pipeline_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"stratos/internal/bulk/export"
	"stratos/internal/bulk/pipeline"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

var formats = []export.Format{export.CSV, export.XLSX, export.Shopify}

func shopWithFormulas() *shop {
	s := newShop()
	p := product.Product{
		Handle:      "sum",
		Title:       "=SUM(A1)",
		Description: "'tis\n\"so\"",
		Status:      product.Active,
		Brand:       "'=x",
		Tags:        list("-a", "b,c"),
		Variants: []product.Variant{{
			SKU:     "4E+12",
			Barcode: "0012345678905",
			Price:   new(money.Amount(1999)),
			Stock:   new(int32(-3)),
		}},
	}
	p.AssignIDs()
	s.products = append(s.products, p)
	return s
}

func workbookRows(t *testing.T, file string) [][]string {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = book.Close() })
	rows, err := book.GetRows("Products")
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestLongestValuesFitAWorkbooksCells(t *testing.T) {
	s := shopWithFormulas()
	p := &s.products[0]
	p.Description = "=" + strings.Repeat("😀", 30_000) + strings.Repeat(" ", 40_000) + strings.Repeat("_x0041_", 4000)
	p.Tags = nil
	for i := range product.MaxImages {
		p.Images = append(p.Images, "https://x.test/"+strings.Repeat(",", i)+strings.Repeat("a", 1500))
		p.Tags = append(p.Tags, strings.Repeat(`\`, i)+strings.Repeat("é", product.MaxLine-i))
	}
	file := s.export(t, export.XLSX)
	s.wantUnchanged(t, file)
	rows := workbookRows(t, file)
	for _, cell := range slices.Concat(rows...) {
		if units := len(utf16.Encode([]rune(cell))); units > 32_767 {
			t.Errorf("a cell has %d characters", units)
		}
	}
}

func TestTemplatesImportWithoutWarnings(t *testing.T) {
	for _, format := range formats {
		for currency, mugPrice := range map[money.Currency]string{"USD": "14.00", "JPY": "14", "KWD": "14.000"} {
			var file bytes.Buffer
			if err := export.WriteTemplate(&file, format, currency); err != nil {
				t.Fatal(err)
			}
			s := newShop()
			s.opts.Currency = currency
			wantProblems(t, s.mustImport(t, file.String()).warnings)
			if got := currency.Decimal(*s.products[1].Variants[0].Price); got != mugPrice {
				t.Errorf("%s in %s: the mug costs %s", format, currency, got)
			}
		}
	}
}

func (s *shop) failedRows(t *testing.T, file string, reasons map[int]string) string {
	t.Helper()
	var failed bytes.Buffer
	if err := pipeline.WriteFailed(t.Context(), &failed, fileOf(file), s.opts, reasons); err != nil {
		t.Fatal(err)
	}
	return failed.String()
}

func TestFailedRowsCanBeFixedAndUploaded(t *testing.T) {
	s := newShop()
	file := lines(
		"Our list",
		"Name;Size;Price;Stock",
		"Mug;;5;1",
		"=Caf\xE9;S;cheap;-1",
		"=Caf\xE9;M;6,50;2",
		"Jug;;1;2;3",
	)
	failed := s.failedRows(t, file, map[int]string{4: "Not an amount.", 5: "", 6: "Too many cells."})
	want := "\uFEFFImport problem,Name,Size,Price,Stock\r\nNot an amount.,'=Café,S,cheap,-1\r\n,'=Café,M,\"6," +
		"50\",2\r\nToo many cells.,Jug,,1,2,3\r\n"
	if failed != want {
		t.Fatalf("got  %q\nwant %q", failed, want)
	}
	again := s.failedRows(t, failed, map[int]string{4: "Still."})
	if again != "\uFEFFImport problem,Name,Size,Price,Stock\r\nStill.,Jug,,1,2,3\r\n" {
		t.Errorf("failing again gives %q", again)
	}
	s.mustImport(t, strings.NewReplacer("cheap", "6", ",2,3", ",2").Replace(failed))
	s.want(t, `cafe "=Café" [Size] (S 6.00 stock=-1) (M 6.50 stock=2)`, `jug "Jug" (1.00 stock=2)`)
}

func TestFailedRowsReadLikeTheirSource(t *testing.T) {
	sources := map[string]string{"workbook": shopWithFormulas().export(t, export.XLSX)}
	for _, name := range list("google.xml", "woocommerce.csv", "vendure.csv", "magento.csv", "shopify.csv") {
		sources[name] = readFile(t, fixtures, name)
	}
	for name, file := range sources {
		t.Run(name, func(t *testing.T) {
			s, reasons := newShop(), map[int]string{}
			original := s.mustImport(t, file)
			for row := range original.Rows {
				reasons[row+2] = "A reason."
			}
			failed := s.failedRows(t, file, reasons)
			s.wantUnchanged(t, failed)
			r := s.read(t, failed)
			sameLayout := r.Layout.Signature == original.Layout.Signature && r.Layout.Dialect == original.Layout.Dialect
			if !sameLayout || r.Rows != original.Rows {
				t.Errorf("%d rows as %+v; want %d as %+v", r.Rows, r.Layout, original.Rows, original.Layout)
			}
		})
	}
}

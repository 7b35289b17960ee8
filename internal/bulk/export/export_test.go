package export_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stratos/internal/bulk/export"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// write exports a product whose values a spreadsheet would like to change.
func write(t *testing.T, format export.Format) string {
	t.Helper()
	var file strings.Builder
	w, err := export.NewWriter(&file, format, money.USD)
	if err != nil {
		t.Fatal(err)
	}
	err = w.Write(product.Product{
		Handle:      "sum",
		Title:       "=SUM(A1)",
		Description: "'tis\n\"so\"",
		Status:      product.Active,
		Brand:       "'=x",
		Tags:        []string{"-a", "b,c"},
		Variants: []product.Variant{
			{SKU: "4E+12", Barcode: "0012345678905", Price: new(money.Amount(1999)), Stock: new(int32(-3))},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestCSVKeepsFormulasTextAndNegativesNumbers(t *testing.T) {
	want := "\uFEFFhandle,title,description,status,brand,category,tags,images," +
		"option1_name,option1_value,option2_name,option2_value,option3_name,option3_value," +
		"sku,barcode,price,compare_at_price,stock,weight_grams\r\n" +
		`sum,'=SUM(A1),"'tis` + "\n" +
		`""so""",active,''=x,,"'-a, b\,c",,,,,,,,'4E+12,'0012345678905,19.99,,-3,` + "\r\n"
	if got := write(t, export.CSV); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestWorkbookOpensElsewhereWithTypedCells(t *testing.T) {
	book, err := excelize.OpenReader(strings.NewReader(write(t, export.XLSX)))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	rows, err := book.GetRows("Products")
	if err != nil {
		t.Fatal(err)
	}
	got := []string{rows[1][1], rows[1][15], rows[1][16], rows[1][18]}
	if !slices.Equal(got, []string{"=SUM(A1)", "0012345678905", "19.99", "-3"}) {
		t.Errorf("the cells are %q", got)
	}
	title, _ := book.GetCellType("Products", "B2")
	stock, _ := book.GetCellType("Products", "S2")
	if title != excelize.CellTypeInlineString || stock != excelize.CellTypeUnset {
		t.Errorf("the title has type %v and the stock %v; want text and number", title, stock)
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWriteIsReported(t *testing.T) {
	for _, format := range []export.Format{export.CSV, export.XLSX, export.Shopify} {
		if err := export.WriteTemplate(fullDisk{}, format, money.USD); !errors.Is(err, errFull) {
			t.Errorf("%s: the error is %v", format, err)
		}
	}
}

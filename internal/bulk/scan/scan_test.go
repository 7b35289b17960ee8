package scan_test

import (
	"io"
	"strings"
	"testing"

	"stratos/internal/bulk/dialect/platform"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/scan"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
)

func read(t *testing.T, content string) (*scan.Plan, *record.Table) {
	t.Helper()
	file := io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
	rows, err := sheet.Open(t.Context(), file, sheet.Options{IsHeader: platform.All.IsKnownHeader})
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	plan := scan.NewPlan(rows, nil, nil, "USD")
	table := new(record.Table)
	t.Cleanup(table.Close)
	if err := plan.Read(t.Context(), rows, table, func(float64) {}); err != nil {
		t.Fatal(err)
	}
	return plan, table
}

func TestRowBecomesARecord(t *testing.T) {
	_, table := read(t, "Slug;Tag 1;Tag 2;Price;Brand;SKU;Size\nBlue Mug;a;b;8,50;;#N/A;M\n")
	var r record.Record
	if _, err := table.Load(0, &r); err != nil {
		t.Fatal(err)
	}
	if r.Row != 2 || r.Get(record.Handle) != "blue-mug" || r.Get(record.Tags) != "a\nb" || r.Combination() != "m" {
		t.Errorf("the record is %+v", r)
	}
	if !r.Has(record.Brand) || r.Has(record.Category) {
		t.Error("an empty cell must be present, and a missing column absent")
	}
	if len(r.Errors) != 1 || r.Errors[0].Column != "SKU" {
		t.Errorf("the errors are %+v", r.Errors)
	}
	if got := table.Source.Style(record.Price).Column; got != value.Comma {
		t.Errorf("the prices' decimal mark is %v", got)
	}
}

// Shops' remembered columns are stored under the signature.
func TestSignatureOfAHeaderNeverChanges(t *testing.T) {
	plan, _ := read(t, "Product Name,Price ($)\n")
	if got := plan.Layout.Signature; got != "94d645aa870fe1efc369212913ec6d53" {
		t.Errorf("the signature is %s", got)
	}
}

package record_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"stratos/internal/bulk/record"
)

func TestTableGivesBackEveryPartOfARecord(t *testing.T) {
	added := record.Record{
		Row:         7,
		Options:     []record.Option{{Name: "Size", Value: "M", Column: "Option1 Value"}},
		ProductOnly: true,
		Skip:        record.Skip{About: record.Kind, Message: "A bundle."},
	}
	added.Put(record.Description, strings.Repeat("é", 300))
	added.Put(record.VariantName, "")
	added.Fail("Price", "Not an amount.")

	var table record.Table
	defer table.Close()
	if err := table.Add(&added); err != nil {
		t.Fatal(err)
	}
	var loaded record.Record
	loaded.Put(record.SKU, "left from another row")
	if _, err := table.Load(0, &loaded); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(added, loaded, cmp.AllowUnexported(record.Record{})); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyPutMakesAnEmptyCellPresent(t *testing.T) {
	var r record.Record
	r.Set(record.Brand, "")
	r.Put(record.Tags, "")
	if r.Has(record.Brand) || !r.Has(record.Tags) || r.Filled(record.Tags) {
		t.Errorf("the record is %+v", r)
	}
}

func TestParserNamesTheRowAndColumnOfABadCell(t *testing.T) {
	source := record.Source{Currency: "USD"}
	source.AddColumn(record.Price, "Unit price")
	r := record.Record{Row: 4}
	r.Put(record.Price, "cheap")
	parser := record.Parser{Source: &source}
	amount := parser.Amount(&r, record.Price)
	if e := parser.Errors; amount != nil || len(e) != 1 || e[0].Row != 4 || e[0].Column != "Unit price" {
		t.Errorf("the amount is %v, and the errors are %+v", amount, e)
	}
}

func TestEveryFieldOnTheMenuHasItsOwnLabel(t *testing.T) {
	labels := map[string]bool{}
	for _, field := range record.Fields() {
		if !field.Valid() || labels[field.Label()] {
			t.Errorf("%q has the label %q", field, field.Label())
		}
		labels[field.Label()] = true
	}
	if record.Field("colour of the sky").Valid() {
		t.Error("a made-up field is valid")
	}
}

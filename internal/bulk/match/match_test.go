package match_test

import (
	"context"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/google/uuid"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/match"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
)

// shop has a fixed answer for each kind of lookup.
type shop map[match.By]match.Found

func (s shop) Find(_ context.Context, by match.By, values []string) (match.Found, error) {
	found := match.Found{}
	for _, value := range values {
		found[value] = s[by][value]
	}
	return found, nil
}

func (shop) Load(context.Context, []uuid.UUID) ([]product.Product, error) { return nil, nil }

type row struct{ handle, title, sku string }

func run(t *testing.T, s shop, rows []row) []match.Product {
	t.Helper()
	var table record.Table
	defer table.Close()
	table.Source.AddColumn(record.Handle, "handle")
	for i, cells := range rows {
		r := record.Record{Row: i + 2}
		r.Put(record.Handle, cells.handle)
		r.Put(record.Title, cells.title)
		r.Put(record.SKU, cells.sku)
		if err := table.Add(&r); err != nil {
			t.Fatal(err)
		}
	}
	result, err := match.Run(t.Context(), &table, dialect.VariantsShareTitle, s, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	var products []match.Product
	err = result.EachBatch(t.Context(), func(batch []match.Product) error {
		products = append(products, batch...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return products
}

func TestRecordsFindTheirProducts(t *testing.T) {
	old, young := uuid.UUID{1}, uuid.UUID{2}
	for name, c := range map[string]struct {
		shop shop
		rows []row
		want []match.Product
	}{
		"a handle joins distant rows, and outranks a SKU": {
			shop: shop{match.ByHandle: {"tee": {old}}, match.BySKU: {"A": {young}}},
			rows: []row{{handle: "tee", sku: "A"}, {handle: "mug"}, {handle: "tee"}},
			want: []match.Product{{ID: old, Rows: []int{2, 4}, Named: true}, {Rows: []int{3}, Named: true}},
		},
		"the SKUs of one stored product": {
			shop: shop{match.BySKU: {"A": {old}, "B": {old}}},
			rows: []row{{sku: "A"}, {sku: "B"}},
			want: []match.Product{{ID: old, Rows: []int{2, 3}}},
		},
		"a SKU of two stored products": {
			shop: shop{match.BySKU: {"A": {old, young}}},
			rows: []row{{sku: "A"}},
			want: []match.Product{{Rows: []int{2}, SharedSKU: true, Ambiguous: true}},
		},
		"equal titles pair off in order": {
			shop: shop{match.ByTitle: {"mug": {old, young}}},
			rows: []row{{title: "Mug"}, {title: "MUG"}},
			want: []match.Product{{ID: old, Rows: []int{2}, InOrder: true}, {ID: young, Rows: []int{3}, InOrder: true}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			got := run(t, c.shop, c.rows)
			if diff := cmp.Diff(c.want, got, cmpopts.IgnoreFields(match.Product{}, "Records")); diff != "" {
				t.Error(diff)
			}
		})
	}
}

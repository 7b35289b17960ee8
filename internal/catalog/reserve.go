package catalog

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/catalog/product"
)

// Reserved is products that are locked, for changing their variants in place.
type Reserved struct {
	ByID    map[uuid.UUID]VariantAt
	BySKU   map[string][]VariantAt
	changes []Change
}

// VariantAt is a variant within a reserved product.
type VariantAt struct {
	Product *product.Product
	Index   int
}

// Variant is the variant itself.
func (at VariantAt) Variant() *product.Variant { return &at.Product.Variants[at.Index] }

// AddStock changes the stock, and reports whether it is tracked at all.
func (at VariantAt) AddStock(n int32) bool {
	v := at.Variant()
	if v.Stock != nil {
		v.Stock = new(min(max(*v.Stock+n, -product.MaxQuantity), product.MaxQuantity))
	}
	return v.Stock != nil
}

// Reserve locks those of the products that exist.
func Reserve(ctx context.Context, tx *db.Tx, ids []uuid.UUID) (Reserved, error) {
	products, err := Lock(ctx, tx, ids)
	if err != nil {
		return Reserved{}, err
	}
	r := Reserved{
		ByID:    map[uuid.UUID]VariantAt{},
		BySKU:   map[string][]VariantAt{},
		changes: make([]Change, len(products)),
	}
	for i := range products {
		r.changes[i] = Change{Before: &products[i], After: products[i].Clone()}
		for n, v := range products[i].Variants {
			at := VariantAt{Product: &r.changes[i].After, Index: n}
			r.ByID[v.ID] = at
			if v.SKU != "" {
				r.BySKU[v.SKU] = append(r.BySKU[v.SKU], at)
			}
		}
	}
	return r, nil
}

// ReserveSKUs locks the products that have one of the SKUs.
func ReserveSKUs(ctx context.Context, tx *db.Tx, skus []string) (Reserved, error) {
	rows, err := tx.FindBySKU(ctx, skus)
	if err != nil {
		return Reserved{}, err
	}
	ids := make([]uuid.UUID, len(rows))
	for i, row := range rows {
		ids[i] = row.ID
	}
	return Reserve(ctx, tx, ids)
}

// Save writes the products that have changed.
func (r Reserved) Save(ctx context.Context, tx *db.Tx) error {
	unchanged := func(c Change) bool { return c.Before.Equal(c.After) }
	return Write(ctx, tx, slices.DeleteFunc(slices.Clone(r.changes), unchanged))
}

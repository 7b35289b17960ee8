package catalog

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/product"
)

// Held is products that are locked, for changing their variants in place.
type Held struct {
	ByID    map[uuid.UUID]VariantAt
	BySKU   map[string][]VariantAt
	changes []Change
}

// VariantAt is a variant within a held product.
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

// Hold locks those of the products that exist.
func Hold(ctx context.Context, tx *db.Tx, ids []uuid.UUID) (Held, error) {
	products, err := Lock(ctx, tx, ids)
	h := Held{ByID: map[uuid.UUID]VariantAt{}, BySKU: map[string][]VariantAt{}, changes: make([]Change, len(products))}
	for i := range products {
		h.changes[i] = Change{Before: &products[i], After: products[i].Clone()}
		for n, v := range products[i].Variants {
			if h.ByID[v.ID] = (VariantAt{&h.changes[i].After, n}); v.SKU != "" {
				h.BySKU[v.SKU] = append(h.BySKU[v.SKU], h.ByID[v.ID])
			}
		}
	}
	return h, err
}

// HoldSKUs locks the products that have one of the SKUs.
func HoldSKUs(ctx context.Context, tx *db.Tx, skus []string) (Held, error) {
	rows, err := tx.FindBySKU(ctx, skus)
	if err != nil {
		return Held{}, err
	}
	ids := make([]uuid.UUID, len(rows))
	for i, row := range rows {
		ids[i] = row.ID
	}
	return Hold(ctx, tx, ids)
}

// Save writes the products that have changed.
func (h Held) Save(ctx context.Context, tx *db.Tx) error {
	return Write(ctx, tx, slices.DeleteFunc(slices.Clone(h.changes), func(c Change) bool { return c.Before.Equal(c.After) }))
}

package catalog

import (
	"bytes"
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// Load reads products in the order of ids, leaving out those that do not exist.
func Load(ctx context.Context, tx *db.Tx, ids []uuid.UUID) ([]product.Product, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	rows, err := tx.ProductsByID(ctx, ids)
	if err != nil {
		return nil, err
	}
	var found store.VariantsOfParams // with their sellers, because a visitor's transaction has no current seller
	for _, p := range rows {
		found.Sellers = append(found.Sellers, p.SellerID)
		found.Ids = append(found.Ids, p.ID)
	}
	variantRows, err := tx.VariantsOf(ctx, found)
	if err != nil {
		return nil, err
	}
	variants := make(map[uuid.UUID][]product.Variant, len(rows))
	for _, v := range variantRows {
		variants[v.ProductID] = append(variants[v.ProductID], product.Variant{
			ID:          v.ID,
			SKU:         v.SKU,
			Barcode:     v.Barcode,
			Options:     v.Options,
			Price:       (*money.Amount)(v.Price),
			CompareAt:   (*money.Amount)(v.CompareAtPrice),
			Stock:       v.Stock,
			WeightGrams: v.WeightGrams,
			SourceID:    v.SourceID,
		})
	}
	products := make([]product.Product, len(rows))
	for i, p := range rows {
		products[i] = product.Product{
			ID:          p.ID,
			Handle:      p.Handle,
			Title:       p.Title,
			Description: p.Description,
			Status:      product.Status(p.Status),
			Brand:       p.Brand,
			Category:    p.Category,
			Tags:        p.Tags,
			Images:      p.Images,
			Options:     p.Options,
			Variants:    variants[p.ID],
			SourceID:    p.SourceID,
			Version:     p.Version,
			UpdatedAt:   p.UpdatedAt,
			Held:        p.Held,
		}
	}
	return products, nil
}

// Lock loads each product once and locks it until the transaction ends. Every
// write to a product or its variants starts here. Locking in order of id keeps
// two writers from waiting for each other.
func Lock(ctx context.Context, tx *db.Tx, ids []uuid.UUID) ([]product.Product, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	ids = SortIDs(slices.Clone(ids))
	if err := tx.LockProducts(ctx, ids); err != nil {
		return nil, err
	}
	return Load(ctx, tx, ids)
}

// SortIDs sorts ids in place, oldest first, and drops repeats.
func SortIDs(ids []uuid.UUID) []uuid.UUID {
	slices.SortFunc(ids, func(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) })
	return slices.Compact(ids)
}

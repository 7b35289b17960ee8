package match

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/google/uuid"

	"stratos/internal/bulk/record"
	"stratos/internal/catalog/product"
)

// By is a way to look up a stored product.
type By int

// ByTitle looks up text.Fold of the title. BySourceID and BySKU also find a
// product through its variants.
const (
	ByHandle By = iota
	BySourceID
	BySKU
	ByTitle
)

// Found gives, for each value that is in use, the products that have it, oldest
// first and each once.
type Found map[string][]uuid.UUID

// Shop is the products that a file is read against.
type Shop interface {
	Find(ctx context.Context, by By, values []string) (Found, error)
	// Load gives the products, in any order.
	Load(ctx context.Context, ids []uuid.UUID) ([]product.Product, error)
}

// EmptyShop is a shop with no products.
type EmptyShop struct{}

// Find finds nothing.
func (EmptyShop) Find(context.Context, By, []string) (Found, error) { return Found{}, nil }

// Load loads nothing.
func (EmptyShop) Load(context.Context, []uuid.UUID) ([]product.Product, error) { return nil, nil }

// FindAll looks up any number of values, each once, and leaves out empty ones.
// It reorders values.
func FindAll(ctx context.Context, shop Shop, by By, values []string) (Found, error) {
	slices.Sort(values)
	values = slices.Compact(values)
	values = slices.DeleteFunc(values, func(v string) bool { return v == "" })
	all := Found{}
	for batch := range slices.Chunk(values, 2*record.BatchRows) {
		found, err := shop.Find(ctx, by, batch)
		if err != nil {
			return nil, fmt.Errorf("find products: %w", err)
		}
		if len(batch) == len(values) {
			return found, nil
		}
		maps.Copy(all, found)
	}
	return all, nil
}

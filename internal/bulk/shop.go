package bulk

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
)

// shop shows feed the products that a transaction can see.
type shop struct{ tx *db.Tx }

func (s shop) Load(ctx context.Context, ids []uuid.UUID) ([]product.Product, error) {
	return catalog.Load(ctx, s.tx, catalog.SortIDs(slices.Clone(ids)))
}

func (s shop) Find(ctx context.Context, key feed.Key, values []string) (map[string][]uuid.UUID, error) {
	switch key {
	case feed.ByHandle:
		return group(s.tx.FindByHandle(ctx, values))
	case feed.BySourceID:
		return group(s.tx.FindBySource(ctx, values))
	case feed.BySKU:
		return group(s.tx.FindBySKU(ctx, values))
	default:
		return group(s.tx.FindByTitle(ctx, values))
	}
}

type match interface {
	store.FindByHandleRow | store.FindBySourceRow | store.FindBySKURow | store.FindByTitleRow
}

func group[M match](rows []M, err error) (map[string][]uuid.UUID, error) {
	found := make(map[string][]uuid.UUID, len(rows))
	for _, row := range rows {
		m := store.FindByHandleRow(row)
		found[m.WantedValue] = append(found[m.WantedValue], m.ID)
	}
	for value, ids := range found {
		found[value] = catalog.SortIDs(ids)
	}
	return found, err
}

package bulk

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/bulk/match"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
)

// shop is the match.Shop of the products that a transaction can see.
type shop struct{ tx *db.Tx }

func (s shop) Load(ctx context.Context, ids []uuid.UUID) ([]product.Product, error) {
	return catalog.Load(ctx, s.tx, catalog.SortIDs(slices.Clone(ids)))
}

func (s shop) Find(ctx context.Context, by match.By, values []string) (match.Found, error) {
	switch by {
	case match.ByHandle:
		return findWith(ctx, s.tx.FindByHandle, values)
	case match.BySourceID:
		return findWith(ctx, s.tx.FindBySource, values)
	case match.BySKU:
		return findWith(ctx, s.tx.FindBySKU, values)
	default:
		return s.findByTitle(ctx, values)
	}
}

// findByTitle narrows down what the index finds, because a title's key ignores
// more than an import does: мёд and мед sort together, but are two products.
func (s shop) findByTitle(ctx context.Context, foldedTitles []string) (match.Found, error) {
	wanted := make(map[string]bool, len(foldedTitles))
	keys := make([]string, len(foldedTitles))
	for i, title := range foldedTitles {
		wanted[title] = true
		keys[i] = search.SortKey(title)
	}
	slices.Sort(keys)
	rows, err := s.tx.FindByTitleKey(ctx, slices.Compact(keys))
	if err != nil {
		return nil, err
	}
	found := make(match.Found, len(rows))
	for _, row := range rows {
		if title := text.Fold(row.Title); wanted[title] {
			found[title] = append(found[title], row.ID)
		}
	}
	for title, ids := range found {
		found[title] = catalog.SortIDs(ids)
	}
	return found, nil
}

// foundRow is the row of any of the other queries. They all have the same fields.
type foundRow interface {
	store.FindByHandleRow | store.FindBySourceRow | store.FindBySKURow
}

func findWith[Row foundRow](
	ctx context.Context, query func(context.Context, []string) ([]Row, error), values []string,
) (match.Found, error) {
	rows, err := query(ctx, values)
	if err != nil {
		return nil, err
	}
	found := make(match.Found, len(rows))
	for _, row := range rows {
		hit := store.FindByHandleRow(row)
		found[hit.WantedValue] = append(found[hit.WantedValue], hit.ID)
	}
	for value, ids := range found {
		found[value] = catalog.SortIDs(ids)
	}
	return found, nil
}

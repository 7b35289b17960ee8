package bulk

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
)

// Change is what an import does to one product.
type Change struct {
	catalog.Change
	Position int32
	Row      int32  // the product's first, as a spreadsheet numbers it
	Drastic  bool   // a price is at least halved or doubled
	Kept     string // what undo left alone, and why
}

func decodeChange(row store.ChangesBetweenRow) (Change, error) {
	c := Change{Position: row.Position, Row: row.FirstRow, Drastic: row.Drastic, Kept: row.Kept}
	if row.Before != nil {
		if err := json.Unmarshal(row.Before, &c.Before); err != nil {
			return c, err
		}
	}
	err := json.Unmarshal(row.After, &c.After)
	return c, err
}

// eachBatch gives fn all of the import's changes, a few megabytes at a time.
// The database charges the products quota by the statement, so where some
// changes free it and others take it, those that free it go first.
func (r *run) eachBatch(
	ctx context.Context, tx *db.Tx, i Import, freesQuota func(Change) bool, fn func([]Change) error,
) error {
	const firstBatchSize = 50
	passes := []func(Change) bool{anyChange}
	if i.ProductsFreed > 0 && i.ProductsTaken > 0 {
		passes = []func(Change) bool{freesQuota, func(c Change) bool { return !freesQuota(c) }}
	}
	total := i.Changes()
	for pass, wanted := range passes {
		size := firstBatchSize
		for done := int32(0); done < total; {
			last := min(done+int32(size), total)
			batch, bytes, err := changesBetween(ctx, tx, i.ID, done, last)
			if err != nil {
				return err
			}
			size = max(1, min(batchRows, batchBytes*len(batch)/bytes))
			batch = slices.DeleteFunc(batch, func(c Change) bool { return !wanted(c) })
			if err := fn(batch); err != nil {
				return err
			}
			done = last
			passDone := float64(done) / float64(total)
			r.setProgress((float64(pass) + passDone) / float64(len(passes)))
		}
	}
	return nil
}

func anyChange(Change) bool { return true }

// changesBetween reads the changes after one position and up to another, and gives their stored size.
func changesBetween(
	ctx context.Context, tx *db.Tx, id uuid.UUID, after, last int32,
) (changes []Change, bytes int, err error) {
	rows, err := tx.ChangesBetween(ctx, store.ChangesBetweenParams{
		ImportID:      id,
		AfterPosition: after,
		LastPosition:  last,
	})
	if err != nil {
		return nil, 0, err
	}
	if len(rows) != int(last-after) { // row-level security hides them once the tier is gone
		return nil, 0, errSuperseded
	}
	changes = make([]Change, len(rows))
	for n, row := range rows {
		if changes[n], err = decodeChange(row); err != nil {
			return nil, 0, err
		}
		bytes += len(row.Before) + len(row.After)
	}
	return changes, bytes, nil
}

// lockStored locks the products that the changes are about.
func lockStored(
	ctx context.Context, tx *db.Tx, changes []Change, wanted func(Change) bool,
) (map[uuid.UUID]*product.Product, error) {
	var ids []uuid.UUID
	for _, c := range changes {
		if wanted(c) {
			ids = append(ids, c.After.ID)
		}
	}
	products, err := catalog.Lock(ctx, tx, ids)
	stored := make(map[uuid.UUID]*product.Product, len(products))
	for i := range products {
		stored[products[i].ID] = &products[i]
	}
	return stored, err
}

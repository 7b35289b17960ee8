package bulk

import (
	"context"
	"encoding/json"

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
	return c, json.Unmarshal(row.After, &c.After)
}

// eachBatch hands fn all of the import's changes, a few megabytes at a time.
// The database charges the products quota by the statement, so where some
// changes free it and others take it, those for which first is true go first.
func (r *run) eachBatch(ctx context.Context, tx *db.Tx, i Import, first func(Change) bool, fn func([]Change) error) error {
	passes := 1
	if i.ProductsFreed > 0 && i.ProductsTaken > 0 {
		passes = 2
	}
	total := i.Changes()
	for pass := range passes {
		for done, size := int32(0), int32(50); done < total; {
			last := min(done+size, total)
			rows, err := tx.ChangesBetween(ctx, store.ChangesBetweenParams{ImportID: i.ID, AfterPosition: done, LastPosition: last})
			if err != nil || len(rows) != int(last-done) { // the policy hides them once the tier is gone
				return overtaken(err)
			}
			batch, bytes := make([]Change, 0, len(rows)), 0
			for _, row := range rows {
				c, err := decodeChange(row)
				if err != nil {
					return err
				}
				if bytes += len(row.Before) + len(row.After); passes == 1 || first(c) == (pass == 0) {
					batch = append(batch, c)
				}
			}
			if err := fn(batch); err != nil {
				return err
			}
			done, size = last, int32(max(1, min(batchRows, batchBytes*len(rows)/bytes)))
			r.report((float64(pass) + float64(done)/float64(total)) / float64(passes))
		}
	}
	return nil
}

// lockStored locks the products that the changes are about.
func lockStored(ctx context.Context, tx *db.Tx, changes []Change, wanted func(Change) bool) (map[uuid.UUID]*product.Product, error) {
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

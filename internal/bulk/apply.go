package bulk

import (
	"context"
	"errors"
	"strconv"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
)

var errStale = errors.New("products have changed since the preview")

// apply writes exactly the previewed changes, or none.
func (r *run) apply(ctx context.Context, tx *db.Tx, i Import) error {
	if i.Currency != string(r.actor.Currency) {
		return errStale
	}
	meters, err := access.ReadMeters(ctx, tx, i.SellerID)
	if err != nil {
		return err
	}
	if err := i.Room(meters); err != nil {
		return err
	}
	archives := func(c Change) bool { return counts(c.Before) && !counts(&c.After) }
	err = r.eachBatch(ctx, tx, i, archives, func(batch []Change) error {
		stored, err := lockStored(ctx, tx, batch, func(c Change) bool { return c.Before != nil })
		if err != nil {
			return err
		}
		writes := make([]catalog.Change, len(batch))
		for n, c := range batch {
			if writes[n] = c.Change; c.Before == nil {
				continue
			}
			if now := stored[c.After.ID]; now == nil || now.Version != c.Before.Version && !carryStock(&writes[n], now) {
				return errStale
			}
		}
		return catalog.Write(ctx, tx, writes)
	})
	if db.Violates(err, catalog.HandleConstraint) {
		return errStale
	} else if err != nil {
		return err
	}
	if _, err := tx.RecordApplied(ctx, store.RecordAppliedParams{ID: i.ID, Revision: i.Revision, Days: UndoDays}); err != nil {
		return overtaken(err)
	}
	return r.actor.Audit(ctx, tx, audit.Entry{Action: audit.ImportApplied, After: i.state()})
}

// carryStock moves a change on to the product as it is now, if all that has
// changed is stock that the import leaves alone. Else a busy shop could never apply one.
func carryStock(c *catalog.Change, now *product.Product) bool {
	before, after := c.Before.Clone(), c.After.Clone()
	for _, v := range now.Variants {
		old, wanted := before.Variant(v), after.Variant(v)
		if old != nil && wanted != nil && (product.Variant{Stock: old.Stock}).Equal(product.Variant{Stock: wanted.Stock}) {
			old.Stock, wanted.Stock = v.Stock, v.Stock
		}
	}
	c.Before, c.After = now, after
	return before.Equal(*now)
}

func (i Import) state() audit.State {
	return audit.State{"file": i.FileName, "created": strconv.Itoa(int(i.Created)), "updated": strconv.Itoa(int(i.Updated))}
}

// previewAgain reads the file against the products as they are now. An import
// that nobody previews is then applied without asking, unless that keeps failing.
func (r *run) previewAgain(ctx context.Context) error {
	const lastAutomaticRevision = 10
	_, err := command(ctx, r.actor, r.job.ImportID, func(tx *db.Tx, i Import) error {
		if i.Revision != r.job.Revision {
			return errOvertaken
		}
		i.DryRun = i.DryRun || i.Revision > lastAutomaticRevision
		i.Notice = "Some of these products changed after the preview was made, so nothing was applied. This is a new preview: look it over, then apply it."
		return queue(ctx, tx, i, Reading)
	})
	return err
}

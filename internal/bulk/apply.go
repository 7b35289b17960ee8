package bulk

import (
	"context"
	"errors"
	"strconv"

	"stratos/db"
	"stratos/db/store"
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
	if err := checkQuotas(ctx, tx, i); err != nil {
		return err
	}
	archives := func(c Change) bool { return usesQuota(c.Before) && !usesQuota(&c.After) }
	err := r.eachBatch(ctx, tx, i, archives, func(batch []Change) error { return applyBatch(ctx, tx, batch) })
	if db.Violates(err, catalog.HandleConstraint) {
		return errStale
	}
	if err != nil {
		return err
	}
	if err := checkArchive(ctx, tx, i); err != nil { // again, with what the import has archived
		return err
	}
	applied := store.RecordAppliedParams{ID: i.ID, Revision: i.Revision, Days: UndoDays}
	if _, err := tx.RecordApplied(ctx, applied); err != nil {
		return supersededIfMissing(err)
	}
	return r.actor.Audit(ctx, tx, audit.Entry{Action: audit.ImportApplied, After: i.auditState()})
}

func applyBatch(ctx context.Context, tx *db.Tx, batch []Change) error {
	stored, err := lockStored(ctx, tx, batch, func(c Change) bool { return c.Before != nil })
	if err != nil {
		return err
	}
	writes := make([]catalog.Change, len(batch))
	for n, c := range batch {
		writes[n] = c.Change
		if c.Before == nil {
			continue
		}
		current := stored[c.After.ID]
		if current == nil {
			return errStale
		}
		if current.Version != c.Before.Version {
			var ok bool
			if writes[n], ok = withCurrentStock(c.Change, current); !ok {
				return errStale
			}
		}
	}
	return catalog.Write(ctx, tx, writes)
}

// withCurrentStock updates a change for a product that has changed since the
// preview. That is ok only if all that changed is stock that the import leaves
// alone. Without it, a busy shop could never apply an import.
func withCurrentStock(c catalog.Change, current *product.Product) (updated catalog.Change, ok bool) {
	before, after := c.Before.Clone(), c.After.Clone()
	for _, v := range current.Variants {
		old, wanted := before.Variant(v), after.Variant(v)
		if old != nil && wanted != nil && sameStock(old.Stock, wanted.Stock) {
			old.Stock = v.Stock
			wanted.Stock = v.Stock
		}
	}
	return catalog.Change{Before: current, After: after}, before.Equal(*current)
}

func sameStock(a, b *int32) bool {
	if a == nil || b == nil {
		return a == b
	}
	return *a == *b
}

func (i Import) auditState() audit.State {
	return audit.State{
		"file":    i.FileName,
		"created": strconv.Itoa(int(i.Created)),
		"updated": strconv.Itoa(int(i.Updated)),
	}
}

// previewAgain reads the file against the products as they are now. An import
// that nobody previews is then applied without asking, unless that keeps failing.
func (r *run) previewAgain(ctx context.Context) error {
	const lastAutomaticRevision = 10
	_, err := command(ctx, r.actor, r.job.ImportID, func(tx *db.Tx, i Import) error {
		if i.Revision != r.job.Revision {
			return errSuperseded
		}
		i.DryRun = i.DryRun || i.Revision > lastAutomaticRevision
		i.Notice = "Some of these products changed after the preview was made, so nothing was applied. " +
			"This is a new preview: check it, then apply it."
		return queue(ctx, tx, i, Reading)
	})
	return err
}

package bulk

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/bulk/feed"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// undo reverses the import value by value, and keeps whatever has been changed since.
func (r *run) undo(ctx context.Context, tx *db.Tx, i Import) error {
	var kept int
	frees := func(c Change) bool { return !counts(c.Before) }
	err := r.eachBatch(ctx, tx, i, frees, func(batch []Change) error {
		stored, err := lockStored(ctx, tx, batch, func(Change) bool { return true })
		if err != nil {
			return err
		}
		holders, err := oldHandles(ctx, tx, batch)
		if err != nil {
			return err
		}
		sold, err := soldVariants(ctx, tx, batch)
		if err != nil {
			return err
		}
		var writes []catalog.Change
		var deletes []uuid.UUID
		notes := store.RecordKeptParams{ImportID: i.ID}
		for _, c := range batch {
			now := stored[c.After.ID]
			restored, note := revert(c, now, holders, sold, r.actor.Currency)
			switch {
			case now == nil:
			case restored == nil:
				deletes = append(deletes, now.ID)
			case !restored.Equal(*now):
				writes = append(writes, catalog.Change{Before: now, After: *restored})
			}
			if note != "" {
				notes.Positions, notes.Reasons = append(notes.Positions, c.Position), append(notes.Reasons, note)
			}
		}
		kept += len(notes.Positions)
		if err := tx.DeleteProducts(ctx, deletes); err != nil {
			return err
		}
		if err := catalog.Write(ctx, tx, writes); err != nil {
			return err
		}
		return tx.RecordKept(ctx, notes)
	})
	if err != nil {
		return err
	}
	if _, err := tx.RecordUndone(ctx, store.RecordUndoneParams{ID: i.ID, Revision: i.Revision, Kept: int32(kept)}); err != nil {
		return overtaken(err)
	}
	return r.actor.Audit(ctx, tx, audit.Entry{Action: audit.ImportUndone, Before: i.state()})
}

// oldHandles finds who now has the handles that the import changed.
func oldHandles(ctx context.Context, tx *db.Tx, batch []Change) (map[string][]uuid.UUID, error) {
	var handles []string
	for _, c := range batch {
		if c.Before != nil && c.Before.Handle != c.After.Handle {
			handles = append(handles, c.Before.Handle)
		}
	}
	return shop{tx}.Find(ctx, feed.ByHandle, handles)
}

// soldVariants finds those that have been ordered, of the products that the import added any to.
func soldVariants(ctx context.Context, tx *db.Tx, batch []Change) (map[uuid.UUID]bool, error) {
	var products []uuid.UUID
	for _, c := range batch {
		if c.Before == nil || slices.ContainsFunc(c.After.Variants, func(v product.Variant) bool { return c.Before.Variant(v) == nil }) {
			products = append(products, c.After.ID)
		}
	}
	ids, err := tx.SoldVariants(ctx, products)
	sold := make(map[uuid.UUID]bool, len(ids))
	for _, id := range ids {
		sold[*id] = true
	}
	return sold, err
}

// revert is what the product should be once c is undone (nil for nothing), with
// a note when that is not what it was before c.
func revert(c Change, now *product.Product, holders map[string][]uuid.UUID, sold map[uuid.UUID]bool, currency money.Currency) (*product.Product, string) {
	switch {
	case now == nil && c.Before != nil:
		return nil, "It has been deleted since, and stays deleted."
	case now != nil && c.Before == nil && slices.ContainsFunc(now.Variants, func(v product.Variant) bool { return sold[v.ID] }):
		return now, "It was not removed, because it has been sold since."
	case now == nil, c.Before == nil && now.Equal(c.After):
		return nil, ""
	case c.Before == nil:
		return now, "It was not removed, because this has changed since: " + labels(product.Diff(c.After, *now, currency)) + "."
	}
	restored, clashes := product.Merge(c.After, *c.Before, *now, currency)
	for _, v := range now.Variants {
		if sold[v.ID] && restored.Variant(v) == nil {
			restored.Variants, clashes = append(restored.Variants, v), append(clashes, product.Difference{Field: "Sold variant", Variant: v.Name()})
		}
	}
	if restored.Handle != now.Handle && len(holders[restored.Handle]) > 0 {
		restored.Handle, clashes = now.Handle, append(clashes, product.Difference{Field: "Handle"})
	}
	switch {
	case len(restored.Validate()) > 0:
		return now, "It was left as it is, because the old values do not fit the changes made since."
	case len(clashes) > 0:
		return &restored, "Changed since, and kept: " + labels(clashes) + "."
	}
	return &restored, ""
}

func labels(diffs []product.Difference) string {
	names := make([]string, len(diffs))
	for i, d := range diffs {
		names[i] = d.Label()
	}
	if len(names) == 0 {
		return "Order of variants"
	}
	return text.Cut(strings.Join(slices.Compact(names), ", "), 500)
}

package bulk

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/bulk/match"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// undo reverses the import value by value, and keeps whatever has been changed since.
func (r *run) undo(ctx context.Context, tx *db.Tx, i Import) error {
	undone := store.RecordUndoneParams{ID: i.ID, Revision: i.Revision}
	freesQuota := func(c Change) bool { return !usesQuota(c.Before) }
	err := r.eachBatch(ctx, tx, i, freesQuota, func(batch []Change) error {
		kept, err := undoBatch(ctx, tx, i.ID, batch, r.actor.Currency)
		undone.Kept += int32(kept)
		return err
	})
	if err != nil {
		return err
	}
	if _, err := tx.RecordUndone(ctx, undone); err != nil {
		return supersededIfMissing(err)
	}
	return r.actor.Audit(ctx, tx, audit.Entry{Action: audit.ImportUndone, Before: i.auditState()})
}

// undoBatch counts the products that it could not put back completely.
func undoBatch(ctx context.Context, tx *db.Tx, id uuid.UUID, batch []Change, currency money.Currency) (int, error) {
	stored, err := lockStored(ctx, tx, batch, anyChange)
	if err != nil {
		return 0, err
	}
	reverter := reverter{currency: currency}
	if reverter.takenHandles, err = oldHandles(ctx, tx, batch); err != nil {
		return 0, err
	}
	if reverter.sold, err = soldVariants(ctx, tx, batch); err != nil {
		return 0, err
	}
	var writes []catalog.Change
	var deletes []uuid.UUID
	kept := store.RecordKeptParams{ImportID: id}
	for _, c := range batch {
		current := stored[c.After.ID]
		restored, note := reverter.revert(c, current)
		switch {
		case current == nil:
		case restored == nil:
			deletes = append(deletes, current.ID)
		case !restored.Equal(*current):
			writes = append(writes, catalog.Change{Before: current, After: *restored})
		}
		if note != "" {
			kept.Positions = append(kept.Positions, c.Position)
			kept.Reasons = append(kept.Reasons, note)
		}
	}
	if err := tx.DeleteProducts(ctx, deletes); err != nil {
		return 0, err
	}
	if err := catalog.Write(ctx, tx, writes); err != nil {
		return 0, err
	}
	return len(kept.Positions), tx.RecordKept(ctx, kept)
}

// oldHandles finds the products that now have the handles that the import changed.
func oldHandles(ctx context.Context, tx *db.Tx, batch []Change) (match.Found, error) {
	var handles []string
	for _, c := range batch {
		if c.Before != nil && c.Before.Handle != c.After.Handle {
			handles = append(handles, c.Before.Handle)
		}
	}
	return shop{tx}.Find(ctx, match.ByHandle, handles)
}

// soldVariants finds the variants that have been ordered, in the products that the import added variants to.
func soldVariants(ctx context.Context, tx *db.Tx, batch []Change) (map[uuid.UUID]bool, error) {
	var products []uuid.UUID
	for _, c := range batch {
		isNew := func(v product.Variant) bool { return c.Before == nil || c.Before.Variant(v) == nil }
		if slices.ContainsFunc(c.After.Variants, isNew) {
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

// reverter knows what, besides the products themselves, can stand in the way of an undo.
type reverter struct {
	takenHandles match.Found
	sold         map[uuid.UUID]bool // by variant
	currency     money.Currency
}

// revert gives what the product should be once c is undone, or nil if it should
// not exist. The note says why, if that is not what it was before c.
func (r reverter) revert(c Change, current *product.Product) (restored *product.Product, note string) {
	switch {
	case current == nil && c.Before == nil:
		return nil, ""
	case current == nil:
		return nil, "It has been deleted since, and stays deleted."
	case c.Before == nil:
		return r.revertCreated(c, current)
	}
	return r.revertUpdated(c, current)
}

func (r reverter) revertCreated(c Change, current *product.Product) (*product.Product, string) {
	if slices.ContainsFunc(current.Variants, func(v product.Variant) bool { return r.sold[v.ID] }) {
		return current, "It was not removed, because it has been sold since."
	}
	if !current.Equal(c.After) {
		changed := labels(product.Diff(c.After, *current, r.currency))
		return current, "It was not removed, because this has changed since: " + changed + "."
	}
	return nil, ""
}

func (r reverter) revertUpdated(c Change, current *product.Product) (*product.Product, string) {
	restored, conflicts := product.Merge(c.After, *c.Before, *current, r.currency)
	for _, v := range current.Variants {
		if r.sold[v.ID] && restored.Variant(v) == nil {
			restored.Variants = append(restored.Variants, v)
			conflicts = append(conflicts, product.Difference{Field: "Sold variant", Variant: v.Name()})
		}
	}
	if restored.Handle != current.Handle && len(r.takenHandles[restored.Handle]) > 0 {
		restored.Handle = current.Handle
		conflicts = append(conflicts, product.Difference{Field: "Handle"})
	}
	switch {
	case len(restored.Validate()) > 0:
		return current, "It was left as it is, because the old values do not fit the changes made since."
	case len(conflicts) > 0:
		return &restored, "Changed since, and kept: " + labels(conflicts) + "."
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

// Package catalog is a seller's stored products: creating, changing, finding
// and removing them.
package catalog

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// ErrNotFound is also the answer for another seller's product.
var ErrNotFound = fault.New(fault.NotFound, "There is no such product. It may have been deleted.")

// ErrEdited refuses an edit that was made to an older version.
var ErrEdited = fault.New(fault.Conflict, "Someone else has changed this product since you opened it.")

// AnyVersion edits whichever version is stored.
const AnyVersion = 0

// Get reads one product.
func Get(ctx context.Context, actor access.Actor, id uuid.UUID) (p product.Product, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewProducts, func(tx *db.Tx) error {
		p, err = loadOne(ctx, tx, id)
		return err
	})
	return p, err
}

// Create stores a new product. It is active unless it says otherwise, and
// without a handle it gets the first free one made from its title.
func Create(ctx context.Context, actor access.Actor, p product.Product) (stored product.Product, err error) {
	p.Status = cmp.Or(p.Status, product.Active)
	err = actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		if err := checkArchiveFor(ctx, tx, p); err != nil {
			return err
		}
		stored, err = save(ctx, tx, nil, p)
		return err
	})
	return stored, err
}

// Update applies edit to the stored product, if that still has the given version.
func Update(
	ctx context.Context, actor access.Actor, id uuid.UUID, version int32, edit func(*product.Product) error,
) (stored product.Product, err error) {
	err = actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		before, err := lockVersion(ctx, tx, id, version)
		if err != nil {
			return err
		}
		after := before.Clone()
		if err := edit(&after); err != nil {
			return err
		}
		stored, err = save(ctx, tx, &before, after)
		return err
	})
	return stored, err
}

func lockVersion(ctx context.Context, tx *db.Tx, id uuid.UUID, version int32) (product.Product, error) {
	products, err := Lock(ctx, tx, []uuid.UUID{id})
	if err != nil {
		return product.Product{}, err
	}
	if len(products) == 0 {
		return product.Product{}, ErrNotFound
	}
	if version != AnyVersion && version != products[0].Version {
		return products[0], ErrEdited
	}
	return products[0], nil
}

func loadOne(ctx context.Context, tx *db.Tx, id uuid.UUID) (product.Product, error) {
	products, err := Load(ctx, tx, []uuid.UUID{id})
	if err != nil {
		return product.Product{}, err
	}
	if len(products) == 0 {
		return product.Product{}, ErrNotFound
	}
	return products[0], nil
}

func save(ctx context.Context, tx *db.Tx, before *product.Product, p product.Product) (product.Product, error) {
	p = withIDsFrom(before, p)
	p.Normalize()
	if before == nil || p.Handle != before.Handle { // a stored handle is in links, so it stays as it is
		p.Handle = text.VisibleSlug(p.Handle)
	}
	problems := fault.Fields{}
	AddFieldErrors(problems, p)
	if len(problems) > 0 {
		return p, problems.Err()
	}
	if p.Handle == "" {
		var err error
		if p.Handle, err = freeHandle(ctx, tx, p); err != nil {
			return p, err
		}
	}
	if before != nil && before.Equal(p) {
		return *before, nil
	}
	err := Write(ctx, tx, []Change{{Before: before, After: p}})
	if db.Violates(err, HandleConstraint) {
		taken := fault.New(fault.Conflict, "Another of your products has the handle %q.", p.Handle)
		taken.Fields = fault.Fields{
			"handle": "Another of your products has this handle. Change it, or leave it empty to get a free one.",
		}
		return p, taken
	} else if err != nil {
		return p, err
	}
	return loadOne(ctx, tx, p.ID)
}

// AddFieldErrors adds what is wrong with a normalized product to problems.
func AddFieldErrors(problems fault.Fields, p product.Product) {
	for _, fieldError := range p.Validate() {
		problems.Add(fieldError.Path(), fieldError.Message)
	}
}

// withIDsFrom gives p the ids that it may keep from before, and new ones
// elsewhere. No id that a request made up gets stored.
func withIDsFrom(before *product.Product, p product.Product) product.Product {
	if before == nil {
		before = &product.Product{}
	}
	p = p.Clone()
	p.ID = before.ID
	p.SourceID = before.SourceID
	used := make(map[uuid.UUID]bool)
	for i, v := range p.Variants {
		p.Variants[i].ID = uuid.Nil
		p.Variants[i].SourceID = ""
		if old := before.Variant(v); old != nil && !used[v.ID] {
			p.Variants[i].ID = old.ID
			p.Variants[i].SourceID = old.SourceID
			used[v.ID] = true
		}
	}
	p.AssignIDs()
	return p
}

// freeHandle tries the numbered handles for p's title, in ever larger batches, until one is free.
func freeHandle(ctx context.Context, tx *db.Tx, p product.Product) (string, error) {
	if err := tx.LockHandle(ctx, product.HandleFor(p.Title, 1)); err != nil {
		return "", err
	}
	for first, count := 1, 4; ; first, count = first+count, count*4 {
		choices := make([]string, count)
		for i := range choices {
			choices[i] = product.HandleFor(p.Title, first+i)
		}
		rows, err := tx.FindByHandle(ctx, choices)
		if err != nil {
			return "", err
		}
		taken := make(map[string]bool, len(rows))
		for _, row := range rows {
			taken[row.WantedValue] = row.ID != p.ID
		}
		if i := slices.IndexFunc(choices, func(handle string) bool { return !taken[handle] }); i >= 0 {
			return choices[i], nil
		}
	}
}

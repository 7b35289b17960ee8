package form

import (
	"context"
	"errors"
	"slices"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
)

// Conflict describes what someone else changed while the form was open.
type Conflict struct {
	// Theirs have been merged into the form.
	Theirs []product.Difference
	// Conflicting values were changed on both sides. Old is the stored value, and New the
	// form's, which it keeps.
	Conflicting []product.Difference
}

// Save stores the form as the product with the id, or as a new one for uuid.Nil.
// If someone else has saved first it stores nothing: the form becomes an edit
// of their version, with both sets of changes, to be reviewed and saved again.
func (f *Form) Save(ctx context.Context, actor access.Actor, id uuid.UUID) (product.Product, *Conflict, error) {
	problems := fault.Fields{}
	typed := f.Product(actor.Currency, problems)
	if len(problems) > 0 {
		return typed, nil, problems.Err()
	}
	if id == uuid.Nil {
		stored, err := catalog.Create(ctx, actor, typed)
		return stored, nil, err
	}
	stored, err := catalog.Update(ctx, actor, id, catalog.AnyVersion, func(p *product.Product) error {
		if p.Version != f.Base.Version {
			return catalog.ErrEdited
		}
		*p = typed
		return nil
	})
	if !errors.Is(err, catalog.ErrEdited) {
		return stored, nil, err
	}
	if stored, err = catalog.Get(ctx, actor, id); err != nil {
		return typed, nil, err
	}
	merged, conflicts := product.Merge(f.Base, stored, typed, actor.Currency)
	theirs := slices.DeleteFunc(product.Diff(f.Base, stored, actor.Currency), func(d product.Difference) bool {
		return slices.ContainsFunc(conflicts, func(conflict product.Difference) bool {
			return conflict.Label() == d.Label()
		})
	})
	for i, conflict := range conflicts {
		conflicts[i].Old = conflict.New
		conflicts[i].New = conflict.Old
	}
	*f = Of(merged, stored, actor.Currency)
	return typed, &Conflict{Theirs: theirs, Conflicting: conflicts}, catalog.ErrEdited
}

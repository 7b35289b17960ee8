package catalog

import (
	"context"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// CheckSelection refuses no products, or more than a page can have.
func CheckSelection(ids []uuid.UUID) error {
	if len(ids) == 0 || len(ids) > MaxPageSize {
		return fault.New(fault.Invalid, "Select from 1 to %d products first.", MaxPageSize)
	}
	return nil
}

// Selected reads those of the products that still exist.
func Selected(ctx context.Context, actor access.Actor, ids []uuid.UUID) (products []product.Product, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.EditProducts, func(tx *db.Tx) error {
		if err := CheckSelection(ids); err != nil {
			return err
		}
		if products, err = Load(ctx, tx, SortIDs(ids)); err == nil && len(products) == 0 {
			return ErrNotFound
		}
		return err
	})
	return products, err
}

func lockSelection(ctx context.Context, tx *db.Tx, ids []uuid.UUID) ([]product.Product, error) {
	if err := CheckSelection(ids); err != nil {
		return nil, err
	}
	products, err := Lock(ctx, tx, ids)
	if err == nil && len(products) == 0 {
		return nil, ErrNotFound
	}
	return products, err
}

// SetStatus gives all of the products the status, or none of them, and returns
// how many there were.
func SetStatus(ctx context.Context, actor access.Actor, ids []uuid.UUID, status product.Status) (n int, err error) {
	err = actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		products, err := lockSelection(ctx, tx, ids)
		if err != nil {
			return err
		}
		var changes []Change
		for _, before := range products {
			if before.Status == status {
				continue
			}
			after := before
			after.Status = status
			if fieldErrors := after.Validate(); len(fieldErrors) > 0 {
				return fault.New(fault.Invalid, "Nothing was changed, because of %q: %s",
					before.Title, fieldErrors[0].Message)
			}
			changes = append(changes, Change{Before: &before, After: after})
		}
		n = len(products)
		return Write(ctx, tx, changes)
	})
	return n, err
}

// Prefer says which products are to stay on sale while the shop is over its quota,
// or which are to go first. To make room, those that rank lowest are held.
func Prefer(ctx context.Context, actor access.Actor, ids []uuid.UUID, keep bool) error {
	return actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		if _, err := lockSelection(ctx, tx, ids); err != nil {
			return err
		}
		if err := tx.PreferProducts(ctx, store.PreferProductsParams{Ids: ids, Keep: keep}); err != nil {
			return err
		}
		return tx.ApplyHolds(ctx)
	})
}

// Delete removes the products permanently, and returns how many there were.
func Delete(ctx context.Context, actor access.Actor, ids []uuid.UUID) (n int, err error) {
	err = actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		products, err := lockSelection(ctx, tx, ids)
		if err != nil {
			return err
		}
		n = len(products)
		return remove(ctx, tx, actor, products)
	})
	return n, err
}

// DeleteVersion removes one product, if it still has the given version.
func DeleteVersion(ctx context.Context, actor access.Actor, id uuid.UUID, version int32) error {
	return actor.Do(ctx, access.EditProducts, func(tx *db.Tx) error {
		p, err := lockVersion(ctx, tx, id, version)
		if err != nil {
			return err
		}
		return remove(ctx, tx, actor, []product.Product{p})
	})
}

func remove(ctx context.Context, tx *db.Tx, actor access.Actor, products []product.Product) error {
	ids := make([]uuid.UUID, len(products))
	handles := make([]string, len(products))
	for i, p := range products {
		ids[i] = p.ID
		handles[i] = p.Handle
	}
	if err := tx.DeleteProducts(ctx, ids); err != nil {
		return err
	}
	listed := text.Cut(strings.Join(handles, ", "), audit.MaxReason)
	return actor.Audit(ctx, tx, audit.Entry{
		Action: audit.ProductsDeleted,
		Before: audit.State{"products": strconv.Itoa(len(ids)), "handles": listed},
	})
}

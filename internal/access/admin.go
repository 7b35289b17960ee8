package access

import (
	"context"

	"stratos/db"
	"stratos/internal/audit"
)

// Admin acts for the platform: someone in the console, an operator token or the command line.
type Admin struct {
	audit.By
	db *db.DB
}

// NewAdmin is for the code that has just established that by may be one.
func NewAdmin(d *db.DB, by audit.By) Admin { return Admin{By: by, db: d} }

// Do runs fn in a transaction as the platform.
func (a Admin) Do(ctx context.Context, fn func(*db.Tx) error) error {
	return Explain(a.db.Platform(ctx, fn))
}

// DoFor runs fn as one seller, for what the platform records on their behalf.
func (a Admin) DoFor(ctx context.Context, seller Entitlements, mode db.Mode, fn func(*db.Tx) error) error {
	return Explain(a.db.Seller(ctx, seller.SellerID, mode, fn))
}

// Find is FindEntitlements in a transaction of its own.
func (a Admin) Find(ctx context.Context, slug string) (shop Entitlements, err error) {
	err = a.Do(ctx, func(tx *db.Tx) error {
		shop, err = FindEntitlements(ctx, tx, slug)
		return err
	})
	return shop, err
}

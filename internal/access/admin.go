package access

import (
	"context"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/audit"
)

// Admin acts for the platform: someone in the console, an operator token or the command line.
type Admin struct {
	audit.By
	db   *db.DB
	turn db.Turn // zero unless the work is on one shop
}

// NewAdmin is for the code that has just established that by may be one.
func NewAdmin(d *db.DB, by audit.By) Admin { return Admin{By: by, db: d} }

// platformLane has what the platform does to one shop.
const platformLane db.Lane = "platform"

// For is the admin at work on one shop, and so within that shop's share of the connections.
func (a Admin) For(seller uuid.UUID) Admin {
	a.turn = db.Turn{Seller: seller, Lane: platformLane}
	return a
}

// Seller is the one that For named, or uuid.Nil.
func (a Admin) Seller() uuid.UUID { return a.turn.Seller }

// Do runs fn in a transaction as the platform.
func (a Admin) Do(ctx context.Context, fn func(*db.Tx) error) error {
	return Explain(a.db.PlatformIn(ctx, a.turn, fn))
}

// Read is Do for what changes nothing, and so need not queue behind a shop's writes.
func (a Admin) Read(ctx context.Context, fn func(*db.Tx) error) error {
	turn := db.Turn{Seller: a.turn.Seller, Lane: db.Reads}
	return Explain(a.db.PlatformIn(ctx, turn, fn))
}

// DoFor runs fn as one seller, for what the platform records on their behalf.
func (a Admin) DoFor(ctx context.Context, seller Entitlements, mode db.Mode, fn func(*db.Tx) error) error {
	turn := db.Turn{Seller: seller.SellerID, Lane: platformLane}
	return Explain(a.db.SellerIn(ctx, turn, mode, fn))
}

// Find is FindEntitlements in a transaction of its own.
func (a Admin) Find(ctx context.Context, slug string) (shop Entitlements, err error) {
	err = a.Read(ctx, func(tx *db.Tx) error {
		shop, err = FindEntitlements(ctx, tx, slug)
		return err
	})
	return shop, err
}

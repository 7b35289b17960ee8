package manager

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
)

// withSeller runs fn in an admin's transaction, with the seller who has the slug.
func withSeller(
	ctx context.Context, admin access.Admin, slug string, fn func(*db.Tx, access.Entitlements) error,
) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		return fn(tx, seller)
	})
}

// Open shows an admin a seller's thread.
func Open(
	ctx context.Context, admin access.Admin, slug string, before time.Time,
) (seller access.Entitlements, t Thread, err error) {
	err = withSeller(ctx, admin, slug, func(tx *db.Tx, found access.Entitlements) error {
		seller = found
		if t, err = readThread(ctx, tx, seller.SellerID, before); err != nil {
			return err
		}
		return t.markRead(ctx, tx, seller.SellerID, true)
	})
	return seller, t, err
}

// Reply sends a message to a seller who has the feature.
func Reply(ctx context.Context, admin access.Admin, slug string, draft Draft) error {
	return withSeller(ctx, admin, slug, func(tx *db.Tx, seller access.Entitlements) error {
		if !seller.Has(access.AccountManager) {
			return fault.New(fault.Conflict,
				"%s does not have an account manager on its tier, so it could not read this.", seller.Name)
		}
		self, err := tx.UserByEmail(ctx, admin.Name)
		if err != nil && !db.NoRows(err) {
			return err
		}
		notice, err := draft.add(ctx, tx, seller.SellerID, false, cmp.Or(self.Name, admin.Name))
		if notice == nil {
			return err
		}
		notice.Path = "/seller/account-manager"
		return mail.ToOwners(ctx, tx, seller.SellerID, *notice)
	})
}

// Assign makes an admin the seller's manager, or nobody for uuid.Nil.
func Assign(ctx context.Context, admin access.Admin, slug string, user uuid.UUID) error {
	return withSeller(ctx, admin, slug, func(tx *db.Tx, seller access.Entitlements) error {
		state := func() (audit.State, error) {
			m, err := find(ctx, tx, seller.SellerID)
			if m == nil {
				return audit.State{"manager": ""}, err
			}
			return audit.State{"manager": m.Email}, err
		}
		before, err := state()
		if err != nil {
			return err
		}
		if err := tx.UnassignManager(ctx, seller.SellerID); err != nil {
			return err
		}
		assigned, err := tx.AssignManager(ctx, store.AssignManagerParams{SellerID: seller.SellerID, UserID: user})
		if err != nil {
			return err
		}
		if assigned == 0 && user != uuid.Nil {
			return fault.Field("manager", "Choose one of the admins.")
		}
		after, err := state()
		if err != nil || before["manager"] == after["manager"] {
			return err
		}
		return audit.Record(ctx, tx, audit.Entry{
			SellerID: &seller.SellerID,
			By:       admin.By,
			Action:   audit.ManagerAssigned,
			Before:   before,
			After:    after,
		})
	})
}

// Inbox is the console's view of all threads, unread ones first.
type Inbox struct {
	Threads   []store.ThreadsRow
	Unmanaged []access.Entitlements // who have the feature and no manager
}

// ReadInbox reads the threads, and the sellers who wait for a manager.
func ReadInbox(ctx context.Context, admin access.Admin) (inbox Inbox, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		if inbox.Threads, err = tx.Threads(ctx); err != nil {
			return err
		}
		rows, err := tx.SellersWithoutManager(ctx)
		for _, row := range rows {
			inbox.Unmanaged = append(inbox.Unmanaged, access.NewEntitlements(row))
		}
		return err
	})
	return inbox, err
}

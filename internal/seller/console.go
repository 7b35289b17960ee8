package seller

import (
	"context"
	"strconv"
	"time"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// PageSize is the page size of the console's list.
const PageSize = 50

// Search narrows the console's list. The tags name the URL's parameters.
type Search struct {
	Text  string `query:"q"` // in the name, the slug or a member's e-mail address
	Tier  string `query:"tier"`
	After string `query:"after"` // the last slug of the page before
}

// Listed is one row of the console's list.
type Listed struct {
	access.Entitlements
	Owner     string
	Products  int64
	Requested bool // has an upgrade request pending
	CreatedAt time.Time
}

// Page is a part of the list, in order of slug.
type Page struct {
	Sellers []Listed
	Next    string // the After of the next page; empty on the last
	Tiers   tier.Tiers
}

// List finds sellers for the console.
func List(ctx context.Context, admin access.Admin, filter Search, pageSize int) (page Page, err error) {
	params := store.ListSellersParams{
		AfterSlug: text.Line(filter.After),
		Tier:      text.Line(filter.Tier),
		PageSize:  int32(pageSize + 1),
	}
	if words := text.Line(filter.Text); words != "" {
		params.Pattern = search.Pattern(words)
		// Any other pattern could match no slug, and would keep the index from being used.
		if slug := text.Slug(words); validSlug.MatchString(slug) {
			params.SlugPattern = db.Containing(slug)
		}
	}
	err = admin.Do(ctx, func(tx *db.Tx) error {
		rows, err := tx.ListSellers(ctx, params)
		if err != nil {
			return err
		}
		if len(rows) > pageSize {
			page.Next = rows[pageSize-1].Entitlement.Slug
			rows = rows[:pageSize]
		}
		for _, row := range rows {
			page.Sellers = append(page.Sellers, Listed{
				Entitlements: access.NewEntitlements(row.Entitlement),
				Owner:        row.Owner,
				Products:     row.Products,
				Requested:    row.Requested,
				CreatedAt:    row.CreatedAt,
			})
		}
		page.Tiers, err = tier.ReadTiers(ctx, tx)
		return err
	})
	return page, err
}

// Profile is the console's page on one seller.
type Profile struct {
	billing.Overview
	ContactEmail string
	DirectTier   string // that the marketplace gives direct sellers, unless the admin chooses another
	History      audit.Page
}

// ReadProfile reads a profile, with the history from before an entry's id, or the
// newest for 0.
func ReadProfile(ctx context.Context, admin access.Admin, slug string, before int64) (p Profile, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		shop, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		row, err := tx.Seller(ctx, shop.SellerID)
		if err != nil {
			return err
		}
		p.ContactEmail = row.ContactEmail
		if p.Overview, err = billing.ReadOverview(ctx, tx, shop); err != nil {
			return err
		}
		if p.DirectTier, err = tx.DirectTier(ctx); err != nil {
			return err
		}
		p.History, err = audit.OfSeller(ctx, tx, shop.SellerID, before)
		return err
	})
	return p, err
}

// SetSuspended closes a shop to its members, its keys and buyers, or opens it again. Nothing is deleted.
// To suspend a shop that pays by card, the admin must say what becomes of the charging.
func SetSuspended(
	ctx context.Context, admin access.Admin, slug string, suspended bool, reason string, charging billing.Charging,
) error {
	reason, err := audit.CleanReason("reason", reason)
	if err != nil {
		return err
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		n, err := tx.SetSuspended(ctx, store.SetSuspendedParams{ID: seller.SellerID, Suspended: suspended})
		if err != nil || n == 0 {
			return err
		}
		action := audit.SellerRestored
		if suspended {
			action = audit.SellerSuspended
			if err := billing.OnSuspension(ctx, tx, admin.By, slug, charging); err != nil {
				return err
			}
		}
		return audit.Record(ctx, tx, audit.Entry{
			SellerID: &seller.SellerID,
			By:       admin.By,
			Reason:   reason,
			Action:   action,
			Before:   audit.State{"suspended": strconv.FormatBool(!suspended)},
			After:    audit.State{"suspended": strconv.FormatBool(suspended)},
		})
	})
}

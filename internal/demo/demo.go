// Package demo fills an empty database with made-up shops. Those that one can sign in to
// are made through the same operations that people use.
package demo

import (
	"context"
	"errors"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/branding"
	"stratos/internal/catalog/product"
	"stratos/internal/seller"
	"stratos/internal/support/calendar"
	"stratos/internal/support/text"
)

// Password opens every account of the demo.
const Password = "stratos-demo"

// Account is one way into the demo.
type Account struct{ Name, Kind, Email string }

var admin = Account{"Marketplace console", "Admin", "admin@example.com"}

// Accounts lists the sellers from the lowest tier up, then the admin.
func Accounts() (accounts []Account) {
	for _, s := range shops {
		accounts = append(accounts, s.Account)
	}
	return append(accounts, admin)
}

// ErrRealData refuses to put accounts with a known password beside real ones.
var ErrRealData = errors.New("this database holds real accounts, so the demo will not touch it: " +
	"unset DATABASE_URL and STRATOS_DATA_DIR to give the demo a directory of its own")

// Prepare marks the database as the demo's, and adds whichever of the demo's
// accounts it lacks. What people changed in an earlier run stays.
func Prepare(ctx context.Context, d *db.DB) error {
	err := d.Platform(ctx, func(tx *db.Tx) error {
		if _, err := tx.MarkAsDemo(ctx); err != nil {
			return err
		}
		installation, err := tx.Installation(ctx)
		if err == nil && !installation.Demo {
			return ErrRealData
		}
		return err
	})
	if err != nil {
		return err
	}
	operator := access.NewAdmin(d, audit.By{Name: "demo set-up"})
	err = account.CreateAdmin(ctx, operator, admin.Email, Password)
	if err != nil && !errors.Is(err, account.ErrEmailTaken) {
		return err
	}
	if err := addMarketplace(ctx, operator); err != nil {
		return err
	}
	for _, s := range shops {
		if err := s.open(ctx, d, operator); err != nil && !errors.Is(err, account.ErrEmailTaken) {
			return err
		}
	}
	return nil
}

type shop struct {
	Account
	currency, timezone, country string
	ordersADay                  float64
	// setTier gives the shop its tier.
	setTier  func(ctx context.Context, operator access.Admin, owner access.Actor) error
	branding branding.Branding
	products []sample
}

func (s shop) open(ctx context.Context, d *db.DB, operator access.Admin) error {
	settings := seller.Settings{
		Name:         s.Name,
		Slug:         text.Slug(s.Name),
		Currency:     s.currency,
		Timezone:     s.timezone,
		ContactEmail: s.Email,
		HowToPay: "This is a demo, so there is nothing to pay. " +
			"A real shop would give its bank details or a payment link here.",
	}
	token, err := account.SignUp(ctx, d, account.Registration{Email: s.Email, Password: Password, Shop: settings})
	if err != nil {
		return err
	}
	who, err := account.Identify(ctx, d, token)
	if err != nil {
		return err
	}
	if err := s.setTier(ctx, operator, *who.Actor()); err != nil {
		return err
	}
	owner, err := access.LoadActor(ctx, d, who.Actor().SellerID, who.UserID)
	if err != nil {
		return err
	}
	var onSale []product.Product
	for _, g := range s.products {
		p, err := g.create(ctx, owner)
		if err != nil {
			return err
		}
		if p.Status == product.Active {
			onSale = append(onSale, p)
		}
	}
	if err := seller.UpdateSettings(ctx, owner, settings); err != nil {
		return err
	}
	if err := s.addHistory(ctx, operator, owner, onSale); err != nil {
		return err
	}
	if err := s.useFeatures(ctx, d, owner, onSale); err != nil {
		return err
	}
	if err := s.addPeople(ctx, operator, owner); err != nil {
		return err
	}
	return account.SignOut(ctx, who)
}

func staysFree(context.Context, access.Admin, access.Actor) error { return nil }

// subscribes is open-ended for 0 months.
func subscribes(tier string, months int, reason string) func(context.Context, access.Admin, access.Actor) error {
	return func(ctx context.Context, operator access.Admin, owner access.Actor) error {
		change := billing.Change{Tier: tier, Reason: reason}
		if months > 0 {
			lastDay := time.Now().AddDate(0, months, 0).Format(time.DateOnly)
			change.ExpiresAt, _ = calendar.EndOfDay(owner.Zone, "", lastDay)
		}
		_, err := billing.SetTier(ctx, operator, owner.Slug, change)
		return err
	}
}

func isDirect(ctx context.Context, operator access.Admin, owner access.Actor) error {
	return billing.SetDirect(ctx, operator, owner.Slug, billing.DirectMark{
		Direct: true,
		Reason: "The marketplace's own shop",
	})
}

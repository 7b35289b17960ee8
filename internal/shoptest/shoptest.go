// Package shoptest sets up data for tests, through the operations that people use.
package shoptest

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/analytics/traffic"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/jobs"
	"stratos/internal/seller"
	"stratos/internal/support/mail"
	"stratos/internal/support/money"
)

// Password opens every account made here.
const Password = "correct horse battery"

// Market is a database of one test's own.
type Market struct {
	*dbtest.Database
	Admin   access.Admin
	Traffic traffic.Counter
	Mail    *mail.Sender // for RunJobs
	// SyncCards is for RunJobs too. The package cardtest sets it.
	SyncCards func(context.Context, billing.CardSyncJob) error
	t         testing.TB
}

// New makes an empty market.
func New(t testing.TB) *Market {
	t.Helper()
	return On(t, dbtest.New(t))
}

// On makes a market in a database that has been migrated.
func On(t testing.TB, d *dbtest.Database) *Market {
	account.UseCheapHashes()
	return &Market{Database: d, Admin: access.NewAdmin(d.DB, audit.CommandLine), t: t}
}

// RunJobs works on jobs until the test ends.
func (m *Market) RunJobs() *Market {
	m.t.Helper()
	stop, err := jobs.Start(m.t.Context(), jobs.Config{
		DB:        m.DB,
		Traffic:   &m.Traffic,
		Mail:      m.Mail,
		SyncCards: m.SyncCards,
		Log:       slog.New(slog.DiscardHandler),
	})
	Check(m.t, err)
	m.t.Cleanup(stop)
	return m
}

// Shop signs up SLUG@example.com as the owner of a shop on the tier.
func (m *Market) Shop(slug, tier string) access.Actor {
	m.t.Helper()
	token, err := account.SignUp(m.t.Context(), m.DB, account.Registration{
		Shop: seller.Settings{Name: "Shop " + slug, Slug: slug}, Email: slug + "@example.com", Password: Password,
	})
	Check(m.t, err)
	who, err := account.Identify(m.t.Context(), m.DB, token)
	Check(m.t, err)
	return m.SetTier(*who.Actor(), billing.Change{Tier: tier})
}

// Join adds SLUG-ROLE@example.com to the owner's shop, and returns that address.
func (m *Market) Join(owner access.Actor, role access.Role) string {
	m.t.Helper()
	email := owner.Slug + "-" + string(role) + "@example.com"
	m.Exec(m.t, `WITH added AS (INSERT INTO users (email, password_hash)
			SELECT $1, password_hash FROM users WHERE id = $2 RETURNING id)
		INSERT INTO members (seller_id, user_id, role) SELECT $3, id, $4 FROM added`,
		email, owner.UserID, owner.SellerID, role)
	return email
}

// SetTier returns the actor as their next request would find them.
func (m *Market) SetTier(actor access.Actor, change billing.Change) access.Actor {
	m.t.Helper()
	_, err := billing.SetTier(m.t.Context(), m.Admin, actor.Slug, change)
	Check(m.t, err)
	return m.Again(actor)
}

// Again is the actor as their next request would find them.
func (m *Market) Again(actor access.Actor) access.Actor {
	m.t.Helper()
	actor, err := access.LoadActor(m.t.Context(), m.DB, actor.SellerID, actor.UserID)
	Check(m.t, err)
	return actor
}

// Used reads one of the actor's counters.
func (m *Market) Used(actor access.Actor, quota access.Quota) int64 {
	m.t.Helper()
	meters, err := access.Usage(m.t.Context(), actor)
	Check(m.t, err)
	return meters[quota].Used
}

// Simple is a product with one variant.
func Simple(title string, price money.Amount) product.Product {
	return product.Product{Title: title, Variants: []product.Variant{{Price: &price}}}
}

// Create stores a product.
func (m *Market) Create(actor access.Actor, p product.Product) product.Product {
	m.t.Helper()
	p, err := catalog.Create(m.t.Context(), actor, p)
	Check(m.t, err)
	return p
}

// Edit changes a product.
func (m *Market) Edit(actor access.Actor, p product.Product, edit func(*product.Product)) product.Product {
	m.t.Helper()
	p, err := catalog.Update(m.t.Context(), actor, p.ID, catalog.AnyVersion, func(p *product.Product) error {
		edit(p)
		return nil
	})
	Check(m.t, err)
	return p
}

// Products reads all of the actor's products, oldest first.
func (m *Market) Products(actor access.Actor) (all []product.Product) {
	m.t.Helper()
	for cursor := ""; ; {
		page, next, err := catalog.Products(m.t.Context(), actor, catalog.Filter{}, cursor, catalog.MaxPageSize)
		Check(m.t, err)
		all = append(all, page...)
		cursor = next
		if cursor == "" {
			return all
		}
	}
}

// Import uploads a file and waits for the outcome. Jobs must be running.
func (m *Market) Import(actor access.Actor, file string, upload bulk.Upload) bulk.Import {
	m.t.Helper()
	upload.Body = strings.NewReader(file)
	return m.Settled(actor)(bulk.Start(m.t.Context(), actor, upload))
}

// Settled takes the result of a command, and waits until the import stops working.
func (m *Market) Settled(actor access.Actor) func(bulk.Import, error) bulk.Import {
	return func(i bulk.Import, err error) bulk.Import {
		m.t.Helper()
		Check(m.t, err)
		Eventually(m.t, "the import stops working", func() bool {
			i, err = bulk.Get(m.t.Context(), actor, i.ID)
			Check(m.t, err)
			return !i.Working()
		})
		return i
	}
}

package access

import (
	"context"
	"encoding/json"
	"slices"
	"time"
	_ "time/tzdata" // shops' zones must load on machines that have none

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Source is why a seller has their tier.
type Source string

// A direct seller is on Scale whatever their subscription says.
const (
	FromDefault      Source = "default"
	FromSubscription Source = "subscription"
	FromDirect       Source = "direct"
)

// Entitlements is a seller and their tier, as the database worked it out just now.
// It must not outlive the request or job that read it.
type Entitlements struct {
	SellerID  uuid.UUID
	Slug      string
	Name      string
	Currency  money.Currency
	Zone      *time.Location
	Suspended bool

	Tier      string
	TierName  string
	Level     int32
	Source    Source
	Trial     bool
	ExpiresAt *time.Time
	Features  []Feature

	unlocks map[Feature]TierRef
}

// TierRef names a tier.
type TierRef struct{ Key, Name string }

// Unlock is the cheapest tier that would give the seller f. It is empty when
// they have f, or no tier has.
func (s Entitlements) Unlock(f Feature) TierRef {
	if s.Has(f) {
		return TierRef{}
	}
	return s.unlocks[f]
}

// NewEntitlements reads a row of the standings view.
func NewEntitlements(row store.Standing) Entitlements {
	var unlocks map[Feature]TierRef
	_ = json.Unmarshal(row.Unlocks, &unlocks) // the view makes it, and without it a lock only names no tier
	return Entitlements{
		SellerID: row.ID, Slug: row.Slug, Name: row.Name, Currency: money.Currency(row.Currency), Zone: calendar.Zone(row.Timezone),
		Suspended: row.Suspended, Tier: row.Tier, TierName: row.TierName, Level: row.Level, Source: Source(row.Source),
		Trial: row.Trial, ExpiresAt: row.ExpiresAt, Features: text.Convert[Feature](row.Features), unlocks: unlocks,
	}
}

// FindEntitlements looks a seller up for the platform.
func FindEntitlements(ctx context.Context, tx *db.Tx, slug string) (Entitlements, error) {
	row, err := tx.StandingBySlug(ctx, slugOrID(slug))
	if db.NoRows(err) {
		return Entitlements{}, noSuchSeller(slug)
	}
	return NewEntitlements(row), err
}

// Find is FindEntitlements in a transaction of its own.
func (a Admin) Find(ctx context.Context, slug string) (standing Entitlements, err error) {
	err = a.Do(ctx, func(tx *db.Tx) error {
		standing, err = FindEntitlements(ctx, tx, slug)
		return err
	})
	return standing, err
}

// slugOrID lets a seller be named by either. No slug looks like an id.
func slugOrID(name string) store.StandingBySlugParams {
	if id, err := uuid.Parse(name); err == nil {
		return store.StandingBySlugParams{ID: id}
	}
	return store.StandingBySlugParams{Slug: text.Line(name)}
}

func noSuchSeller(slug string) error {
	return fault.New(fault.NotFound, "No seller has the slug %q.", slug)
}

// Has reports whether the seller's tier includes f.
func (s Entitlements) Has(f Feature) bool { return slices.Contains(s.Features, f) }

// LockSeller makes changes to one seller's plan take turns.
func LockSeller(ctx context.Context, tx *db.Tx, slug string) (store.LockSellerRow, error) {
	seller, err := tx.LockSeller(ctx, store.LockSellerParams(slugOrID(slug)))
	if db.NoRows(err) {
		return seller, noSuchSeller(slug)
	}
	return seller, err
}

package access

import (
	"context"
	"encoding/json"
	"slices"
	"time"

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

// A direct seller has the tier that they were given, whatever their subscription says.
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
	Version   int32 // of the tier
	Source    Source
	Trial     bool
	ExpiresAt *time.Time
	Features  []Feature
	// GraceEndsAt is set while a card's payment is overdue, and may have passed.
	GraceEndsAt *time.Time

	upgrades []Upgrade // cheapest first
}

// Upgrade is a higher tier, with the features that the seller would have on it.
type Upgrade struct {
	Key      string
	Name     string
	Features []Feature
}

// NewEntitlements reads a row of the view entitlements.
func NewEntitlements(row store.Entitlement) Entitlements {
	var upgrades []Upgrade
	_ = json.Unmarshal(row.Upgrades, &upgrades) // the view makes it, and without it a lock only names no tier
	return Entitlements{
		SellerID:    row.ID,
		Slug:        row.Slug,
		Name:        row.Name,
		Currency:    money.Currency(row.Currency),
		Zone:        calendar.Zone(row.Timezone),
		Suspended:   row.Suspended,
		Tier:        row.Tier,
		TierName:    row.TierName,
		Level:       row.Level,
		Version:     row.Version,
		Source:      Source(row.Source),
		Trial:       row.Trial,
		ExpiresAt:   row.ExpiresAt,
		Features:    text.Convert[Feature](row.Features),
		GraceEndsAt: row.GraceEndsAt,
		upgrades:    upgrades,
	}
}

// Has reports whether the seller has f.
func (e Entitlements) Has(f Feature) bool { return slices.Contains(e.Features, f) }

// Unlock is the cheapest higher tier that would give the seller f. It is empty
// when they have f, or when no tier that they can choose would give it.
func (e Entitlements) Unlock(f Feature) Upgrade {
	if e.Has(f) {
		return Upgrade{}
	}
	for _, upgrade := range e.upgrades {
		if slices.Contains(upgrade.Features, f) {
			return upgrade
		}
	}
	return Upgrade{}
}

// FindEntitlements looks a seller up by id, or by a slug that they have or had.
func FindEntitlements(ctx context.Context, tx *db.Tx, slug string) (Entitlements, error) {
	row, err := tx.FindEntitlements(ctx, slugOrID(slug))
	if db.NoRows(err) {
		return Entitlements{}, noSuchSeller(slug)
	}
	return NewEntitlements(row), err
}

// LockSeller makes changes to one seller's plan take turns, and gives the seller's id.
func LockSeller(ctx context.Context, tx *db.Tx, slug string) (uuid.UUID, error) {
	id, err := tx.LockSeller(ctx, store.LockSellerParams(slugOrID(slug)))
	if db.NoRows(err) {
		return id, noSuchSeller(slug)
	}
	return id, err
}

// slugOrID lets a seller be named by either. No slug looks like an id.
func slugOrID(name string) store.FindEntitlementsParams {
	if id, err := uuid.Parse(name); err == nil {
		return store.FindEntitlementsParams{ID: id}
	}
	return store.FindEntitlementsParams{Slug: text.Line(name)}
}

func noSuchSeller(slug string) error {
	return fault.New(fault.NotFound, "No seller has the slug %q.", slug)
}

package plan

import (
	"context"
	"encoding/json"
	"slices"
	"sync"
	"time"
	_ "time/tzdata" // shops' zones must load on machines that have none

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/fault"
	"stratos/internal/money"
	"stratos/internal/text"
)

// Source is why a seller has their tier.
type Source string

// A direct seller is on Scale whatever their subscription says.
const (
	FromDefault      Source = "default"
	FromSubscription Source = "subscription"
	FromDirect       Source = "direct"
)

// Standing is a seller and their tier, as the database worked it out just now.
// It must not outlive the request or job that read it.
type Standing struct {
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
func (s Standing) Unlock(f Feature) TierRef {
	if s.Has(f) {
		return TierRef{}
	}
	return s.unlocks[f]
}

// NewStanding reads a row of the standings view.
func NewStanding(row store.Standing) Standing {
	var unlocks map[Feature]TierRef
	_ = json.Unmarshal(row.Unlocks, &unlocks) // the view makes it, and without it a lock only names no tier
	return Standing{
		SellerID: row.ID, Slug: row.Slug, Name: row.Name, Currency: money.Currency(row.Currency), Zone: zone(row.Timezone),
		Suspended: row.Suspended, Tier: row.Tier, TierName: row.TierName, Level: row.Level, Source: Source(row.Source),
		Trial: row.Trial, ExpiresAt: row.ExpiresAt, Features: text.Convert[Feature](row.Features), unlocks: unlocks,
	}
}

// FindStanding looks a seller up for the platform.
func FindStanding(ctx context.Context, tx *db.Tx, slug string) (Standing, error) {
	row, err := tx.StandingBySlug(ctx, slugOrID(slug))
	if db.NoRows(err) {
		return Standing{}, noSuchSeller(slug)
	}
	return NewStanding(row), err
}

// Find is FindStanding in a transaction of its own.
func (a Admin) Find(ctx context.Context, slug string) (standing Standing, err error) {
	err = a.Do(ctx, func(tx *db.Tx) error {
		standing, err = FindStanding(ctx, tx, slug)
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
func (s Standing) Has(f Feature) bool { return slices.Contains(s.Features, f) }

// EndOfDay is the midnight that ends a date, written 2006-01-02, in the shop's
// time zone. It is nil for an empty date, and refuses the field for a wrong one.
func (s Standing) EndOfDay(field, date string) (*time.Time, error) {
	start, err := s.StartOfDay(field, date)
	if start == nil {
		return nil, err
	}
	return new(start.AddDate(0, 0, 1)), nil
}

// StartOfDay is the midnight that begins it.
func (s Standing) StartOfDay(field, date string) (*time.Time, error) {
	if date == "" {
		return nil, nil
	}
	day, err := time.ParseInLocation(time.DateOnly, date, s.Zone)
	if err != nil {
		return nil, fault.Field(field, "Write the date as year, month and day, such as 2030-01-31.")
	}
	return &day, nil
}

var zones sync.Map

func zone(name string) *time.Location {
	if cached, ok := zones.Load(name); ok {
		return cached.(*time.Location)
	}
	location, err := time.LoadLocation(name)
	if err != nil {
		location = time.UTC
	}
	zones.Store(name, location)
	return location
}

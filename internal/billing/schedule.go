package billing

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/tier"
)

// Schedule is which tier one seller has had, has and will have.
type Schedule struct {
	Now     time.Time // by the database's clock
	Tiers   tier.Tiers
	Periods Periods
	Card    *CardSubscription // nil unless the seller pays by card

	seller uuid.UUID
}

// ReadSchedule reads one within another operation.
func ReadSchedule(ctx context.Context, tx *db.Tx, seller uuid.UUID) (s Schedule, err error) {
	s.seller = seller
	if s.Now, err = tx.Clock(ctx); err != nil {
		return s, err
	}
	if s.Tiers, err = tier.ReadTiers(ctx, tx); err != nil {
		return s, err
	}
	if s.Card, err = readCard(ctx, tx, seller); err != nil {
		return s, err
	}
	s.Periods, err = readPeriods(ctx, tx, seller)
	return s, err
}

// LockSchedule reads one in order to change it. The clock is read under the lock,
// so that changes start in the order of their commits.
func LockSchedule(ctx context.Context, tx *db.Tx, slug string) (Schedule, error) {
	seller, err := access.LockSeller(ctx, tx, slug)
	if err != nil {
		return Schedule{}, err
	}
	return ReadSchedule(ctx, tx, seller)
}

// TierAt is the tier that the seller has at t, as the price list has it today.
func (s Schedule) TierAt(t time.Time) tier.Tier { return s.Tiers.Get(s.Periods.At(t).Tier) }

// IsDirect reports whether the seller is marked as direct.
func (s Schedule) IsDirect() bool { return s.Periods.Find(Direct, s.Now) != nil }

// Following is the tier that the seller gets when the present period ends.
// If that has no end, it is the tier that lies beneath any trial.
func (s Schedule) Following() tier.Tier {
	if end := s.Periods.nextChange(s.Now); end != nil {
		return s.TierAt(*end)
	}
	return s.Tiers.Get(s.Periods.Without(Trial).At(s.Now).Tier)
}

// Step is a moment at which the seller gets another tier.
type Step struct {
	At   time.Time
	Tier tier.Tier
}

// Upcoming lists the steps that are scheduled, in order.
func (s Schedule) Upcoming() (steps []Step) {
	last := s.TierAt(s.Now)
	for _, edge := range s.Periods.EdgesAfter(s.Now) {
		next := s.TierAt(edge)
		if next.Key != last.Key {
			steps = append(steps, Step{At: edge, Tier: next})
		}
		last = next
	}
	return steps
}

// Starts is when the shop is next to move to t, or nil.
func (s Schedule) Starts(t tier.Tier) *time.Time {
	for _, step := range s.Upcoming() {
		if step.Tier.Key == t.Key {
			return &step.At
		}
	}
	return nil
}

// CanRequest reports whether t is a step up that the owner can ask for: a listed tier that
// is higher than the shop's or, during a trial, than the one that follows it.
func (s Schedule) CanRequest(t tier.Tier) bool {
	if !t.Listed || s.IsDirect() {
		return false
	}
	onTrial := s.Periods.At(s.Now).Kind == Trial
	return t.Level > s.TierAt(s.Now).Level || onTrial && t.Level > s.Following().Level
}

package billing

import (
	"slices"
	"time"

	"stratos/db/store"
)

// Status is the state of a subscription period.
type Status string

// Only Active and Trialing give the period's tier.
const (
	Active    Status = "active"
	Trialing  Status = "trialing"
	PastDue   Status = "past_due"
	Cancelled Status = "cancelled"
	Expired   Status = "expired"
)

// Statuses lists every status.
var Statuses = []Status{Active, Trialing, PastDue, Cancelled, Expired}

// Period is a stretch of a seller's subscription, up to but not including
// ExpiresAt. A seller's periods never overlap.
type Period struct {
	Tier      string
	Status    Status
	StartsAt  time.Time
	ExpiresAt *time.Time // nil for open-ended

	// A trial remembers the paid period that it interrupted, so that a second
	// trial in its place interrupts the same one.
	pausedTier  *string
	pausedUntil *time.Time

	by         string // who set it
	ownerEnded bool   // it was open-ended, and the owner can take its end back
}

func newPeriods(rows []store.Subscription) []Period {
	periods := make([]Period, len(rows))
	for i, row := range rows {
		periods[i] = Period{row.Tier, Status(row.Status), row.StartsAt, row.ExpiresAt, row.PausedTier, row.PausedUntil, row.SetBy, row.OwnerEnded}
	}
	return periods
}

// Covers reports whether t is within p.
func (p Period) Covers(t time.Time) bool { return !p.StartsAt.After(t) && p.endsAfter(t) }

// Grants reports whether p gives its tier while it lasts.
func (p Period) Grants() bool { return p.Status == Active || p.Status == Trialing }

func (p Period) endsAfter(t time.Time) bool { return p.ExpiresAt == nil || p.ExpiresAt.After(t) }

// reschedule puts next into a seller's periods, which are in order. Time before
// next's start is never touched. What lay after it is dropped, except that
// whatever outlasts a trial goes on when the trial ends. A next with no tier
// only ends things: the trial if it is one, else everything. Its ownerEnded goes
// to the period that it cuts short.
func reschedule(periods []Period, next Period) []Period {
	var before, after []Period
	for _, p := range periods {
		if p.endsAfter(next.StartsAt) {
			rest := p
			if p.StartsAt.Before(next.StartsAt) {
				rest.StartsAt = next.StartsAt
			}
			after = append(after, rest)
			p.ExpiresAt, p.ownerEnded = &next.StartsAt, next.ownerEnded
		}
		if p.StartsAt.Before(next.StartsAt) {
			before = append(before, p)
		}
	}
	if next.ownerEnded = false; next.Tier == "" && next.Status == Trialing {
		return append(before, withoutTrial(after, next.StartsAt)...)
	}
	if next.Tier == "" {
		return before
	}
	if next.Status != Trialing {
		return append(before, next)
	}

	after = withoutTrial(after, next.StartsAt)
	if len(after) > 0 && after[0].Covers(next.StartsAt) && after[0].Status == Active {
		next.pausedTier, next.pausedUntil = &after[0].Tier, after[0].ExpiresAt
	}
	before = append(before, next)
	for _, p := range after {
		if next.ExpiresAt != nil && p.endsAfter(*next.ExpiresAt) {
			if p.StartsAt.Before(*next.ExpiresAt) {
				p.StartsAt = *next.ExpiresAt
			}
			before = append(before, p)
		}
	}
	return before
}

// withoutTrial takes a trial that is running at t out of periods, which start
// at t or later, and puts back the paid period that it interrupted.
func withoutTrial(periods []Period, t time.Time) []Period {
	if len(periods) == 0 || periods[0].Status != Trialing || !periods[0].Covers(t) {
		return periods
	}
	trial, rest := periods[0], periods[1:]
	if trial.pausedTier == nil {
		return rest
	}
	paid := Period{Tier: *trial.pausedTier, Status: Active, StartsAt: t, ExpiresAt: trial.pausedUntil, by: trial.by}
	if !paid.endsAfter(t) {
		return rest
	}
	if len(rest) > 0 && rest[0].Tier == paid.Tier && rest[0].Status == Active && sameEnd(rest[0].ExpiresAt, paid.ExpiresAt) {
		paid.by, paid.ownerEnded, rest = rest[0].by, rest[0].ownerEnded, rest[1:] // its resumption
	}
	if len(rest) > 0 && paid.endsAfter(rest[0].StartsAt) {
		paid.ExpiresAt = &rest[0].StartsAt
	}
	return append([]Period{paid}, rest...)
}

// prolong moves the end of the period that ends at from, at the cost of those that follow.
func prolong(periods []Period, from, to time.Time, by string) (updated []Period) {
	for _, p := range periods {
		switch {
		case sameEnd(p.ExpiresAt, &from):
			p.ExpiresAt, p.by = &to, by
		case p.StartsAt.Before(from):
		case !p.endsAfter(to):
			continue
		case p.StartsAt.Before(to):
			p.StartsAt = to
		}
		updated = append(updated, p)
	}
	return updated
}

// billedSince is the start of the last of the periods or, if that resumes one
// that trials interrupted, of that one. So a trial moves no renewal date.
func billedSince(periods []Period) time.Time {
	paid := periods[len(periods)-1]
	since, edge := paid.StartsAt, paid.StartsAt
	for _, p := range slices.Backward(periods[:len(periods)-1]) {
		switch interrupts := p.Status == Trialing && p.pausedTier != nil && *p.pausedTier == paid.Tier; {
		case !sameEnd(p.ExpiresAt, &edge):
			return since
		case interrupts:
		case p.Status == Active && p.Tier == paid.Tier && !edge.Equal(since):
			since = p.StartsAt
		default:
			return since
		}
		edge = p.StartsAt
	}
	return since
}

func sameEnd(a, b *time.Time) bool { return a == b || a != nil && b != nil && a.Equal(*b) }

// nextMonthly is the first monthly anniversary of start that is after now. In a
// month that is too short, it is the last day.
func nextMonthly(start, now time.Time) time.Time {
	for months := time.Month(1); ; months++ {
		lastDay := time.Date(start.Year(), start.Month()+months+1, 0, 0, 0, 0, 0, time.UTC).Day()
		next := time.Date(start.Year(), start.Month()+months, min(start.Day(), lastDay), start.Hour(), start.Minute(), 0, 0, start.Location())
		if next.After(now) {
			return next
		}
	}
}

// Package billing is how a seller comes by their tier: subscriptions, trials and
// upgrade requests, with the reminders and advice that go with them.
package billing

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db/store"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// Kind is whose record a period is. Each party writes periods of its own kind, so
// none can erase what another said. The SQL type period_kind says which kind wins.
type Kind = store.PeriodKind

// Every kind.
const (
	Direct       = store.PeriodKindDirect       // an admin's mark
	Trial        = store.PeriodKindTrial        // lies over the subscription without changing it
	OwnersChoice = store.PeriodKindChoice       // a cancellation or a move down, from a renewal on
	Subscription = store.PeriodKindSubscription // set by an admin or the operator API
	Card         = store.PeriodKindCard         // paid through Stripe
	Free         = store.PeriodKindFree         // lies beneath all others, and never ends
)

// Status is the state of a period.
type Status string

// Only Active, Trialing and Grace give the period's tier.
const (
	Active    Status = "active"
	Trialing  Status = "trialing"
	Grace     Status = "grace" // a card's payment has failed, and the tier lasts for some days more
	PastDue   Status = "past_due"
	Cancelled Status = "cancelled"
	Expired   Status = "expired"
)

// Statuses lists those that an admin or the operator API can set.
var Statuses = []Status{Active, Trialing, PastDue, Cancelled, Expired}

// Period is a tier from StartsAt up to but not including ExpiresAt. A seller's periods
// of one kind never overlap.
type Period struct {
	Kind      Kind
	Tier      string
	Version   int32 // that was agreed; an edit for everyone can bring a later one
	Status    Status
	StartsAt  time.Time
	ExpiresAt *time.Time // nil for open-ended
	Terms                // zero unless the period is paid for

	SetBy   string
	EndedBy string // empty when it runs out by itself
}

// Terms are how a period is paid for.
type Terms struct {
	SubscriptionID uuid.UUID // the same in all periods of one subscription
	Anchor         time.Time // renewals are whole intervals after it
	Interval       tier.Interval
	Price          money.Amount // for one interval, as agreed
	Currency       money.Currency
}

// Billed reports whether p belongs to a subscription.
func (p Period) Billed() bool { return p.SubscriptionID != uuid.Nil }

// Covers reports whether t is within p.
func (p Period) Covers(t time.Time) bool { return !p.StartsAt.After(t) && p.EndsAfter(t) }

// EndsAfter reports whether any of p is left at t.
func (p Period) EndsAfter(t time.Time) bool { return p.ExpiresAt == nil || p.ExpiresAt.After(t) }

// Gives reports whether p gives its tier while it lasts.
func (p Period) Gives() bool { return p.Status == Active || p.Status == Trialing || p.Status == Grace }

// Periods are one seller's, of all kinds. No method changes its receiver.
type Periods []Period

// At is the period that gives the seller their tier at t. The SQL function tier_at
// decides access; this is for planning changes and for describing them.
func (ps Periods) At(t time.Time) Period {
	for _, kind := range store.AllPeriodKindValues() {
		if p := ps.Find(kind, t); p != nil && p.Gives() {
			return *p
		}
	}
	return Period{}
}

// Find is the period of one kind that covers t, whatever its status, or nil.
func (ps Periods) Find(kind Kind, t time.Time) *Period {
	for _, p := range ps {
		if p.Kind == kind && p.Covers(t) {
			return &p
		}
	}
	return nil
}

// SubscriptionAt is the subscription that an admin or the operator API has set, as the
// owner's choices leave it at t. It is nil if there is none, or the owner has cancelled it.
func (ps Periods) SubscriptionAt(t time.Time) *Period {
	choice := ps.Find(OwnersChoice, t)
	if choice == nil {
		return ps.Find(Subscription, t)
	}
	if choice.Billed() {
		return choice
	}
	return nil
}

// Without leaves out some kinds.
func (ps Periods) Without(kinds ...Kind) Periods {
	return slices.DeleteFunc(slices.Clone(ps), func(p Period) bool { return slices.Contains(kinds, p.Kind) })
}

// Cut ends the periods of some kinds at t, and drops those that would start later.
func (ps Periods) Cut(t time.Time, by string, kinds ...Kind) (kept Periods) {
	for _, p := range ps {
		if slices.Contains(kinds, p.Kind) && p.EndsAfter(t) {
			if !p.StartsAt.Before(t) {
				continue
			}
			p.ExpiresAt = &t
			p.EndedBy = by
		}
		kept = append(kept, p)
	}
	return kept
}

// Put adds a period. Others of its kind keep only what lies before and after it.
func (ps Periods) Put(added Period) Periods {
	updated := append(ps.Cut(added.StartsAt, added.SetBy, added.Kind), added)
	if added.ExpiresAt == nil {
		return updated
	}
	for _, p := range ps {
		if p.Kind == added.Kind && p.EndsAfter(*added.ExpiresAt) {
			p.StartsAt = Later(p.StartsAt, *added.ExpiresAt)
			updated = append(updated, p)
		}
	}
	return updated
}

// Edges are the moments at which any period starts or ends, in order.
func (ps Periods) Edges() (edges []time.Time) {
	for _, p := range ps {
		edges = append(edges, p.StartsAt)
		if p.ExpiresAt != nil {
			edges = append(edges, *p.ExpiresAt)
		}
	}
	slices.SortFunc(edges, time.Time.Compare)
	return slices.CompactFunc(edges, time.Time.Equal)
}

// EdgesAfter are those that are later than t.
func (ps Periods) EdgesAfter(t time.Time) []time.Time {
	return slices.DeleteFunc(ps.Edges(), func(edge time.Time) bool { return !edge.After(t) })
}

// nextChange is when the period that gives the tier at t gives way to another, or nil.
func (ps Periods) nextChange(t time.Time) *time.Time {
	present := ps.At(t)
	for _, edge := range ps.EdgesAfter(t) {
		if !ps.At(edge).Is(present) {
			return &edge
		}
	}
	return nil
}

// Is reports whether the two are the same row, though its end may have moved.
func (p Period) Is(other Period) bool {
	return p.Kind == other.Kind && p.StartsAt.Equal(other.StartsAt)
}

// JustBefore is the last moment before t that PostgreSQL can tell from it.
func JustBefore(t time.Time) time.Time { return t.Add(-time.Microsecond) }

// Later is the later of two moments.
func Later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func sameEnd(a, b *time.Time) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Equal(*b)
}

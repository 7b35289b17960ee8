package billing

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// apply makes a change to a schedule that was locked, and gives the periods after it.
// A change that leaves everything as it is writes nothing.
func (s Schedule) apply(ctx context.Context, tx *db.Tx, by audit.By, change Change) (Periods, error) {
	if _, err := audit.CleanReason("reason", change.Reason); err != nil {
		return nil, err
	}
	updated, err := s.periodsAfter(ctx, tx, by, change)
	if err != nil {
		return nil, err
	}
	if updated, err = s.overCard(ctx, tx, by, change, updated); err != nil {
		return nil, err
	}
	start := change.start(s.Now)
	if sameFrom(start, s.Periods, updated) && firstCardChange(s.Now, s.Periods, updated) == nil {
		return s.Periods, nil
	}
	if err := s.closeCheckout(ctx, tx); err != nil {
		return nil, err
	}
	if err := s.Save(ctx, tx, Update{Periods: updated, From: start, By: by, Reason: change.Reason}); err != nil {
		return nil, err
	}
	if change.status() == Active && !start.After(s.Now) && !change.isOver(s.Now) {
		err = s.SettleRequest(ctx, tx, by, s.Tiers.Get(change.Tier))
	}
	return updated, err
}

// periodsAfter works out a change. A trial takes the place of any other trial. Anything else
// replaces all that is left from its start on: the subscription, a trial and the owner's choice.
func (s Schedule) periodsAfter(ctx context.Context, tx *db.Tx, by audit.By, change Change) (Periods, error) {
	wanted, err := change.check(s.Tiers, s.Now)
	if err != nil {
		return nil, err
	}
	next := Period{
		Tier:      wanted.Key,
		Version:   wanted.Version,
		Status:    change.status(),
		StartsAt:  change.start(s.Now),
		ExpiresAt: change.end(),
		SetBy:     by.Name,
	}
	if next.Status == Trialing {
		rest := s.Periods.Cut(next.StartsAt, by.Name, Trial)
		if change.isOver(s.Now) {
			return rest, nil
		}
		next.Kind = Trial
		return rest.Put(next), nil
	}

	rest := s.Periods.Cut(next.StartsAt, by.Name, Trial, OwnersChoice, Subscription)
	if change.isOver(s.Now) || !wanted.Paid() {
		return rest, nil
	}
	next.Kind = Subscription
	next.Version, next.Terms, err = s.agree(ctx, tx, wanted, change)
	return rest.Put(next), err
}

// agree works out the version and the terms of a paid period. A subscription that is running, or
// past due, goes on: it keeps its id and its anchor and, on the same tier, its version and price.
func (s Schedule) agree(ctx context.Context, tx *db.Tx, wanted tier.Tier, change Change) (int32, Terms, error) {
	start := change.start(s.Now)
	terms := Terms{SubscriptionID: uuid.New(), Interval: tier.Month}
	terms.Anchor = Later(cmp.Or(change.StartsAt, start), time.Unix(0, 0)).Truncate(time.Second)
	running := s.runningAt(start)
	if running != nil {
		terms = running.Terms
	}
	if change.Anchor != nil {
		terms.Anchor = change.Anchor.Truncate(time.Second)
	}
	interval := cmp.Or(change.Interval, terms.Interval)

	if running != nil && running.Tier == wanted.Key {
		if interval == running.Interval {
			return running.Version, terms, nil
		}
		agreed, err := tier.ReadVersionAt(ctx, tx, wanted.Key, running.Version, start)
		if err != nil {
			return 0, terms, err
		}
		if _, sold := agreed.PriceFor(interval); sold {
			wanted = agreed
		}
	}
	if _, sold := wanted.PriceFor(interval); !sold && change.Interval != "" {
		return 0, terms, fault.Field("interval", "%s has no yearly price. Give it one, or choose month.", wanted.Name)
	}
	return wanted.Version, terms.on(wanted, interval), nil
}

// on is the terms at t's price. They are monthly if t is not sold by the interval.
func (terms Terms) on(t tier.Tier, interval tier.Interval) Terms {
	if _, sold := t.PriceFor(interval); !sold {
		interval = tier.Month
	}
	terms.Interval = interval
	terms.Price, _ = t.PriceFor(interval)
	terms.Currency = t.Currency
	return terms
}

// runningAt is the period of the subscription that a change at t would continue, or nil.
func (s Schedule) runningAt(t time.Time) *Period {
	for _, moment := range []time.Time{t, JustBefore(t)} {
		p := s.Periods.SubscriptionAt(moment)
		if p != nil && p.Billed() && (p.Status == Active || p.Status == PastDue) {
			return p
		}
	}
	return nil
}

// sameFrom reports whether two sets of periods have the same trial and the same subscription from t on.
func sameFrom(t time.Time, a, b Periods) bool {
	moments := slices.Concat([]time.Time{t}, a.EdgesAfter(t), b.EdgesAfter(t))
	for _, at := range moments {
		if !sameDeal(a.Find(Trial, at), b.Find(Trial, at)) || !sameDeal(a.SubscriptionAt(at), b.SubscriptionAt(at)) {
			return false
		}
	}
	return true
}

func sameDeal(a, b *Period) bool {
	if a == nil || b == nil {
		return a == b
	}
	if a.Tier != b.Tier || a.Status != b.Status {
		return false
	}
	ended := a.Status == Cancelled || a.Status == Expired // so it is not billed again
	return ended || a.Interval == b.Interval && a.Anchor.Equal(b.Anchor)
}

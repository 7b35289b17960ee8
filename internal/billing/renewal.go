package billing

import (
	"time"
)

// RenewalAfter is the first renewal that is later than t: the anchor plus whole intervals,
// in UTC. Each is counted from the anchor, and in a month that is too short it falls on the
// last day. So an anchor of 31 January gives 28 February, and then 31 March.
func (terms Terms) RenewalAfter(t time.Time) time.Time {
	anchor := terms.Anchor.UTC()
	step := terms.Interval.Months()
	yearsPassed := max(0, t.UTC().Year()-anchor.Year()-1)
	for months := yearsPassed * 12; ; months += step {
		if renewal := addMonths(anchor, months); renewal.After(t) {
			return renewal
		}
	}
}

// addMonths is AddDate without its overflow into the month after.
func addMonths(t time.Time, months int) time.Time {
	moved := t.AddDate(0, months, 0)
	if moved.Day() != t.Day() {
		return moved.AddDate(0, 0, -moved.Day())
	}
	return moved
}

// Renewal is when the subscription is next due. It is nil when nothing renews:
// without a subscription, for one that is to end, and for a direct seller whose card is not charged.
func (s Schedule) Renewal() *time.Time {
	if s.Card != nil && s.Card.Renews() {
		return &s.Card.PeriodEnd
	}
	paid := s.Periods.SubscriptionAt(s.Now)
	if s.IsDirect() || paid == nil || !paid.Billed() || paid.Status != Active {
		return nil
	}
	last := s.lastSubscription()
	if last == nil || last.SubscriptionID != paid.SubscriptionID || last.Status != Active {
		return nil
	}
	return new(paid.RenewalAfter(s.Now))
}

// lastSubscription is what the subscription is once all that is scheduled has happened, or nil if it ends.
func (s Schedule) lastSubscription() *Period {
	edges := s.Periods.Edges()
	return s.Periods.SubscriptionAt(Later(s.Now, edges[len(edges)-1]))
}

package billing

import (
	"slices"
	"time"

	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// HasUntil is when the seller stops having t, or a higher tier, other than by card.
// It is nil if they do not have it now, or have it with no end.
func (s Schedule) HasUntil(t tier.Tier) *time.Time {
	others := s.Periods.Without(Card)
	has := func(at time.Time) bool { return s.Tiers.Get(others.At(at).Tier).Level >= t.Level }
	if !has(s.Now) {
		return nil
	}
	for _, edge := range others.EdgesAfter(s.Now) {
		if !has(edge) {
			return &edge
		}
	}
	return nil
}

// CanBuy reports whether the owner can start paying for t by card: a step up, or a tier that they
// have only until a date. An owner who pays by card already changes that subscription instead.
func (s Schedule) CanBuy(t tier.Tier, interval tier.Interval) bool {
	price, _ := t.PriceFor(interval)
	if price == 0 || !t.Listed || s.IsDirect() || s.Card != nil && !s.Card.Lapsed {
		return false
	}
	return s.CanRequest(t) || s.HasUntil(t) != nil
}

// CardSuperseded reports that an admin decides the seller's tier beyond the card's present period.
// The owner can then only stop paying.
func (s Schedule) CardSuperseded() bool {
	renewal := Later(s.Now, s.Card.PeriodEnd)
	return s.IsDirect() || slices.ContainsFunc(s.Periods, func(p Period) bool {
		return p.Kind == Subscription && p.Gives() && p.EndsAfter(renewal)
	})
}

// ErrTakeBackFirst is for a change that cannot be combined with one that is scheduled.
var ErrTakeBackFirst = fault.New(fault.Conflict, "Another change is scheduled. Take that back first.")

// CardChangeAt is when a card payer's move to a tier and an interval would take effect. It is nil for
// one that is made at once: a step up, or the cancellation of what is overdue. The free tier cancels.
func (s Schedule) CardChangeAt(t tier.Tier, interval tier.Interval) (*time.Time, error) {
	c := s.Card
	if err := s.checkCardChange(t, interval); err != nil {
		return nil, err
	}
	if c.Overdue() {
		return nil, nil
	}
	at := s.cardChangeStart(t, interval)
	startsPeriod := c.Trialing || interval != c.Interval
	switch {
	case at != nil && c.CancelAt != nil:
		return nil, ErrTakeBackFirst
	case at == nil && startsPeriod && (c.CancelAt != nil || c.Move != nil):
		return nil, ErrTakeBackFirst
	}
	return at, nil
}

func (s Schedule) checkCardChange(t tier.Tier, interval tier.Interval) error {
	c := s.Card
	_, sold := t.PriceFor(interval)
	switch {
	case c == nil:
		return fault.New(fault.Conflict, "Your shop does not pay by card.")
	case !t.Paid() && c.CancelAt != nil && !c.Overdue():
		return fault.New(fault.Conflict, "Your subscription is cancelled already.")
	case !t.Paid():
		return nil
	case s.CardSuperseded():
		return fault.New(fault.Conflict, "The marketplace has set your shop's tier. Contact them to change it.")
	case c.Overdue():
		return fault.New(fault.Conflict, "Your last payment failed. Pay that invoice first.")
	case t.Key == c.Tier && interval == c.Interval:
		return fault.New(fault.Conflict, "Your shop already pays for %s by the %s.", t.Name, interval)
	case t.Key != c.Tier && !t.Listed:
		return fault.New(fault.Conflict, "%s is not on offer.", t.Name)
	case !sold:
		return fault.Field("interval", "%s is not sold by the %s.", t.Name, interval)
	case t.Currency != c.Currency:
		return fault.New(fault.Conflict, "Your card pays in %s, and %s is now priced in %s. "+
			"Cancel, and subscribe again once that has taken effect.", c.Currency, t.Name, t.Currency)
	}
	return nil
}

func (s Schedule) cardChangeStart(t tier.Tier, interval tier.Interval) *time.Time {
	c := s.Card
	if t.Key == c.Tier && interval == tier.Year && !c.Trialing {
		return nil
	}
	if t.Level <= s.Tiers.Get(c.Tier).Level {
		return &c.PeriodEnd
	}
	until := s.HasUntil(t) // so that they keep the rest of a trial of it
	if until == nil {
		return nil
	}
	if c.Trialing && until.Before(c.PeriodEnd) {
		return &c.PeriodEnd
	}
	return new(until.Truncate(time.Second))
}

// CardInterval is the interval that a move to t has unless the owner chooses one.
func (s Schedule) CardInterval(t tier.Tier) tier.Interval {
	if s.Card == nil {
		return tier.Month
	}
	return s.Card.on(t, s.Card.Interval).Interval
}

func (s Schedule) cardStepDown(t tier.Tier) *time.Time {
	chosen := s.Card.Move != nil && s.Card.Move.Tier == t.Key
	if chosen || t.Level >= s.Tiers.Get(s.Card.Tier).Level || s.CardSuperseded() {
		return nil
	}
	at, _ := s.CardChangeAt(t, s.CardInterval(t)) // a move that is refused has no date
	return at
}

func (s Schedule) cardMove() *ScheduledMove {
	c := s.Card
	switch {
	case s.CardSuperseded():
		return nil
	case c.CancelAt != nil:
		return &ScheduledMove{From: s.Tiers.Get(c.Tier), To: s.Tiers.Free(), At: *c.CancelAt}
	case c.Move != nil:
		return &ScheduledMove{From: s.Tiers.Get(c.Tier), To: s.Tiers.Get(c.Move.Tier), At: c.Move.At}
	}
	return nil
}

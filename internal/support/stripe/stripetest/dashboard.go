package stripetest

import (
	"time"
)

// Subscription is what a test can see of one that has not ended.
type Subscription struct {
	Status    string
	Product   string // its name
	Amount    int64  // of its price
	Interval  string
	PeriodEnd time.Time
	Cancels   bool
	Scheduled bool // a schedule manages it
}

// Subscriptions lists a customer's that have not ended, oldest first.
func (s *Stripe) Subscriptions(email string) (subs []Subscription) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, sub := range s.running(nil) {
		if sub.customer.email != email {
			continue
		}
		subs = append(subs, Subscription{
			Status:    sub.status,
			Product:   sub.price.product.name,
			Amount:    sub.price.amount,
			Interval:  sub.price.interval,
			PeriodEnd: sub.periodEnd,
			Cancels:   !sub.cancelAt.IsZero(),
			Scheduled: sub.schedule != nil,
		})
	}
	return subs
}

// edit changes a customer's oldest subscription, as only Stripe or its dashboard can.
func (s *Stripe) edit(email string, change func(*subscription)) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	subs := s.running(s.customerWith(email))
	if len(subs) == 0 {
		s.t.Fatalf("%s has no subscription", email)
	}
	change(subs[0])
	s.changed(subs[0])
}

// Renew advances the clock to the end of a customer's present period.
func (s *Stripe) Renew(email string) {
	s.t.Helper()
	subs := s.Subscriptions(email)
	if len(subs) == 0 {
		s.t.Fatalf("%s has no subscription", email)
	}
	s.AdvanceTo(subs[0].PeriodEnd)
}

// SetStatus gives a subscription a status that the stand-in never reaches by itself, such as unpaid.
func (s *Stripe) SetStatus(email, status string) {
	s.t.Helper()
	s.edit(email, func(sub *subscription) { sub.status = status })
}

// WriteOff ends a subscription and marks its latest invoice as uncollectible,
// as Stripe can be set to do after the last attempt at a payment.
func (s *Stripe) WriteOff(email string) {
	s.t.Helper()
	s.edit(email, func(sub *subscription) {
		sub.latest.status = "uncollectible"
		s.end(sub)
	})
}

// Disown makes a subscription look like one for something else that the operator sells.
func (s *Stripe) Disown(email string, amount int64) {
	s.t.Helper()
	s.SetCustomPrice(email, amount)
	s.edit(email, func(sub *subscription) { sub.metadata = nil })
}

// SetCustomPrice moves a subscription to a price that was made in the dashboard, and so has no metadata.
func (s *Stripe) SetCustomPrice(email string, amount int64) {
	s.t.Helper()
	s.edit(email, func(sub *subscription) {
		custom := *sub.price
		custom.id = s.newID("price")
		custom.amount = amount
		custom.lookupKey = ""
		custom.metadata = nil
		s.prices = append(s.prices, &custom)
		sub.price = &custom
	})
}

// Duplicate gives a customer a second subscription like their first.
func (s *Stripe) Duplicate(email string) {
	s.t.Helper()
	s.edit(email, func(sub *subscription) {
		second := s.subscribe(sub.customer, sub.price)
		s.collect(s.issue(second, sub.price.amount))
	})
}

// CancelInPortal cancels at the period's end, or takes that back, as the portal does: by the date alone.
func (s *Stripe) CancelInPortal(email string, cancels bool) {
	s.t.Helper()
	s.edit(email, func(sub *subscription) {
		if sub.schedule != nil {
			s.t.Error("the portal cannot cancel a subscription that has a schedule")
		}
		sub.setPortalCancellation(cancels)
	})
}

func (sub *subscription) setPortalCancellation(cancels bool) {
	sub.cancelAtPeriodEnd = false
	sub.cancelAt = time.Time{}
	if cancels {
		sub.cancelAt = sub.periodEnd
	}
}

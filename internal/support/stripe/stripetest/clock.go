package stripetest

import (
	"time"
)

// Now is the time by the stand-in's clock.
func (s *Stripe) Now() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.now
}

// StartAt sets the clock, before anything has happened.
func (s *Stripe) StartAt(t time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.now = t.UTC().Truncate(time.Second)
}

// Advance lets time pass, with the renewals, retries and expiries that fall in it.
func (s *Stripe) Advance(d time.Duration) { s.AdvanceTo(s.Now().Add(d)) }

// AdvanceTo is Advance up to and including a moment.
func (s *Stripe) AdvanceTo(end time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	end = end.UTC().Truncate(time.Second)
	for {
		next := s.nextTask()
		if next.run == nil || next.at.After(end) {
			s.now = end
			return
		}
		s.now = next.at
		next.run()
	}
}

type task struct {
	at  time.Time
	run func()
}

// nextTask is the earliest. Of those at one moment, it is the one that is considered first.
func (s *Stripe) nextTask() (next task) {
	consider := func(at time.Time, run func()) {
		if !at.IsZero() && (next.run == nil || at.Before(next.at)) {
			next = task{at, run}
		}
	}
	for _, c := range s.sessions {
		if c.status == "open" {
			consider(c.expiresAt, func() { s.expire(c) })
		}
	}
	for _, i := range s.invoices {
		if i.subscription.status == "past_due" {
			consider(i.retryAt, func() { s.collect(i) })
		}
	}
	for _, sub := range s.running(nil) {
		if sub.pending != nil {
			consider(sub.pending.expiresAt, func() { s.void(sub.latest) })
		}
		consider(sub.cancelAt, func() { s.end(sub) })
		if sub.schedule != nil {
			consider(sub.schedule.phases[0].end, func() {
				s.nextPhase(sub)
				s.changed(sub)
			})
		}
		consider(sub.periodEnd, func() { s.renew(sub) })
	}
	return next
}

func (s *Stripe) renew(sub *subscription) {
	sub.periodStart = s.now
	sub.periodEnd = sub.price.renewalAfter(sub.anchor, s.now)
	if sub.status == "trialing" {
		sub.status = "active"
	}
	s.changed(sub)
	if sub.status != "unpaid" && sub.status != "paused" {
		s.collect(s.issue(sub, sub.price.amount))
	}
}

package stripetest

import (
	"fmt"
	"time"
)

// schedule has the present phase first. Past ones are dropped.
type schedule struct {
	resource
	phases []phase
}

type phase struct {
	price        *price
	start, end   time.Time
	discounted   bool
	automaticTax bool
	prorates     bool
	restarts     bool
}

func (sc *schedule) json() object {
	var phases []object
	for _, p := range sc.phases {
		phases = append(phases, object{
			"start_date": p.start.Unix(),
			"end_date":   p.end.Unix(),
			"items":      []object{{"price": p.price.id, "quantity": 1}},
		})
	}
	return object{
		"id":            sc.id,
		"object":        "subscription_schedule",
		"status":        "active",
		"end_behavior":  "release",
		"current_phase": object{"start_date": sc.phases[0].start.Unix(), "end_date": sc.phases[0].end.Unix()},
		"phases":        phases,
	}
}

func (s *Stripe) createSchedule(r Request) (object, *refusal) {
	sub := find(s.running(nil), r.Form.Get("from_subscription"))
	switch {
	case sub == nil:
		return nil, missing("from_subscription")
	case len(r.Form) > 1:
		return nil, invalid("You cannot set other parameters with `from_subscription`.")
	case sub.schedule != nil:
		return nil, invalid("You cannot migrate a subscription that is already attached to a schedule.")
	case !sub.cancelAt.IsZero():
		s.t.Error("a schedule is made for a subscription that is to be cancelled, which the stand-in does not model")
	}
	present := phase{price: sub.price, start: sub.periodStart, end: sub.periodEnd}
	sub.schedule = &schedule{resource{s.newID("sub_sched")}, []phase{present}}
	s.changed(sub)
	return sub.schedule.json(), nil
}

func (s *Stripe) managedBy(id string) *subscription {
	for _, sub := range s.running(nil) {
		if sub.schedule != nil && sub.schedule.id == id {
			return sub
		}
	}
	return nil
}

func (s *Stripe) updateSchedule(r Request) (object, *refusal) {
	sub := s.managedBy(r.id)
	if sub == nil {
		return nil, invalid("You cannot update a subscription schedule that is not active.")
	}
	if !r.time("phases[0][start_date]").Equal(sub.schedule.phases[0].start) {
		return nil, invalid("You can not modify the start date of the current phase.")
	}
	phases, refused := s.readPhases(sub, r)
	if refused != nil {
		return nil, refused
	}
	endsTrial := sub.status == "trialing" && !r.time("phases[0][trial_end]").Equal(sub.periodEnd)
	if phases[0].price != sub.price || endsTrial {
		s.t.Error("a schedule's update changes the present price or trial, and would bill the customer now")
	}
	sub.schedule.phases = phases
	sub.adopt(phases[0])
	s.emit("subscription_schedule.updated", object{"id": r.id, "customer": sub.customer.id})
	return sub.schedule.json(), nil
}

func (s *Stripe) readPhases(sub *subscription, r Request) (phases []phase, refused *refusal) {
	start := r.time("phases[0][start_date]")
	for i := 0; r.Form.Has(fmt.Sprintf("phases[%d][items][0][price]", i)); i++ {
		prefix := fmt.Sprintf("phases[%d]", i)
		p := phase{
			price:        find(s.prices, r.Form.Get(prefix+"[items][0][price]")),
			start:        start,
			end:          r.time(prefix + "[end_date]"),
			discounted:   r.Form.Get(prefix+"[discounts][0][discount]") == sub.discount(),
			automaticTax: r.Form.Get(prefix+"[automatic_tax][enabled]") == "true",
			prorates:     r.Form.Get(prefix+"[proration_behavior]") != "none",
			restarts:     r.Form.Get(prefix+"[billing_cycle_anchor]") == "phase_start",
		}
		if p.price == nil {
			return nil, missing("price")
		}
		if p.price.currency != sub.price.currency {
			return nil, invalid("All phases must have the subscription's currency.")
		}
		if p.end.IsZero() {
			p.end = p.price.renewalAfter(start, start)
		}
		if !p.end.After(s.now) {
			return nil, invalid("You can not update a phase that has already ended.")
		}
		phases = append(phases, p)
		start = p.end
	}
	return phases, nil
}

// adopt unsets what a phase leaves out.
func (sub *subscription) adopt(p phase) {
	sub.automaticTax = p.automaticTax
	if !p.discounted {
		sub.coupon = nil
	}
}

func (s *Stripe) releaseSchedule(r Request) (object, *refusal) {
	sub := s.managedBy(r.id)
	if sub == nil {
		return nil, invalid("You cannot release a subscription schedule that is not active.")
	}
	sub.schedule = nil
	s.changed(sub)
	return object{"id": r.id, "object": "subscription_schedule", "status": "released"}, nil
}

// nextPhase runs when the present phase ends. At a renewal, the renewal's invoice follows.
func (s *Stripe) nextPhase(sub *subscription) {
	sub.schedule.phases = sub.schedule.phases[1:]
	if len(sub.schedule.phases) == 0 {
		sub.schedule = nil
		return
	}
	if sub.pending != nil {
		s.void(sub.latest)
	}
	p := sub.schedule.phases[0]
	sub.adopt(p)
	if s.now.Equal(sub.periodEnd) {
		sub.price = p.price
		if p.restarts {
			sub.anchor = s.now
		}
		return
	}
	c := change{price: p.price, at: s.now, restarts: p.restarts}
	cost := c.cost(sub)
	s.apply(sub, c)
	if p.prorates {
		s.collect(s.issue(sub, cost))
	}
}

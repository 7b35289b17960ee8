package stripetest

import (
	"slices"
	"strings"
	"time"
)

type subscription struct {
	resource
	customer     *customer
	price        *price
	status       string
	metadata     map[string]string
	coupon       *Coupon
	automaticTax bool

	created, anchor        time.Time
	periodStart, periodEnd time.Time
	cancelAt               time.Time
	cancelAtPeriodEnd      bool

	latest   *invoice
	pending  *change // waits for latest to be paid
	schedule *schedule
}

// The ids of a subscription's one item and one discount.
func (sub *subscription) item() string     { return "si_" + sub.id }
func (sub *subscription) discount() string { return "di_" + sub.id }

func (sub *subscription) itemJSON(p *price) object {
	return object{
		"id":                   sub.item(),
		"object":               "subscription_item",
		"price":                p.json(),
		"quantity":             1,
		"current_period_start": sub.periodStart.Unix(),
		"current_period_end":   sub.periodEnd.Unix(),
	}
}

func (sub *subscription) json(r Request) object {
	o := object{
		"id":                   sub.id,
		"object":               "subscription",
		"customer":             sub.customer.id,
		"status":               sub.status,
		"metadata":             sub.metadata,
		"created":              sub.created.Unix(),
		"billing_cycle_anchor": sub.anchor.Unix(),
		"cancel_at":            unix(sub.cancelAt),
		"cancel_at_period_end": sub.cancelAtPeriodEnd,
		"automatic_tax":        object{"enabled": sub.automaticTax},
		"items":                object{"object": "list", "data": []object{sub.itemJSON(sub.price)}},
	}
	if sub.latest != nil {
		o["latest_invoice"] = sub.latest.id
	}
	if sub.pending != nil {
		o["pending_update"] = object{
			"expires_at":         sub.pending.expiresAt.Unix(),
			"subscription_items": []object{sub.itemJSON(sub.pending.price)},
		}
	}
	if sub.schedule != nil {
		o["schedule"] = sub.schedule.id
		if r.expands("schedule") {
			o["schedule"] = sub.schedule.json()
		}
	}
	if sub.coupon != nil {
		o["discounts"] = []any{sub.discountJSON(r)}
	}
	return o
}

func (sub *subscription) discountJSON(r Request) any {
	if !r.expands("discounts") {
		return sub.discount()
	}
	source := object{"type": "coupon", "coupon": sub.coupon.Code}
	if r.expands("discounts.source.coupon") {
		source["coupon"] = sub.coupon.json()
	}
	return object{"id": sub.discount(), "object": "discount", "source": source}
}

func (s *Stripe) subscribe(c *customer, p *price) *subscription {
	sub := &subscription{
		resource:    resource{s.newID("sub")},
		customer:    c,
		price:       p,
		status:      "active",
		created:     s.now,
		anchor:      s.now,
		periodStart: s.now,
		periodEnd:   p.renewalAfter(s.now, s.now),
	}
	s.subscriptions = append(s.subscriptions, sub)
	return sub
}

// running are a customer's subscriptions that have not ended, or with nil everyone's.
func (s *Stripe) running(c *customer) []*subscription {
	return slices.DeleteFunc(slices.Clone(s.subscriptions), func(sub *subscription) bool {
		return sub.status == "canceled" || c != nil && sub.customer != c
	})
}

func (s *Stripe) changed(sub *subscription) {
	s.emit("customer.subscription.updated", sub.json(Request{}))
}

func (s *Stripe) end(sub *subscription) {
	sub.status = "canceled"
	sub.schedule = nil
	sub.pending = nil
	s.emit("customer.subscription.deleted", sub.json(Request{}))
}

func (s *Stripe) listSubscriptions(r Request) (object, *refusal) {
	c := find(s.customers, r.Form.Get("customer"))
	if c == nil && r.Form.Has("customer") {
		return nil, missing("customer")
	}
	var found []object
	for _, sub := range s.running(c) {
		found = append(found, sub.json(r))
	}
	return r.page(found), nil
}

func (s *Stripe) readSubscription(r Request) (object, *refusal) {
	sub := find(s.subscriptions, r.id)
	if sub == nil {
		return nil, notFound(r.id)
	}
	return sub.json(r), nil
}

func (s *Stripe) cancelSubscription(r Request) (object, *refusal) {
	sub := find(s.running(nil), r.id)
	if sub == nil {
		return nil, notFound(r.id)
	}
	s.end(sub)
	return sub.json(r), nil
}

func (s *Stripe) updateSubscription(r Request) (object, *refusal) {
	sub := find(s.running(nil), r.id)
	if sub == nil {
		return nil, invalid("A canceled subscription can only update its cancellation_details and metadata.")
	}
	update := s.updateCancellation
	if r.Form.Has("items[0][price]") {
		update = s.updatePrice
	}
	if refused := update(sub, r); refused != nil {
		return nil, refused
	}
	s.changed(sub)
	return sub.json(r), nil
}

func (s *Stripe) updateCancellation(sub *subscription, r Request) *refusal {
	switch {
	case sub.schedule != nil:
		return invalid("The subscription is managed by a subscription schedule, " +
			"and updating any cancelation behavior directly is not allowed.")
	case r.Form.Has("cancel_at"):
		sub.cancelAt = r.time("cancel_at")
		sub.cancelAtPeriodEnd = false
	case r.Form.Get("cancel_at_period_end") == "true":
		sub.cancelAt = sub.periodEnd
		sub.cancelAtPeriodEnd = true
	case sub.cancelAtPeriodEnd: // false leaves a date that was set by itself
		sub.cancelAt = time.Time{}
		sub.cancelAtPeriodEnd = false
	}
	return nil
}

// change is a move to another price, at once.
type change struct {
	price     *price
	at        time.Time // from which it is prorated
	restarts  bool      // a new period begins
	expiresAt time.Time // while it is pending
}

// readChange reads an update's parameters, or with a prefix a preview's.
func (s *Stripe) readChange(sub *subscription, r Request, prefix string) (change, *refusal) {
	name := func(param string) string {
		if prefix == "" {
			return param
		}
		first, _, _ := strings.Cut(param, "[")
		return prefix + "[" + first + "]" + strings.TrimPrefix(param, first)
	}
	endsTrial := r.Form.Get(name("trial_end")) == "now"
	c := change{
		price:    find(s.prices, r.Form.Get(name("items[0][price]"))),
		at:       s.now,
		restarts: endsTrial || r.Form.Get(name("billing_cycle_anchor")) == "now",
	}
	if r.Form.Has(name("proration_date")) {
		c.at = r.time(name("proration_date"))
	}
	switch {
	case c.price == nil:
		return c, missing("price")
	case c.price.currency != sub.price.currency:
		return c, invalid("The price's currency does not match the subscription's.")
	case r.Form.Has(name("proration_date")) && r.Form.Get(name("billing_cycle_anchor")) == "now":
		return c, invalid("A proration date cannot be given with billing_cycle_anchor=now.")
	case c.at.Before(sub.periodStart) || c.at.After(sub.periodEnd):
		return c, invalid("The proration date must be within the current period.")
	case sub.status == "trialing" && c.restarts && !endsTrial:
		return c, invalid("Trial end cannot be after billing_cycle_anchor.")
	case r.Form.Get(name("items[0][id]")) != sub.item():
		s.t.Errorf("%s would add a second item", r.Route)
	case r.Form.Get(name("proration_behavior")) != "always_invoice",
		c.price.interval != sub.price.interval && !c.restarts:
		s.t.Errorf("%s asks for a change that the stand-in does not model: %v", r.Route, r.Form)
	}
	return c, nil
}

// cost is the new price, less what is unused of the old one, to the second.
func (c change) cost(sub *subscription) int64 {
	left := int64(sub.periodEnd.Sub(c.at).Seconds())
	whole := int64(sub.periodEnd.Sub(sub.periodStart).Seconds())
	rest := func(p *price) int64 {
		if sub.status == "trialing" {
			return 0
		}
		return (p.amount*left + whole/2) / whole
	}
	if c.restarts {
		return c.price.amount - rest(sub.price)
	}
	return rest(c.price) - rest(sub.price)
}

func (s *Stripe) updatePrice(sub *subscription, r Request) *refusal {
	c, refused := s.readChange(sub, r, "")
	if refused != nil {
		return refused
	}
	waits := r.Form.Get("payment_behavior") == "pending_if_incomplete"
	if waits && (r.Form.Has("cancel_at") || r.Form.Has("cancel_at_period_end")) {
		return invalid("With pending_if_incomplete, only the attributes of a pending update are supported.")
	}
	if sub.pending != nil {
		s.void(sub.latest)
	}
	bill := s.issue(sub, c.cost(sub))
	if waits {
		c.expiresAt = slices.MinFunc([]time.Time{s.now.Add(23 * time.Hour), sub.periodEnd}, time.Time.Compare)
		sub.pending = &c
	} else {
		s.apply(sub, c)
	}
	s.collect(bill)
	return nil
}

// apply leaves a schedule's later phases as they are, so they still come.
func (s *Stripe) apply(sub *subscription, c change) {
	sub.price = c.price
	sub.pending = nil
	if sub.schedule != nil {
		sub.schedule.phases[0].price = c.price
	}
	if c.restarts {
		sub.status = "active"
		sub.anchor = c.at
		sub.periodStart = c.at
		sub.periodEnd = c.price.renewalAfter(c.at, c.at)
	}
	if sub.cancelAtPeriodEnd {
		sub.cancelAt = sub.periodEnd
	}
}

package stripetest

import (
	"errors"
	"path"
	"time"
)

type session struct {
	resource
	customer     *customer
	price        *price
	trialEnd     time.Time
	metadata     map[string]string // of the subscription
	takesCodes   bool
	automaticTax bool
	successURL   string
	cancelURL    string
	expiresAt    time.Time

	status        string
	paymentStatus string
	subscription  *subscription
}

func (s *Stripe) sessionJSON(c *session) object {
	o := object{
		"id":             c.id,
		"object":         "checkout.session",
		"customer":       c.customer.id,
		"status":         c.status,
		"payment_status": c.paymentStatus,
	}
	if c.status == "open" {
		o["url"] = s.URL + "/checkout/" + c.id
	}
	if c.subscription != nil {
		o["subscription"] = c.subscription.id
	}
	return o
}

func (s *Stripe) createSession(r Request) (object, *refusal) {
	c := &session{
		resource:      resource{s.newID("cs")},
		customer:      find(s.customers, r.Form.Get("customer")),
		price:         find(s.prices, r.Form.Get("line_items[0][price]")),
		trialEnd:      r.time("subscription_data[trial_end]"),
		metadata:      r.hash("subscription_data[metadata]"),
		takesCodes:    r.Form.Get("allow_promotion_codes") == "true",
		automaticTax:  r.Form.Get("automatic_tax[enabled]") == "true",
		successURL:    r.Form.Get("success_url"),
		cancelURL:     r.Form.Get("cancel_url"),
		expiresAt:     s.now.Add(24 * time.Hour),
		status:        "open",
		paymentStatus: "unpaid",
	}
	switch {
	case c.customer == nil:
		return nil, missing("customer")
	case c.price == nil:
		return nil, missing("line_items[0][price]")
	case r.Form.Get("managed_payments[enabled]") != "false": // as in a new account
		return nil, invalid("Managed Payments is on by default, and takes no payment_method_types.")
	case !c.trialEnd.IsZero() && c.trialEnd.Sub(s.now) < 48*time.Hour:
		return nil, invalid("The `trial_end` date has to be at least 2 days in the future.")
	case c.trialEnd.After(s.now.AddDate(0, 0, 730)):
		return nil, invalid("The maximum number of trial period days is 730.")
	case c.automaticTax && r.Form.Get("customer_update[address]") != "auto":
		return nil, invalid("Automatic tax calculation requires a valid address on the Customer.")
	}
	s.sessions = append(s.sessions, c)
	return s.sessionJSON(c), nil
}

func (s *Stripe) readSession(r Request) (object, *refusal) {
	c := find(s.sessions, r.id)
	if c == nil {
		return nil, notFound(r.id)
	}
	return s.sessionJSON(c), nil
}

func (s *Stripe) expireSession(r Request) (object, *refusal) {
	c := find(s.sessions, r.id)
	if c == nil {
		return nil, notFound(r.id)
	}
	if c.status != "open" {
		return nil, invalid("Only Checkout Sessions with a status of open can be expired.")
	}
	s.expire(c)
	return s.sessionJSON(c), nil
}

func (s *Stripe) expire(c *session) {
	c.status = "expired"
	s.emit("checkout.session.expired", s.sessionJSON(c))
}

// Payment is what someone does at Checkout.
type Payment struct {
	Code    string // a coupon's
	Delayed bool   // the session completes, and the money comes only with PayInvoices
}

// Pay completes the session at a Checkout URL, and gives the URL to which the browser is sent.
func (s *Stripe) Pay(checkoutURL string, payment Payment) (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := find(s.sessions, path.Base(checkoutURL))
	if c == nil || c.status != "open" {
		return "", errors.New("this Checkout session has expired or is complete")
	}
	coupon := find(s.coupons, payment.Code)
	if payment.Code != "" && (coupon == nil || coupon.Deleted || !c.takesCodes) {
		return "", errors.New("this code is not valid")
	}
	sub := s.subscribe(c.customer, c.price)
	sub.metadata = c.metadata
	sub.coupon = coupon
	sub.automaticTax = c.automaticTax
	c.customer.declines = false
	c.subscription = sub
	c.status = "complete"
	switch {
	case !c.trialEnd.IsZero():
		sub.status = "trialing"
		sub.anchor = c.trialEnd
		sub.periodEnd = c.trialEnd
		c.paymentStatus = "no_payment_required"
		s.collect(s.issue(sub, 0))
	case payment.Delayed: // Stripe calls such a subscription active all the same
		s.issue(sub, c.price.amount)
	default:
		c.paymentStatus = "paid"
		s.collect(s.issue(sub, c.price.amount))
	}
	s.emit("customer.subscription.created", sub.json(Request{}))
	s.emit("checkout.session.completed", s.sessionJSON(c))
	return c.successURL, nil
}

package stripetest

import (
	"fmt"
	"net/http"
	"time"
)

// taxPercent is what the stand-in's Stripe Tax adds.
const taxPercent = 20

type invoice struct {
	resource
	number       string
	subscription *subscription
	status       string
	total        int64
	due          int64 // after the customer's credit
	created      time.Time
	attempts     int
	retryAt      time.Time
}

// payable holds also after the invoice's subscription has ended.
func (i *invoice) payable() bool { return i.status == "open" || i.status == "uncollectible" }

func (s *Stripe) invoiceJSON(i *invoice) object {
	return object{
		"id":                 i.id,
		"object":             "invoice",
		"number":             i.number,
		"customer":           i.subscription.customer.id,
		"status":             i.status,
		"total":              i.total,
		"amount_due":         i.due,
		"currency":           i.subscription.price.currency,
		"created":            i.created.Unix(),
		"status_transitions": object{"finalized_at": i.created.Unix()},
		"hosted_invoice_url": s.URL + "/invoice/" + i.id,
		"parent":             object{"subscription_details": object{"subscription": i.subscription.id}},
	}
}

// draft works out an invoice, and changes nothing.
func (s *Stripe) draft(sub *subscription, amount int64) *invoice {
	if sub.coupon != nil {
		amount -= amount * sub.coupon.PercentOff / 100
	}
	if sub.automaticTax {
		amount += amount * taxPercent / 100
	}
	return &invoice{
		subscription: sub,
		status:       "draft",
		total:        amount,
		due:          max(0, amount-sub.customer.credit),
		created:      s.now,
	}
}

// issue makes an open invoice. Stripe would leave a renewal's a draft for an hour.
func (s *Stripe) issue(sub *subscription, amount int64) *invoice {
	i := s.draft(sub, amount)
	i.id = s.newID("in")
	i.number = fmt.Sprintf("STANDIN-%04d", len(s.invoices)+1)
	i.status = "open"
	sub.customer.credit += i.due - i.total
	sub.latest = i
	if sub.coupon != nil && sub.coupon.Once && amount > 0 {
		sub.coupon = nil
	}
	s.invoices = append(s.invoices, i)
	s.emit("invoice.finalized", s.invoiceJSON(i))
	return i
}

// A payment that fails is tried again weekly, and after the last attempt the subscription is cancelled.
const (
	retryAfter  = 7 * 24 * time.Hour
	maxAttempts = 4
)

// collect charges the customer's card for an invoice.
func (s *Stripe) collect(i *invoice) {
	sub := i.subscription
	if i.due == 0 || !sub.customer.declines {
		s.settle(i)
		return
	}
	i.attempts++
	s.emit("invoice.payment_failed", s.invoiceJSON(i))
	switch {
	case sub.pending != nil && i == sub.latest: // the subscription goes on as it was
	case i.attempts == maxAttempts:
		s.end(sub)
	default:
		i.retryAt = s.now.Add(retryAfter)
		sub.status = "past_due"
		s.changed(sub)
	}
}

func (s *Stripe) settle(i *invoice) {
	i.status = "paid"
	s.emit("invoice.paid", s.invoiceJSON(i))
	if sub := i.subscription; i == sub.latest && sub.pending != nil {
		s.apply(sub, *sub.pending)
		s.emit("customer.subscription.pending_update_applied", sub.json(Request{}))
	}
	s.closed(i)
}

func (s *Stripe) void(i *invoice) {
	i.status = "void"
	s.emit("invoice.voided", s.invoiceJSON(i))
	if i == i.subscription.latest {
		i.subscription.pending = nil
	}
	s.closed(i)
}

// closed makes a subscription active again once its latest invoice is no longer owed.
func (s *Stripe) closed(i *invoice) {
	i.retryAt = time.Time{}
	if sub := i.subscription; i == sub.latest && (sub.status == "past_due" || sub.status == "unpaid") {
		sub.status = "active"
		s.changed(sub)
	}
}

func (s *Stripe) listInvoices(r Request) (object, *refusal) {
	if r.Form.Has("customer") && find(s.customers, r.Form.Get("customer")) == nil {
		return nil, missing("customer")
	}
	var found []object
	for _, i := range s.invoices {
		sub := i.subscription
		if r.allows("customer", sub.customer.id) && r.allows("subscription", sub.id) && r.allows("status", i.status) {
			found = append(found, s.invoiceJSON(i))
		}
	}
	return r.page(found), nil
}

func (s *Stripe) voidInvoice(r Request) (object, *refusal) {
	i := find(s.invoices, r.id)
	if i == nil {
		return nil, notFound(r.id)
	}
	if !i.payable() {
		return nil, invalid("You can only void an open or an uncollectible invoice.")
	}
	s.void(i)
	return s.invoiceJSON(i), nil
}

func (s *Stripe) previewInvoice(r Request) (object, *refusal) {
	sub := find(s.running(nil), r.Form.Get("subscription"))
	if sub != nil && r.Form.Has("subscription_details[items][0][price]") {
		c, refused := s.readChange(sub, r, "subscription_details")
		if refused != nil {
			return nil, refused
		}
		preview := s.invoiceJSON(s.draft(sub, c.cost(sub)))
		preview["parent"] = object{"subscription_details": object{"subscription_proration_date": c.at.Unix()}}
		return preview, nil
	}
	if sub == nil || !sub.cancelAt.IsZero() && !sub.cancelAt.After(sub.periodEnd) {
		return nil, &refusal{status: http.StatusNotFound, code: "invoice_upcoming_none", message: "No invoice"}
	}
	next := sub.price
	if sc := sub.schedule; sc != nil && len(sc.phases) > 1 && !sc.phases[1].start.After(sub.periodEnd) {
		next = sc.phases[1].price
	}
	return s.invoiceJSON(s.draft(sub, next.amount)), nil
}

// PayInvoices pays what a customer owes, with a card that works from now on.
func (s *Stripe) PayInvoices(email string) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.payInvoices(s.customerWith(email))
}

func (s *Stripe) payInvoices(c *customer) {
	c.declines = false
	for _, i := range s.invoices {
		if i.subscription.customer == c && i.payable() {
			s.settle(i)
		}
	}
}

// Charges lists what a customer's card has paid, in Stripe's units, oldest first.
func (s *Stripe) Charges(email string) (amounts []int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, i := range s.invoices {
		if i.subscription.customer.email == email && i.status == "paid" && i.due > 0 {
			amounts = append(amounts, i.due)
		}
	}
	return amounts
}

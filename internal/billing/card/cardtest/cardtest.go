// Package cardtest connects a test's market to the stand-in for Stripe.
package cardtest

import (
	"log/slog"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/shoptest"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/tier"
)

// Cards is a market's card payments.
type Cards struct {
	*card.Payments
	Stripe *stripetest.Stripe

	market *shoptest.Market
	t      testing.TB
}

// New does what a process does that starts with the stand-in's key. Call it before the market's RunJobs.
func New(t testing.TB, m *shoptest.Market, stripe *stripetest.Stripe, adjust ...func(*card.Config)) *Cards {
	t.Helper()
	config := card.Config{DB: m.DB, Log: slog.New(slog.DiscardHandler), Stripe: stripe.Client()}
	for _, fn := range adjust {
		fn(&config)
	}
	c := &Cards{Payments: card.New(config), Stripe: stripe, market: m, t: t}
	shoptest.Check(t, c.Start(t.Context()))
	m.SyncCards = c.Work
	return c
}

// OpenCheckout gives the URL at which the owner would pay.
func (c *Cards) OpenCheckout(owner access.Actor, key string, interval tier.Interval) string {
	c.t.Helper()
	url, err := c.Checkout(c.t.Context(), owner, Purchase(key, interval))
	shoptest.Check(c.t, err)
	return url
}

// Purchase returns to addresses that nobody visits.
func Purchase(key string, interval tier.Interval) card.Purchase {
	return card.Purchase{
		Tier:       key,
		Interval:   interval,
		SuccessURL: "https://stratos.example/done",
		CancelURL:  "https://stratos.example/back",
	}
}

// Subscribe pays for a month of the tier, and returns the owner as their next request would find them.
func (c *Cards) Subscribe(owner access.Actor, key string) access.Actor {
	c.t.Helper()
	_, err := c.Stripe.Pay(c.OpenCheckout(owner, key, tier.Month), stripetest.Payment{})
	shoptest.Check(c.t, err)
	c.Deliver()
	return c.market.Again(owner)
}

// Deliver passes on the events that have happened, and settles.
func (c *Cards) Deliver() {
	c.t.Helper()
	c.DeliverThese(c.Stripe.TakeEvents()...)
}

// DeliverThese passes on some events, and settles.
func (c *Cards) DeliverThese(events ...stripetest.Event) {
	c.t.Helper()
	for _, event := range events {
		shoptest.Check(c.t, c.Receive(c.t.Context(), event.Body, event.Signature()))
	}
	c.Settle()
}

// Settle syncs until no shop of the stand-in's mode is due. One whose sync fails is not due for a while.
func (c *Cards) Settle() {
	c.t.Helper()
	live := c.Stripe.Client().Live()
	shoptest.Eventually(c.t, "every shop is synced", func() bool {
		shoptest.Check(c.t, c.Work(c.t.Context(), billing.CardSyncJob{}))
		return dbtest.Value[bool](c.t, c.market.Database,
			"SELECT NOT EXISTS (SELECT FROM stripe_customers WHERE livemode = $1 AND due_at <= now())", live)
	})
}

// PassADay lets the daily sync come, with no event.
func (c *Cards) PassADay() {
	c.t.Helper()
	c.market.Exec(c.t, "UPDATE stripe_customers SET due_at = due_at - interval '1 day'")
	c.Settle()
}

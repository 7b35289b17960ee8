package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/billing/card"
	"stratos/internal/support/stripe"
	"stratos/internal/support/text"
)

// stripeSettings are those that serve and doctor share.
type stripeSettings struct {
	Key           string `name:"stripe-key" env:"STRATOS_STRIPE_KEY" placeholder:"KEY" help:"Stripe's secret key. With one, sellers pay for tiers by card."`
	WebhookSecret string `name:"stripe-webhook-secret" env:"STRATOS_STRIPE_WEBHOOK_SECRET" placeholder:"SECRET" help:"The signing secret of the endpoint /webhooks/stripe."`
	URL           string `name:"stripe-url" env:"STRATOS_STRIPE_URL" placeholder:"URL" help:"Another base for Stripe's API, for tests."`
}

// checkoutSettings pass through to Stripe's Checkout.
type checkoutSettings struct {
	PromotionCodes bool `name:"stripe-promotion-codes" env:"STRATOS_STRIPE_PROMOTION_CODES" help:"Let sellers enter a promotion code at Checkout."`
	Tax            bool `name:"stripe-tax" env:"STRATOS_STRIPE_TAX" help:"Have Stripe Tax work out the tax on new subscriptions."`
}

// client is nil without a key.
func (s stripeSettings) client() (*stripe.Client, error) {
	if s.Key == "" {
		return nil, nil
	}
	return stripe.New(stripe.Config{Key: s.Key, WebhookSecret: s.WebhookSecret, URL: s.URL})
}

// cardConfig lacks only the database.
func (c serveCmd) cardConfig(log *slog.Logger, demo bool) (card.Config, error) {
	client, err := c.Stripe.client()
	if client != nil && client.Live() && demo {
		err = errors.New("everyone knows the demo's passwords, so it takes only a Stripe key of test mode")
	}
	if client != nil && !client.TakesEvents() {
		log.Warn("STRATOS_STRIPE_WEBHOOK_SECRET is not set, so every event from Stripe is refused")
	}
	return card.Config{
		Log:            log,
		Stripe:         client,
		PromotionCodes: c.Checkout.PromotionCodes,
		AutomaticTax:   c.Checkout.Tax,
	}, err
}

// examine is the doctor's check of what the console's Stripe page shows. It is nil if Stripe has never been used.
func (s stripeSettings) examine(ctx context.Context, d *db.DB) *db.Finding {
	const patience = 5 * time.Minute
	finding := &db.Finding{Check: "stripe", Looked: "no key"}
	client, err := s.client()
	if err != nil {
		finding.Problems = []string{err.Error()}
		return finding
	}
	payments := card.New(card.Config{DB: d, Log: slog.Default(), Stripe: client})
	status, err := payments.Check(ctx, access.NewAdmin(d, audit.CommandLine), patience)
	if err != nil {
		finding.Problems = []string{"the check could not be made: " + err.Error()}
		return finding
	}
	if !status.On && len(status.Problems) == 0 {
		return nil
	}
	if status.On {
		finding.Looked = describeStripe(status)
	}
	finding.Problems = status.Warnings()
	for _, problem := range status.Problems {
		finding.Problems = append(finding.Problems, problem.Name+": "+problem.Text)
	}
	return finding
}

func describeStripe(status card.Status) string {
	event := "no event yet"
	if last := status.LastEvent; last != nil {
		event = "last event " + last.Type + " at " + last.ReceivedAt.UTC().Format(time.RFC3339)
	}
	return fmt.Sprintf("%s mode, %s paying by card, %s", status.Mode(), text.Count(status.Payers, "seller"), event)
}

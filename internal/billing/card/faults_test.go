package card_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/billing/card/cardtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/stripe"
	"stratos/internal/support/stripe/stripetest"
)

func TestEventsThatRepeatOrComeOutOfOrderChangeNothing(t *testing.T) {
	f := newFixture(t)
	f.pay(f.OpenCheckout(f.owner, "growth", ""))
	f.Stripe.Decline(email, true)
	f.Stripe.Renew(email)
	f.Stripe.PayInvoices(email)
	events := f.Stripe.TakeEvents()
	f.DeliverThese(events[len(events)-1])
	f.has("growth")
	const written = "(SELECT FROM audit_log UNION ALL SELECT FROM mails UNION ALL SELECT FROM tier_periods) rows"
	before := f.count(written)

	events = slices.Concat(events, events)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
	for _, event := range events {
		f.DeliverThese(event)
	}
	f.has("growth")
	shoptest.Equal(t, "rows", f.count(written), before)
	f.sound()
}

func TestEventsThatNeverComeAreMadeUpForWithinADay(t *testing.T) {
	f := newFixture(t)
	f.pay(f.OpenCheckout(f.owner, "growth", ""))
	f.Settle()
	f.has("basic")
	f.flagged("is not known here")
	f.PassADay()
	f.has("growth")

	f.Stripe.CancelInPortal(email, true)
	f.flagged("is to be cancelled")
	f.Stripe.Renew(email)
	f.flagged("has ended there")
	f.PassADay()
	f.has("basic")
	f.sound()
}

// actions are what an owner does through Stripe, each from a shop that pays for Scale unless it says otherwise.
var actions = []struct {
	name, from string
	do         func(*fixture) error
	tier       string // after the next renewal
	charges    []int64
}{
	{"checkout", "", func(f *fixture) error {
		url, err := f.Checkout(f.t.Context(), f.actor(), cardtest.Purchase("growth", ""))
		if err == nil {
			f.pay(url)
		}
		return err
	}, "growth", []int64{50_00, 50_00}},
	{"upgrade", "growth", changeTo("scale"), "scale", []int64{50_00, 50_00, 100_00}},
	{"downgrade", "scale", changeTo("growth"), "growth", []int64{100_00, 50_00}},
	{"cancellation", "scale", changeTo("basic"), "basic", []int64{100_00}},
}

func changeTo(key string) func(*fixture) error {
	return func(f *fixture) error {
		due := f.overview().Tiers.Get(key).Price
		_, err := f.Change(f.t.Context(), f.actor(), card.Move{Tier: key, Due: &due})
		return err
	}
}

// Each write of each action fails in turn, before or after Stripe has done the work, and the owner tries again.
func TestActionThatFailsAtAnyWriteIsDoneOnceWhenTriedAgain(t *testing.T) {
	writes := map[string][]string{
		"checkout":     {"POST /v1/customers", "POST /v1/products", "POST /v1/prices", "POST /v1/checkout/sessions"},
		"upgrade":      {"POST /v1/subscriptions/{id}"},
		"downgrade":    {"POST /v1/subscription_schedules", "POST /v1/subscription_schedules/{id}"},
		"cancellation": {"POST /v1/subscriptions/{id}"},
	}
	outcomes := map[string]stripetest.Outcome{"429": stripetest.RateLimited, "500 afterwards": stripetest.FailsAfter}
	for _, action := range actions {
		for _, route := range writes[action.name] {
			for name, outcome := range outcomes {
				t.Run(action.name+", "+route+", "+name, func(t *testing.T) {
					f := newFixture(t)
					if action.from != "" {
						f.Subscribe(f.owner, action.from)
					}
					f.Stripe.SetFault(stripetest.On(route, outcome))
					shoptest.Refused(t, action.do(f), fault.Unavailable)
					f.Stripe.SetFault(nil)
					if err := action.do(f); !fault.Is(err, fault.Conflict) { // which says that it is done already
						f.check(err)
					}
					f.renew()
					f.has(action.tier)
					f.charged(action.charges...)
					shoptest.Equal(t, "customers", f.Stripe.Customers(), 1)
					f.sound()
				})
			}
		}
	}
}

func TestLostAnswerIsAskedForAgainUnderTheSameKey(t *testing.T) {
	f := newFixture(t)
	f.sellByTheYear()
	f.Subscribe(f.owner, "growth")
	var lost atomic.Bool
	f.Stripe.SetFault(func(r stripetest.Request) stripetest.Outcome {
		if r.Route == "POST /v1/subscriptions/{id}" && !lost.Swap(true) {
			return stripetest.AnswerLost
		}
		return stripetest.Works
	})
	f.move("growth", "year")
	shoptest.Equal(t, "attempts", len(f.Stripe.Requests("POST /v1/subscriptions/{id}")), 2)
	shoptest.Equal(t, "invoices", f.count("stripe_invoices"), 2)
	f.charged(50_00, 450_00)
}

func TestOutageTakesNothingAwayAndIsCaughtUpWith(t *testing.T) {
	for name, outcome := range map[string]stripetest.Outcome{
		"down": stripetest.Down,
		"slow": stripetest.Slow,
		"429":  stripetest.RateLimited,
	} {
		t.Run(name, func(t *testing.T) {
			f := paying(t, "scale")
			patient := f.Payments
			config := f.Stripe.Config()
			config.Timeout = 200 * time.Millisecond
			hasty, err := stripe.New(config)
			f.check(err)
			f.Cards = cardtest.New(t, f.Market, f.Stripe, func(c *card.Config) { c.Stripe = hasty })
			shoptest.Eventually(t, "the account is known", func() bool {
				_, err := hasty.Account(t.Context())
				return err == nil
			})
			f.Stripe.CancelInPortal(email, true)

			f.Stripe.SetFault(stripetest.Always(outcome))
			f.Deliver()
			f.has("scale")
			shoptest.Equal(t, "the refusal", shoptest.Refused(t, changeTo("growth")(f), fault.Unavailable).Message,
				stripe.ErrUnavailable.Message)
			f.flagged("Stripe cannot be reached")
			f.flagged("The last sync failed")

			f.Stripe.SetFault(nil)
			f.Payments = patient
			f.PassADay()
			sameTime(t, "the end", f.actor().ExpiresAt, f.atStripe().PeriodEnd)
			f.sound()
		})
	}
}

func TestSyncThatHasLostItsTurnStoresNothing(t *testing.T) {
	f := paying(t, "growth")
	stalled := make(chan struct{})
	resume := make(chan struct{})
	var once atomic.Bool
	f.Stripe.SetFault(func(r stripetest.Request) stripetest.Outcome {
		if r.Route == "POST /v1/invoices/create_preview" && !once.Swap(true) { // it has read the subscription
			close(stalled)
			<-resume
		}
		return stripetest.Works
	})
	var older sync.WaitGroup
	older.Go(func() {
		_ = f.Work(context.WithoutCancel(t.Context()), billing.CardSyncJob{SellerID: f.owner.SellerID})
	})
	<-stalled

	f.Stripe.CancelInPortal(email, true)
	f.Stripe.Renew(email)
	f.Exec(t, "UPDATE stripe_customers SET leased_until = NULL, turn = turn + 1")
	f.Deliver()
	f.has("basic")
	close(resume)
	older.Wait()
	f.has("basic")
}

func TestEventDuringASyncLeadsToAnother(t *testing.T) {
	f := paying(t, "growth")
	var once atomic.Bool
	f.Stripe.SetFault(func(r stripetest.Request) stripetest.Outcome {
		if r.Route == "GET /v1/invoices" && !once.Swap(true) { // it has read the subscription
			f.Stripe.CancelInPortal(email, true)
			for _, event := range f.Stripe.TakeEvents() {
				if err := f.Receive(t.Context(), event.Body, event.Signature()); err != nil {
					t.Error(err)
				}
			}
		}
		return stripetest.Works
	})
	f.PassADay()
	sameTime(t, "the end", f.actor().ExpiresAt, f.atStripe().PeriodEnd)
}

func TestSecondSubscriptionIsFlaggedAndStoppedWithTheFirst(t *testing.T) {
	f := paying(t, "growth")
	f.Stripe.Duplicate(email)
	f.Deliver()
	f.PassADay()
	f.has("growth")
	f.flagged("Has 2 subscriptions")
	shoptest.Equal(t, "admins told", f.adminsTold("more than one"), 1)
	f.SetTier(f.owner, billing.Change{Tier: "basic", Charging: billing.StopCharging})
	f.Settle()
	shoptest.Equal(t, "subscriptions", len(f.Stripe.Subscriptions(email)), 0)
}

func TestPriceFromTheDashboardKeepsTheTier(t *testing.T) {
	f := paying(t, "growth")
	f.Stripe.SetCustomPrice(email, 35_00)
	f.Deliver()
	f.reprice(60_00, forEveryone)
	f.renew()
	f.has("growth")
	f.charged(50_00, 35_00)
	shoptest.Equal(t, "the price agreed", f.overview().Payment.Price, 35_00)
}

func TestGoingLiveEndsTestSubscriptionsAndNothingEndsLiveOnes(t *testing.T) {
	f := paying(t, "growth")
	test := f.Stripe
	live := stripetest.NewLive(t)
	live.SetFault(stripetest.Always(stripetest.Down))
	f.Cards = cardtest.New(t, f.Market, live)
	f.has("basic")
	live.SetFault(nil)
	test.Renew(email)
	f.DeliverThese(test.TakeEvents()...)
	f.has("basic")
	f.Subscribe(f.actor(), "scale")
	f.charged(100_00)

	for _, adjust := range []func(*card.Config){func(*card.Config) {}, func(c *card.Config) { c.Stripe = nil }} {
		f.Cards = cardtest.New(t, f.Market, test, adjust)
		_, err := f.Checkout(t.Context(), f.actor(), cardtest.Purchase("growth", ""))
		shoptest.Refused(t, err, fault.Unavailable)
		shoptest.Refused(t, changeTo("basic")(f), fault.Unavailable)
		f.has("scale")
		f.flagged("Pays in live mode")
	}
}

package card_test

import (
	"errors"
	"sync"
	"testing"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/billing/card/cardtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/tier"
)

func TestPayingAtCheckoutGivesTheTierOnReturnWithNoEvent(t *testing.T) {
	f := newFixture(t)
	f.check(billing.RequestUpgrade(t.Context(), f.owner, billing.Ask{Tier: "growth"}))
	url := f.OpenCheckout(f.owner, "growth", "")
	f.has("basic")
	f.pay(url)
	_, err := f.Return(t.Context(), f.owner)
	f.check(err)

	f.has("growth")
	f.charged(50_00)
	o := f.overview()
	shoptest.Equal(t, "the payment", *o.Payment,
		billing.Payment{Tier: "growth", Interval: tier.Month, Price: 50_00, Currency: "USD", ByCard: true})
	shoptest.Equal(t, "the next charge", *o.Card.NextCharge, 50_00)
	shoptest.Equal(t, "the end", o.ExpiresAt, nil)
	shoptest.Equal(t, "the request", o.Request.Status, billing.Approved)
	usage, err := billing.ReadUsage(t.Context(), f.actor())
	f.check(err)
	shoptest.Equal(t, "the interval", usage.Interval, tier.Month)
	sameTime(t, "the renewal", usage.RenewsAt, f.atStripe().PeriodEnd)
	f.flagged("no event has come")
	f.Deliver()
	f.sound()
}

func TestCheckoutRefusesWhatCannotBeBought(t *testing.T) {
	f := newFixture(t)
	try := func(actor access.Actor, key string, interval tier.Interval, code fault.Code) {
		t.Helper()
		_, err := f.Checkout(t.Context(), actor, cardtest.Purchase(key, interval))
		shoptest.Refused(t, err, code)
	}
	try(f.owner, "gold", "", fault.Invalid)
	try(f.owner, "growth", tier.Year, fault.Invalid)
	try(f.owner, "growth", "week", fault.Invalid)
	try(f.owner, "basic", "", fault.Conflict)
	try(f.Shop("invoiced", "scale"), "growth", "", fault.Conflict)
	staff := f.owner
	staff.Role = access.ShopAdmin
	try(staff, "growth", "", fault.Forbidden)
	f.EditTier("scale", tier.Rollout{}, func(t *tier.Tier) { t.Listed = false })
	try(f.owner, "scale", "", fault.Invalid)
	f.check(billing.SetDirect(t.Context(), f.Admin, "shop", billing.DirectMark{Direct: true, Tier: "basic"}))
	try(f.actor(), "growth", "", fault.Conflict)
	shoptest.Equal(t, "customers", f.Stripe.Customers(), 0)
}

func TestTwoTabsAtCheckoutMakeOneSubscription(t *testing.T) {
	f := newFixture(t)
	urls := make([]string, 4)
	errs := make([]error, len(urls))
	var tabs sync.WaitGroup
	for i := range urls {
		tabs.Go(func() { urls[i], errs[i] = f.Checkout(t.Context(), f.owner, cardtest.Purchase("growth", "")) })
	}
	tabs.Wait()
	f.check(errors.Join(errs...))
	for _, url := range urls {
		_, _ = f.Stripe.Pay(url, stripetest.Payment{}) // all but one have expired
	}
	f.charged(50_00)
	shoptest.Equal(t, "customers", f.Stripe.Customers(), 1)
	shoptest.Equal(t, "prices", len(f.Stripe.Requests("POST /v1/prices")), 1)

	// One more tab, which has heard nothing of that payment.
	_, err := f.Checkout(t.Context(), f.owner, cardtest.Purchase("scale", ""))
	shoptest.Equal(t, "another Checkout", err, error(billing.ErrPaysByCard))
	f.has("growth")
}

func TestCompletedCheckoutGivesNothingUntilItIsPaid(t *testing.T) {
	f := newFixture(t)
	_, err := f.Stripe.Pay(f.OpenCheckout(f.owner, "growth", ""), stripetest.Payment{Delayed: true})
	f.check(err)
	f.Deliver()
	f.has("basic")
	_, err = f.Checkout(t.Context(), f.owner, cardtest.Purchase("growth", ""))
	shoptest.Refused(t, err, fault.Conflict)
	f.Stripe.PayInvoices(email)
	f.Deliver()
	f.has("growth")
}

func TestIncompleteSubscriptionGivesAndTakesNothing(t *testing.T) {
	f := newFixture(t)
	f.SetTier(f.owner, billing.Change{Tier: "growth"})
	_, err := f.Stripe.Pay(f.OpenCheckout(f.actor(), "scale", ""), stripetest.Payment{Delayed: true})
	f.check(err)
	f.Stripe.SetStatus(email, "incomplete")
	f.Deliver()
	f.has("growth")
	f.Subscribe(f.actor(), "scale")
	f.Stripe.PayInvoices(email) // the first one's can no longer be paid
	f.has("scale")
	f.charged(100_00)
}

func TestBuyingDuringATrialKeepsTheRestOfIt(t *testing.T) {
	f := newFixture(t)
	f.check(billing.StartTrial(t.Context(), f.owner, "scale"))
	trialEnd := *f.actor().ExpiresAt
	f.Subscribe(f.actor(), "growth")
	f.has("scale")
	f.charged()
	sameTime(t, "the first charge", f.overview().Renewal(), trialEnd)
	shoptest.Equal(t, "after the trial", f.overview().TierAt(trialEnd).Key, "growth")
	f.renew()
	f.charged(50_00)
	f.Wait(f.owner, 15)
	f.has("growth")
	shoptest.Equal(t, "still a trial", f.actor().Trial, false)
}

func TestBuyingOnATrialsLastDayPutsTheChargeOff(t *testing.T) {
	f := newFixture(t)
	end := time.Now().Add(time.Hour)
	f.Subscribe(f.SetTier(f.owner, billing.Change{Tier: "growth", Status: billing.Trialing, ExpiresAt: &end}), "growth")
	f.charged()
	shoptest.Equal(t, "between the two", f.overview().TierAt(end.Add(day)).Key, "growth")
	shoptest.Equal(t, "days until the charge", time.Until(f.atStripe().PeriodEnd)/day, 2)
}

func TestBuyingAHigherTierThanTheTrialsChargesNow(t *testing.T) {
	f := newFixture(t)
	f.check(billing.StartTrial(t.Context(), f.owner, "growth"))
	f.Subscribe(f.actor(), "scale")
	f.has("scale")
	f.charged(100_00)
}

func TestTierThatIsHadUntilADateIsNotPaidForTwice(t *testing.T) {
	f := newFixture(t)
	end := time.Now().Add(20 * day).Truncate(time.Second)
	f.Subscribe(f.SetTier(f.owner, billing.Change{Tier: "scale", ExpiresAt: &end}), "growth")
	f.has("scale")
	f.charged()
	sameTime(t, "the first charge", f.overview().Renewal(), end)
	shoptest.Equal(t, "afterwards", f.overview().TierAt(end).Key, "growth")
	shoptest.Equal(t, "admins told", f.adminsTold("now pays by card"), 0)
}

func TestCardTakesOverFromAnInvoicedSubscription(t *testing.T) {
	f := newFixture(t)
	f.check(billing.Report(t.Context(), f.Admin, "shop", billing.Change{Tier: "growth"}))
	f.Subscribe(f.actor(), "scale")
	f.has("scale")
	shoptest.Equal(t, "admins told", f.adminsTold("now pays by card"), 1)
	shoptest.Refused(t, billing.Report(t.Context(), f.Admin, "shop", billing.Change{Tier: "growth"}), fault.Conflict)
	f.move("basic", "")
	f.renew()
	f.has("basic")
}

func TestDiscountsAndTaxLastThroughAScheduledMove(t *testing.T) {
	f := newFixture(t, func(c *card.Config) {
		c.PromotionCodes = true
		c.AutomaticTax = true
	})
	coupon := stripetest.Coupon{Code: "FIFTH", PercentOff: 20}
	f.Stripe.SetCoupon(coupon)
	_, err := f.Stripe.Pay(f.OpenCheckout(f.owner, "scale", ""), stripetest.Payment{Code: "FIFTH"})
	f.check(err)
	f.Deliver()
	shoptest.Equal(t, "the price agreed", f.overview().Payment.Price, 80_00)
	shoptest.Equal(t, "the next charge", *f.overview().Card.NextCharge, 96_00)

	coupon.Deleted = true
	f.Stripe.SetCoupon(coupon)
	f.move("growth", "")
	f.renew()
	f.charged(96_00, 48_00)
	shoptest.Equal(t, "the price afterwards", f.overview().Payment.Price, 40_00)
}

func TestDiscountForOneInvoiceIsNotThePrice(t *testing.T) {
	f := newFixture(t, func(c *card.Config) { c.PromotionCodes = true })
	f.Stripe.SetCoupon(stripetest.Coupon{Code: "HALF", PercentOff: 50, Once: true})
	f.check(billing.StartTrial(t.Context(), f.owner, "growth"))
	_, err := f.Stripe.Pay(f.OpenCheckout(f.actor(), "growth", ""), stripetest.Payment{Code: "HALF"})
	f.check(err)
	f.Deliver()
	shoptest.Equal(t, "the price agreed", f.overview().Card.Price, 50_00)
	shoptest.Equal(t, "the next charge", *f.overview().Card.NextCharge, 25_00)
}

func TestCustomerWhoWasDeletedAtStripeCanBuyAgain(t *testing.T) {
	f := paying(t, "growth")
	f.Stripe.DeleteCustomer(email)
	f.Deliver()
	f.has("basic")
	f.Subscribe(f.actor(), "scale")
	f.has("scale")
}

func TestDatabaseFromBeforeAPurchaseFindsItInsteadOfSellingAgain(t *testing.T) {
	f := paying(t, "growth")
	f.Exec(t, "DELETE FROM stripe_customers; DELETE FROM tier_periods WHERE kind = 'card'")
	f.flagged("this database does not know of it")
	_, err := f.Checkout(t.Context(), f.actor(), cardtest.Purchase("growth", ""))
	shoptest.Equal(t, "Checkout", err, error(billing.ErrPaysByCard))
	f.has("growth")
	f.sound()
}

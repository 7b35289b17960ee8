package card_test

import (
	"errors"
	"sync"
	"testing"
	"time"

	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

func TestUpgradeChargesWhatWasShownOnce(t *testing.T) {
	f := paying(t, "growth")
	renewal := f.atStripe().PeriodEnd
	f.passHalfThePeriod()
	move := f.agreed("scale", "")
	shoptest.Equal(t, "shown", *move.Due, 25_00)
	f.has("growth")

	for _, due := range []*money.Amount{nil, new(money.Amount(24_99))} {
		_, err := f.Change(t.Context(), f.actor(), card.Move{Tier: "scale", Due: due})
		shoptest.Equal(t, "with less shown", err, error(card.ErrNotAsShown))
	}
	actor := f.actor()
	errs := make([]error, 3)
	var clicks sync.WaitGroup
	for i := range errs {
		clicks.Go(func() { _, errs[i] = f.Change(t.Context(), actor, move) })
	}
	clicks.Wait()
	shoptest.Refused(t, errors.Join(errs...), fault.Conflict)
	f.has("scale")
	f.charged(50_00, 25_00)
	sameTime(t, "the renewal", f.overview().Renewal(), renewal)
	f.renew()
	f.charged(50_00, 25_00, 100_00)
	f.sound()
}

func TestUpgradeCountsOnlyOnceItIsPaidAndThenReplacesWhatWasScheduled(t *testing.T) {
	for _, scheduled := range []string{"basic", "growth"} { // a cancellation, and a move to monthly
		t.Run(scheduled, func(t *testing.T) {
			f := newFixture(t)
			f.sellByTheYear()
			f.pay(f.OpenCheckout(f.owner, "growth", tier.Year))
			f.Deliver()
			f.move(scheduled, tier.Month)
			f.Stripe.Decline(email, true)
			after := f.move("scale", "")
			shoptest.Equal(t, "pending", after.PendingTier, "scale")
			shoptest.Equal(t, "it can be paid", after.PayURL != "", true)
			shoptest.Equal(t, "overdue", after.Overdue(), false)
			f.has("growth")
			shoptest.Equal(t, "still scheduled", f.overview().Scheduled().To.Key, scheduled)

			f.Stripe.PayInvoices(email)
			f.Deliver()
			f.has("scale")
			shoptest.Equal(t, "scheduled afterwards", f.overview().Scheduled(), nil)
			f.renew()
			f.charged(500_00, 500_00, 1000_00)
		})
	}
}

func TestUnpaidUpgradeLapses(t *testing.T) {
	f := paying(t, "growth")
	f.Stripe.Decline(email, true)
	f.move("scale", "")
	f.Stripe.Advance(day)
	f.Stripe.PayInvoices(email)
	f.Deliver()
	f.has("growth")
	shoptest.Equal(t, "pending", f.overview().Card.PendingTier, "")
	f.charged(50_00)
}

func TestDowngradeWaitsForTheRenewalAndCanBeTakenBack(t *testing.T) {
	f := paying(t, "scale")
	renewal := f.atStripe().PeriodEnd
	o := f.overview()
	sameTime(t, "the step down", o.StepDown(o.Tiers.Get("growth")), renewal)
	preview, err := f.PreviewChange(t.Context(), f.actor(), card.Move{Tier: "growth"})
	f.check(err)
	shoptest.Equal(t, "features that pause", len(preview.Features), 4)

	f.move("growth", "")
	f.has("scale")
	sameTime(t, "the end", f.actor().ExpiresAt, renewal)
	shoptest.Equal(t, "the next charge", *f.overview().Card.NextCharge, 50_00)
	shoptest.Equal(t, "mails", f.Mailed(email, "is scheduled"), 1)
	f.check(f.Keep(t.Context(), f.actor()))
	shoptest.Equal(t, "the end, taken back", f.actor().ExpiresAt, nil)
	shoptest.Refused(t, f.Keep(t.Context(), f.actor()), fault.Conflict)
	f.renew()
	f.has("scale")

	f.move("growth", "")
	f.renew()
	f.has("growth")
	f.charged(100_00, 100_00, 50_00)
	shoptest.Equal(t, "a schedule still blocks the portal", f.atStripe().Scheduled, false)
	f.sound()
}

func TestCancellationWaitsForTheRenewalWhereverItIsMade(t *testing.T) {
	f := paying(t, "scale")
	renewal := f.atStripe().PeriodEnd
	f.Stripe.CancelInPortal(email, true)
	f.Deliver()
	sameTime(t, "the end", f.actor().ExpiresAt, renewal)
	shoptest.Equal(t, "the renewal", f.overview().Renewal(), nil)
	_, err := f.Change(t.Context(), f.actor(), card.Move{Tier: "growth"})
	shoptest.Equal(t, "a downgrade meanwhile", err, error(billing.ErrTakeBackFirst))
	f.check(f.Keep(t.Context(), f.actor()))
	shoptest.Equal(t, "cancels", f.atStripe().Cancels, false)

	f.move("growth", "")
	f.move("basic", "")
	f.has("scale")
	f.check(f.Keep(t.Context(), f.actor()))
	shoptest.Equal(t, "cancels", f.atStripe().Cancels, false)
	f.move("basic", "")
	f.renew()
	f.has("basic")
	f.charged(100_00)
	f.Subscribe(f.actor(), "growth")
	f.has("growth")
}

func TestMonthlyAndYearlyCanBeSwitched(t *testing.T) {
	f := paying(t, "growth")
	_, err := f.PreviewChange(t.Context(), f.actor(), card.Move{Tier: "growth", Interval: tier.Year})
	shoptest.Refused(t, err, fault.Invalid)
	f.sellByTheYear()
	f.passHalfThePeriod()
	f.move("growth", tier.Year)
	f.charged(50_00, 475_00)
	shoptest.Equal(t, "the interval", f.overview().Payment.Interval, tier.Year)
	sameTime(t, "the renewal", f.overview().Renewal(), f.Stripe.Now().AddDate(1, 0, 0))

	f.move("growth", tier.Month)
	shoptest.Equal(t, "the end", f.actor().ExpiresAt, nil)
	shoptest.Equal(t, "the interval meanwhile", f.overview().Payment.Interval, tier.Year)
	f.renew()
	f.renew()
	f.charged(50_00, 475_00, 50_00, 50_00)
	shoptest.Equal(t, "the interval at last", f.overview().Payment.Interval, tier.Month)
}

func TestSwitchToYearlyAllowsForTheTimeThatItTakesToConfirm(t *testing.T) {
	f := newFixture(t)
	f.sellByTheYear()
	f.Subscribe(f.owner, "scale")
	f.passHalfThePeriod()
	preview, err := f.PreviewChange(t.Context(), f.actor(), card.Move{Tier: "scale", Interval: tier.Year})
	f.check(err)
	shoptest.Equal(t, "shown", preview.Quote.Due, 950_00)
	shoptest.Equal(t, "the leeway", preview.Quote.Leeway, 4)

	f.Stripe.Advance(5 * time.Minute)
	move := card.Move{Tier: "scale", Interval: tier.Year, Due: new(money.Amount(949_96))}
	_, err = f.Change(t.Context(), f.actor(), move)
	shoptest.Equal(t, "beyond the leeway", err, error(card.ErrNotAsShown))
	move.Due = &preview.Quote.Due
	_, err = f.Change(t.Context(), f.actor(), move)
	f.check(err)
	f.charged(100_00, 950_01)
}

func TestPayerWhoBuysTheTierOfTheirTrialPaysFromItsEnd(t *testing.T) {
	f := paying(t, "growth")
	middle := f.Stripe.Now().Add(f.atStripe().PeriodEnd.Sub(f.Stripe.Now()) / 2)
	f.SetTier(f.owner, billing.Change{Tier: "scale", Status: billing.Trialing, ExpiresAt: &middle})
	f.move("scale", "")
	f.charged(50_00)
	shoptest.Equal(t, "after the trial", f.overview().TierAt(middle).Key, "scale")
	f.renew()
	f.charged(50_00, 25_00, 100_00)
}

func TestUpgradeBeyondATrialThatWasBoughtChargesNow(t *testing.T) {
	f := newFixture(t)
	f.check(billing.StartTrial(t.Context(), f.owner, "growth"))
	f.Subscribe(f.actor(), "growth")
	f.move("scale", "")
	f.has("scale")
	f.charged(100_00)
}

func TestMoveDuringATrialThatWasBoughtChargesNothing(t *testing.T) {
	f := newFixture(t)
	f.check(billing.StartTrial(t.Context(), f.owner, "scale"))
	f.Subscribe(f.actor(), "growth")
	f.move("scale", "")
	f.charged()
	f.renew()
	f.charged(100_00)
}

func TestScheduledEndComesByTheClockAndIsNotUndoneByALateStripe(t *testing.T) {
	f := newFixture(t)
	f.Stripe.StartAt(time.Now().AddDate(0, -2, 0))
	f.Subscribe(f.owner, "growth")
	f.move("basic", "")
	f.has("growth") // by the database's clock the end had passed before it was chosen

	end := f.atStripe().PeriodEnd
	f.Exec(t, `DELETE FROM tier_periods WHERE kind = 'card'`)
	f.Exec(t, `INSERT INTO tier_periods (seller_id, kind, starts_at, expires_at, tier, version, status)
		VALUES ($1, 'card', $2, $3, 'growth', 1, 'active')`, f.owner.SellerID, end.AddDate(0, -1, 0), end)
	f.PassADay()
	f.has("basic")
}

package card_test

import (
	"testing"
	"time"

	"stratos/internal/billing/card"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/stripe/stripetest"
)

func (f *fixture) failRenewal() {
	f.t.Helper()
	f.Stripe.Decline(email, true)
	f.renew()
}

func (f *fixture) daysOfGraceLeft() int {
	return int(time.Until(*f.actor().GraceEndsAt).Round(day) / day)
}

func TestFailedPaymentGivesGraceThenBasicAndPayingBringsAllBack(t *testing.T) {
	f := paying(t, "growth")
	f.failRenewal()
	f.has("growth")
	shoptest.Equal(t, "days of grace", f.daysOfGraceLeft(), 7)
	_, err := f.Change(t.Context(), f.actor(), card.Move{Tier: "scale"})
	shoptest.Refused(t, err, fault.Conflict)

	f.Wait(f.owner, 6)
	f.Stripe.Advance(7 * day) // Stripe tries again
	f.Deliver()
	shoptest.Equal(t, "days left after a second failure", f.daysOfGraceLeft(), 1)
	f.Wait(f.owner, 2)
	f.has("basic")
	f.PassADay()
	f.has("basic")
	shoptest.Equal(t, "mails", f.Mailed(email, "has failed"), 1)

	f.Stripe.PayInvoices(email)
	f.Deliver()
	f.has("growth")
	shoptest.Equal(t, "overdue", f.actor().GraceEndsAt, nil)
	f.charged(50_00, 50_00)
	f.failRenewal()
	shoptest.Equal(t, "days of grace, a month later", f.daysOfGraceLeft(), 7)
	f.sound()
}

func TestGraceCountsFromTheFailedInvoiceWhenNewsOfItIsLate(t *testing.T) {
	f := newFixture(t)
	f.Exec(t, "UPDATE installation SET grace_days = 10")
	f.Stripe.StartAt(time.Now().AddDate(0, 0, -34))
	f.Subscribe(f.owner, "growth")
	failedAt := f.atStripe().PeriodEnd
	f.Stripe.Decline(email, true)
	f.Stripe.AdvanceTo(time.Now())
	f.PassADay()
	sameTime(t, "the end of grace", f.actor().GraceEndsAt, failedAt.Add(10*day))
	f.has("growth")
}

func TestOwnerStartsAnewOnceStripeHasGivenUp(t *testing.T) {
	for _, status := range []string{"canceled", "unpaid", "paused"} {
		t.Run(status, func(t *testing.T) {
			f := paying(t, "growth")
			f.failRenewal()
			if status == "canceled" {
				f.Stripe.Advance(22 * day)
			} else {
				f.Stripe.SetStatus(email, status)
			}
			f.Deliver()
			f.has("basic")
			f.Subscribe(f.actor(), "growth")
			f.has("growth")
			shoptest.Equal(t, "the one subscription", f.atStripe().Status, "active")
			f.charged(50_00, 50_00)
		})
	}
}

func TestCancellingWhatIsOverdueEndsItAndTheDebt(t *testing.T) {
	f := paying(t, "growth")
	f.failRenewal()
	shoptest.Equal(t, "the subscription", f.move("basic", ""), nil)
	f.has("basic")
	f.Stripe.PayInvoices(email)
	f.charged(50_00)
}

func TestInvoiceCannotBePaidOnceItsSubscriptionHasEnded(t *testing.T) {
	for name, end := range map[string]func(*fixture){
		"Stripe gives up":      func(f *fixture) { f.Stripe.Advance(22 * day) },
		"Stripe writes it off": func(f *fixture) { f.Stripe.WriteOff(email) },
		"the voiding fails at first": func(f *fixture) {
			f.Stripe.SetFault(stripetest.On("POST /v1/invoices/{id}/void", stripetest.RateLimited))
			f.move("basic", "")
			f.flagged("voiding an invoice")
			f.Stripe.SetFault(nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := paying(t, "growth")
			f.failRenewal()
			end(f)
			f.PassADay()
			f.has("basic")
			f.Stripe.PayInvoices(email)
			f.charged(50_00)
			f.sound()
		})
	}
}

func TestDebtForSomethingElseIsLeftAlone(t *testing.T) {
	f := paying(t, "growth")
	f.Stripe.Disown(email, 35_00)
	f.failRenewal()
	f.Stripe.Advance(22 * day)
	f.Deliver()
	f.Stripe.PayInvoices(email)
	f.charged(50_00, 35_00)
}

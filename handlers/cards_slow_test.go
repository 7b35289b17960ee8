//go:build slow

package handlers_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"stratos/handlers/sitetest"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/tier"
)

func TestSlowYearOfASellerWhoPaysByCard(t *testing.T) {
	s, cards := newCardSite(t)
	stripe := cards.Stripe
	sellByTheYear(s, "growth", 500_00)
	actor := s.Shop("shop", "basic")
	s.SignInAdmin()
	deliver := func() { // twice, and the newest first
		events := stripe.TakeEvents()
		slices.Reverse(events)
		stripe.Send(s.URL+"/webhooks/stripe", slices.Concat(events, events)...)
		cards.Settle()
	}
	renew := func() {
		stripe.Renew(actor.Email)
		deliver()
	}
	i := s.Inspector(sitetest.AllLooks)
	i.SignIn(actor.Email)

	// They try Growth, and buy it during the trial.
	i.Visit("card prompt", "/seller/bulk", "You pay by card at Stripe")
	i.Submit("Try Growth free")
	i.Visit("card plan in a trial", "/seller/plan", "trial ends")
	i.Submit("Subscribe to Growth")
	i.WaitForText("Growth: 5000 usd a month")
	i.Submit("Subscribe")
	i.WaitForText("Your subscription has started", "Next charge $50.00 on")
	s.Wait(actor, billing.TrialDays)
	renew()
	renew()

	// Half a month on, they want analytics. The card is declined, and they pay the invoice.
	stripe.Advance(stripe.Subscriptions(actor.Email)[0].PeriodEnd.Sub(stripe.Now()) / 2)
	stripe.Decline(actor.Email, true)
	i.Open("/seller/analytics")
	i.Submit("Upgrade to Scale")
	i.Inspect("card upgrade", "$25.00 now")
	i.Submit("Pay $25.00")
	i.Inspect("card upgrade declined", "has not gone through")
	i.Submit("Pay the invoice")
	i.Submit("Pay")
	deliver()
	i.Open("/seller/analytics")
	i.WaitUntil(`location.pathname === "/seller/analytics"`)
	renew()

	// A renewal fails, the days of grace run out, and another card brings everything back.
	stripe.Decline(actor.Email, true)
	renew()
	i.Visit("card banner", "/seller/analytics", "last payment has failed", "Everything stays open until")
	i.Submit("Pay now")
	i.Inspect("card plan overdue", "Your payment for Scale has failed")
	s.Wait(actor, 8)
	i.Visit("card prompt overdue", "/seller/analytics", "comes with Scale", "Pay your overdue invoice first")
	i.Open("/seller/plan")
	i.Submit("Manage card")
	i.Submit("Use another card")
	i.Submit("Return")
	i.WaitForText("Renews on")

	// They move down, think again, and move down after all.
	for _, again := range []bool{true, false} {
		i.Submit("Move to Growth")
		i.WaitForText("These close: ")
		if again {
			i.Inspect("card downgrade")
		}
		i.Submit("Schedule the move")
		if again {
			i.Inspect("card plan with a move", "you pay $50.00 a month for Growth")
			i.Submit("Keep Scale")
			renew()
		}
	}
	renew()

	// The price rises, after notice.
	s.EditTier("growth", tier.Rollout{Everyone: true}, func(t *tier.Tier) { t.Price = 60_00 })
	shoptest.Eventually(t, "the owner has had notice", func() bool {
		cards.Settle()
		return s.Mailed(actor.Email, "Growth costs $60.00 a month from") == 1
	})
	i.Visit("card plan with a new price", "/seller/plan", "Growth costs $60.00 a month from")
	for range 5 {
		renew()
	}

	// They switch to yearly, and cancel in the portal.
	i.Open("/seller/plan")
	i.Submit("Switch to yearly")
	i.Submit("Pay $440.00")
	i.Submit("Manage card")
	i.Submit("Cancel subscription")
	i.Submit("Return")
	i.Inspect("card plan cancelled", "When Growth ends", "Keep Growth")

	i.SignIn("admin@example.com")
	deliver()
	i.Visit("card console", "/admin/stripe", "Every seller matches Stripe")
	i.Visit("card seller", "/admin/sellers/shop", "Pays by card")
	i.Submit("Change tier", "tier", "scale")
	i.Inspect("card charging", "Stop the charging?")
	stripe.SetFault(stripetest.Always(stripetest.RateLimited))
	cards.PassADay()
	i.Visit("card console in an outage", "/admin/stripe", "Not reachable", "The last sync failed")
	stripe.SetFault(nil)

	stripe.Advance(2 * 365 * 24 * time.Hour)
	deliver()
	shoptest.Equal(t, "the tier in the end", s.Again(actor).Tier, "basic")
	shoptest.Equal(t, "the charges", fmt.Sprint(stripe.Charges(actor.Email)),
		"[5000 5000 2500 10000 10000 10000 5000 6000 6000 6000 6000 6000 44000]")
}

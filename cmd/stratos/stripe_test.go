package main

import (
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"

	"stratos/internal/billing/card/cardtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/stripe/stripetest"
)

func withStripe(i installation, stripe *stripetest.Stripe) installation {
	i.settings = append(i.settings,
		"STRATOS_STRIPE_KEY="+stripe.Key(),
		"STRATOS_STRIPE_WEBHOOK_SECRET="+stripetest.WebhookSecret,
		"STRATOS_STRIPE_URL="+stripe.URL,
	)
	return i
}

func TestKillBetweenTheChargeAndTheCommitLosesAndDoublesNothing(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	stripe := stripetest.New(t)
	owner := cardtest.New(t, m, stripe).Subscribe(m.Shop("shop", "basic"), "growth")
	stratos := withStripe(onDatabase(t, m.URL), stripe)
	server := stratos.serve()
	cookie := server.cookie(owner.Email)[:2]
	upgrade := request{
		method: "POST",
		path:   "/seller/plan/change",
		body:   "tier=scale&due=5000",
		header: append(cookie, "Content-Type", "application/x-www-form-urlencoded"),
	}

	killed := make(chan struct{})
	var once atomic.Bool
	stripe.SetFault(func(r stripetest.Request) stripetest.Outcome {
		if r.Route == "POST /v1/subscriptions/{id}" && !once.Swap(true) { // Stripe goes on, and charges
			server.kill()
			close(killed)
		}
		return stripetest.Works
	})
	server.expect(0, upgrade)
	<-killed
	shoptest.Equal(t, "after the kill", m.Again(owner).Tier, "growth")
	stratos.run("", 1, "Differs from Stripe", "doctor")

	restarted := stratos.serve()
	shoptest.Eventually(t, "the upgrade counts, with no event", func() bool { return m.Again(owner).Tier == "scale" })
	restarted.expect(http.StatusSeeOther, upgrade)
	shoptest.Equal(t, "the charges", fmt.Sprint(stripe.Charges(owner.Email)), "[5000 5000]")

	stripe.CancelInPortal(owner.Email, true)
	stripe.Send(restarted.url+"/webhooks/stripe", stripe.TakeEvents()...)
	shoptest.Eventually(t, "the event is acted on", func() bool { return m.Again(owner).ExpiresAt != nil })
	stratos.run("", 0, "test mode, 1 seller paying by card, last event customer.subscription.updated", "doctor")

	keyless := onDatabase(t, m.URL)
	keyless.run("", 1, "for which there is no key", "doctor")
	keyless.run("", 1, "add --stop-charging or --keep-charging", "tier", "set", "shop", "growth")
	keyless.run("", 0, "shop is on Growth", "tier", "set", "shop", "growth", "--stop-charging")
	shoptest.Eventually(t, "the server has told Stripe", func() bool {
		return len(stripe.Subscriptions(owner.Email)) == 0
	})
}

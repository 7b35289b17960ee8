package handlers_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/billing/card/cardtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/tier"
)

// takingCards gives a site the stand-in's key.
func takingCards(stripe *stripetest.Stripe) func(*handlers.Config) {
	return func(c *handlers.Config) {
		c.Cards = card.New(card.Config{DB: c.DB, Log: c.Log, Stripe: stripe.Client()})
	}
}

// newCardSite is a site that takes cards. Its syncs run when a test settles.
func newCardSite(t *testing.T) (*sitetest.Site, *cardtest.Cards) {
	t.Helper()
	stripe := stripetest.New(t)
	s := sitetest.New(t, takingCards(stripe))
	return s, cardtest.New(t, s.Market, stripe)
}

func sellByTheYear(s *sitetest.Site, key string, price money.Amount) {
	s.EditTier(key, tier.Rollout{}, func(t *tier.Tier) { t.YearlyPrice = &price })
}

// submitForm sends a page's form as it stands, with some more names and values.
func submitForm(page sitetest.Response, selector string, pairs ...string) sitetest.Response {
	form := page.Form(selector)
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	action := page.Page().Find(selector).AttrOr("action", "")
	return page.From.Send(http.MethodPost, action, "application/x-www-form-urlencoded", form.Encode())
}

const checkoutForm = `form[action^="/seller/plan/checkout"]`

func TestPromptLeadsThroughCheckoutToThePageThatWasWanted(t *testing.T) {
	s, cards := newCardSite(t)
	actor := s.Shop("shop", "basic")
	owner := s.SignIn(actor.Email)
	s.SignIn(s.Join(actor, access.Staff)).Get("/seller/bulk").Follow().Contains("Ask shop@example.com").
		Omits("You pay by card")
	prompt := owner.Get("/seller/bulk").Follow().Contains("You pay by card at Stripe", "Request upgrade")
	policy := prompt.Header.Get("Content-Security-Policy")
	for _, origin := range []string{"https://checkout.stripe.com", "https://billing.stripe.com", cards.Stripe.URL} {
		shoptest.Equal(t, "forms may lead to "+origin, strings.Contains(policy, origin), true)
	}

	checkout := submitForm(prompt, checkoutForm).Expect(http.StatusSeeOther).Location()
	owner.Get("/seller/plan/return?from=checkout&to=/seller/bulk").Follow().Contains("has not confirmed your payment")
	back, err := cards.Stripe.Pay(checkout, stripetest.Payment{})
	shoptest.Check(t, err)
	returned := owner.Get(strings.TrimPrefix(back, s.URL))
	shoptest.Equal(t, "the page after Checkout", returned.Location(), "/seller/bulk")
	returned.Follow().Expect(http.StatusOK).Contains("Your subscription has started")

	renewal := cards.Stripe.Subscriptions(actor.Email)[0].PeriodEnd
	owner.Get("/seller/plan").Contains("$50.00 on "+renewal.Format("2 Jan 2006"), "STANDIN-0001", "Manage card")
	owner.Get("/api/seller/entitlements").
		HasJSON(`{"tier": "growth", "interval": "month", "renews_at": "` + renewal.Format(time.RFC3339) + `"}`)
	owner.Post("/seller/plan/checkout", "tier", "growth").Follow().Follow().Contains("already pays for Growth")
	owner.Post("/seller/plan/checkout", "tier", "scale").Follow().Contains("Upgrade to Scale?", "Pay $50.00")
	owner.Post("/seller/plan/change", "tier", "scale").Follow().Contains("Nothing was charged", "Pay $50.00")
	shoptest.Equal(t, "a return to another site",
		owner.Get("/seller/plan/return?from=checkout&to=//evil.example").Location(), "/seller/plan")
}

func TestChosenTierIsOfferedByItsIntervalWithOrWithoutStripe(t *testing.T) {
	const chosen = "/seller/upgrade?tier=scale&interval=year"
	t.Run("by card", func(t *testing.T) {
		s, cards := newCardSite(t)
		sellByTheYear(s, "scale", 1000_00)
		owner := s.SignIn(s.Shop("shop", "basic").Email)
		prompt := owner.Get(chosen).Contains("Upgrade to Scale", "$1,000 a year")
		prompt.Omits("Growth", "$100")
		_, err := cards.Stripe.Pay(submitForm(prompt, checkoutForm).Location(), stripetest.Payment{})
		shoptest.Check(t, err)
		cards.Deliver()
		shoptest.Equal(t, "charged", cards.Stripe.Charges("shop@example.com")[0], 1000_00)
		owner.Get(chosen).Follow().Contains("Your shop is on Scale")
	})
	t.Run("by request", func(t *testing.T) {
		s := sitetest.New(t)
		sellByTheYear(s, "scale", 1000_00)
		owner := s.SignIn(s.Shop("shop", "basic").Email)
		prompt := owner.Get(chosen).Contains("Upgrade to Scale", "$1,000 a year")
		shoptest.Equal(t, "ways to Checkout", prompt.Page().Find(checkoutForm).Length(), 0)
		owner.Post("/seller/plan/checkout", "tier", "scale").Follow().Contains("Payment by card is unavailable")
		submitForm(prompt, `form[action^="/seller/upgrade"]`).Follow().Contains("is pending")
		submitForm(s.SignInAdmin().Get("/admin/requests").Contains("Scale, yearly"), `form[action$="/approve"]`)
		owner.Get("/api/seller/entitlements").HasJSON(`{"tier": "scale", "interval": "year"}`)
	})
}

func TestDowngradeAndKeepRoutesActAtStripeForAPayer(t *testing.T) {
	s, cards := newCardSite(t)
	owner := s.SignIn(cards.Subscribe(s.Shop("shop", "basic"), "scale").Email)
	owner.Get("/seller/plan/downgrade?tier=growth").Contains("Move to Growth?", "These close: ", "Analytics")
	owner.Post("/seller/plan/downgrade", "tier", "growth").Follow().Contains("you pay $50.00 a month for Growth")
	owner.Post("/seller/plan/keep").Follow().Contains("goes on as before", "Renews on")
	owner.Post("/seller/plan/downgrade", "tier", "basic").Follow().Contains("When Scale ends", "Keep Scale")
	shoptest.Equal(t, "cancels", cards.Stripe.Subscriptions("shop@example.com")[0].Cancels, true)
}

func TestPagesServeWhileStripeIsDown(t *testing.T) {
	s, cards := newCardSite(t)
	payer := s.SignIn(cards.Subscribe(s.Shop("shop", "basic"), "growth").Email)
	newcomer := s.SignIn(s.Shop("new", "basic").Email)
	cards.Stripe.SetFault(stripetest.Always(stripetest.RateLimited))
	const unavailable = "Payment is unavailable"
	payer.Get("/seller/bulk").Expect(http.StatusOK)
	payer.Get("/seller/plan").Expect(http.StatusOK).Contains("Next charge", "STANDIN-0001")
	payer.Get("/seller/plan/downgrade?tier=basic").Contains("Cancel Growth?")
	payer.Get("/seller/plan/change?tier=scale").Follow().Contains(unavailable)
	payer.Post("/seller/plan/portal").Follow().Contains(unavailable)
	payer.Post("/seller/plan/downgrade", "tier", "basic").Follow().Contains(unavailable, "Renews on")
	submitForm(newcomer.Get("/seller/bulk").Follow(), checkoutForm).Follow().Contains(unavailable, "comes with Growth")
	s.SignInAdmin().Get("/admin/stripe").Expect(http.StatusOK).Contains("Not reachable", "Too many requests")
}

func TestWebhookTakesOnlySignedEvents(t *testing.T) {
	s, cards := newCardSite(t)
	actor := s.Shop("shop", "basic")
	_, err := cards.Stripe.Pay(cards.OpenCheckout(actor, "growth", ""), stripetest.Payment{})
	shoptest.Check(t, err)
	events := cards.Stripe.TakeEvents()
	body := events[len(events)-1].Body
	now := time.Now()
	for _, signature := range []string{"", stripetest.Sign(body, "", now), stripetest.Sign(body, "x", now)} {
		s.Visitor().WithHeader("Stripe-Signature", signature).Call(http.MethodPost, "/webhooks/stripe", string(body)).
			Expect(http.StatusBadRequest)
	}
	cards.Settle()
	shoptest.Equal(t, "after forged events", s.Again(actor).Tier, "basic")
	admin := s.SignInAdmin()
	admin.Get("/admin/stripe").Contains("Reachable", "Test mode", "None yet", "Differs from Stripe")

	cards.Stripe.Send(s.URL+"/webhooks/stripe", events...)
	cards.Settle()
	shoptest.Equal(t, "after signed ones", s.Again(actor).Tier, "growth")
	admin.Get("/admin/stripe").Contains("checkout.session.completed", "Every seller matches Stripe")

	cards.Stripe.Duplicate(actor.Email)
	admin.Post("/admin/stripe/sync").Follow().Contains("Has 2 subscriptions")
}

func TestConsoleAsksWhetherTheChargingStops(t *testing.T) {
	s, cards := newCardSite(t)
	admin := s.SignInAdmin()
	for slug, change := range map[string][]string{
		"tier":       {"/admin/sellers/tier/tier", "tier", "basic", "confirmed", "true"},
		"many":       {"/admin/tier-changes", "slug", "many", "tier", "scale"},
		"direct":     {"/admin/sellers/direct/direct", "direct", "true"},
		"suspension": {"/admin/sellers/suspension/suspension", "suspended", "true"},
		"approval":   {"/admin/sellers/approval/requests/ID/approve"},
	} {
		actor := cards.Subscribe(s.Shop(slug, "basic"), "growth")
		shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale"}))
		o, err := billing.Review(t.Context(), actor, access.ViewPlan)
		shoptest.Check(t, err)
		s.WithOperatorToken().Call(http.MethodPut, "/api/admin/sellers/"+slug+"/subscription", `{"tier": "scale"}`).
			Expect(http.StatusConflict).Contains("pays for Growth by card")

		path := strings.Replace(change[0], "ID", o.Pending().ID.String(), 1)
		question := admin.Post(path, change[1:]...).Contains("Stop the charging?", "Growth, at $50.00 a month")
		submitForm(question, "main form", "charging", "stop").Expect(http.StatusSeeOther)
		cards.Settle()
		left := cards.Stripe.Subscriptions(actor.Email)
		shoptest.Equal(t, slug+" is still to be charged", len(left) > 0 && !left[0].Cancels, false)
		admin.Get("/admin/sellers/" + slug).Contains("Decided on the card’s charges")
	}
}

func TestGraceDaysAreASettingThatAnOlderFormLeavesAlone(t *testing.T) {
	admin := sitetest.New(t).SignInAdmin()
	days := func() url.Values { return admin.Get("/admin/settings").Form(`form[action="/admin/settings"]`) }
	shoptest.Equal(t, "by default", days().Get("grace_days"), "7")
	admin.Post("/admin/settings", "trial_days", "14", "grace_days", "-1").Expect(http.StatusUnprocessableEntity)
	admin.Post("/admin/settings", "trial_days", "14", "grace_days", "3").Expect(http.StatusSeeOther)
	admin.Post("/admin/settings", "trial_days", "10").Expect(http.StatusSeeOther)
	shoptest.Equal(t, "afterwards", days().Get("grace_days"), "3")
}

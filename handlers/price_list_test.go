package handlers_test

import (
	"net/http"
	"strings"
	"testing"

	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

func storedTier(s *sitetest.Site, key string) tier.Tier {
	tiers, err := tier.PriceList(s.T.Context(), s.DB)
	shoptest.Check(s.T, err)
	return tiers.Get(key)
}

func tierOrder(r sitetest.Response) string {
	var keys []string
	for _, element := range r.Page().Find("[data-tier]").EachIter() {
		keys = append(keys, element.AttrOr("data-tier", ""))
	}
	return strings.Join(keys, " ")
}

func TestAdminReviewsAnEditSchedulesItAndCancelsTheMoveWithoutScripts(t *testing.T) {
	s := sitetest.New(t)
	s.SignInAdmin()
	seller := s.Shop("corner", "growth")
	b := s.Browser().WithoutScripts().SignIn("admin@example.com")
	b.Open("/admin/tiers/growth")
	b.Submit("Save Growth", "price", "60", "yearly_price", "600")
	b.WaitForText("from $50.00 to $60.00", "1 seller would pay $60.00 a month instead of $50.00", "Shop corner")
	b.Submit("Back to editing")
	b.Submit("Save Growth")
	b.Submit("Save version 2")
	b.WaitForText("Growth is saved, for new subscribers", "$60 a month or $600 a year")
	shoptest.Equal(t, "the seller's version", s.Again(seller).Version, 1)

	admin := s.SignIn("admin@example.com")
	const rollout = "/admin/tiers/growth/rollout"
	admin.Get(rollout).Contains("Shop corner")
	admin.Post(rollout, "apply_to", "later", "apply_from", "2020-01-01").
		Expect(http.StatusUnprocessableEntity).Contains("after today")
	admin.Post(rollout, "apply_to", "all", "apply_from", "2999-01-31").
		Expect(http.StatusUnprocessableEntity).Contains("clear this date")
	admin.Post(rollout, "apply_to", "later", "apply_from", "2999-01-31").Follow().
		Contains("move to this one on 31 Jan 2999")
	b.Open("/admin/tiers/growth")
	b.Submit("Cancel the move")
	b.WaitForText("The move is cancelled")
	shoptest.Equal(t, "a move is scheduled", storedTier(s, "growth").ForEveryoneAt != nil, false)
	admin.Post(rollout, "apply_to", "all").Follow().Omits("Move everyone to")
	shoptest.Equal(t, "the seller's version", s.Again(seller).Version, 2)
}

func TestAPostWithOnlyPriceFeaturesAndQuotasIsForEveryoneAndKeepsTheRest(t *testing.T) {
	s := sitetest.New(t)
	admin := s.SignInAdmin()
	seller := s.Shop("corner", "growth")
	s.EditTier("growth", tier.Rollout{}, func(t *tier.Tier) {
		t.Name = "Grow"
		t.Listed = false
		t.YearlyPrice = new(money.Amount(500_00))
		t.Commission = 20_000
	})
	const path = "/admin/tiers/growth"
	admin.Post(path, "price", "70", "feature", "bulk", "feature", "promotions", "members", "7").
		Expect(http.StatusSeeOther)
	saved := storedTier(s, "growth")
	if saved.Name != "Grow" || saved.Listed || saved.YearlyPrice == nil || saved.Commission != 20_000 {
		t.Errorf("a field that was not sent has changed: %+v", saved)
	}
	shoptest.Equal(t, "the seller's version", s.Again(seller).Version, saved.Version)

	admin.Post(path, "price", "70", "feature", "bulk").Expect(http.StatusOK).Contains("lose Promotions", "Shop corner")
	shoptest.Equal(t, "before confirming", s.Again(seller).Has(access.Promotions), true)
	admin.Post(path, "price", "70", "feature", "bulk", "confirmed", "true").Expect(http.StatusSeeOther)
	shoptest.Equal(t, "afterwards", s.Again(seller).Has(access.Promotions), false)
}

func TestAdminAddsMovesRenamesAndUnlistsTiers(t *testing.T) {
	s := sitetest.New(t)
	admin := s.SignInAdmin()
	admin.Post("/admin/tiers/new", "name", "Plus", "price", "lots").
		Expect(http.StatusUnprocessableEntity).Contains("Write an amount in digits")
	admin.Post("/admin/tiers/new", "name", "Plus", "price", "75").Follow().Contains("Plus is added")
	list := admin.Post("/admin/tiers/plus/move", "way", "lower").Follow()
	shoptest.Equal(t, "the order", tierOrder(list), "basic growth plus scale")
	admin.Post("/admin/tiers/growth/move", "way", "lower").Follow().Contains("cannot move that way")

	seller := s.Shop("corner", "plus")
	admin.Post("/admin/tiers/plus", "review", "true", "name", "Partner", "listed", "false", "price", "75").
		Follow().Contains("Partner is saved.", "Unlisted")
	shoptest.Equal(t, "the seller's tier", s.Again(seller).TierName, "Partner")
	shoptest.Equal(t, "on offer", tierOrder(s.Visitor().Get("/pricing")), "basic growth scale")
}

func TestBillingCurrencyChangesForEveryoneUnlessACardIsRunning(t *testing.T) {
	s := sitetest.New(t)
	admin := s.SignInAdmin()
	owner := s.SignIn(s.Shop("corner", "growth").Email)
	change := func(currency, growth, scale, confirmed string) sitetest.Response {
		return admin.Post("/admin/tiers/currency",
			"currency", currency, "month_price_growth", growth, "month_price_scale", scale, "confirmed", confirmed)
	}
	change("JPY", "7000", "99.50", "true").Expect(http.StatusUnprocessableEntity).Contains("JPY has no decimals")
	shoptest.Equal(t, "Growth after a refusal", storedTier(s, "growth").Currency, money.USD)
	change("JPY", "7000", "15000", "").Contains("pay ¥7,000 a month instead of $50.00", "Shop corner")
	change("JPY", "7000", "15000", "true").Follow().Contains("¥7,000 a month").Omits("$")
	owner.Get("/seller/plan").Contains("¥15,000").Omits("$")

	change("KWD", "15.250", "30", "true").Expect(http.StatusSeeOther)
	s.Visitor().Get("/pricing").Contains("KWD 15.250 a month", "KWD 30 a month").Omits("¥")
	admin.Get("/admin").Contains("KWD 15.250")
	s.WithOperatorToken().Get(tiersAPI).Contains(`"month":"15.250"`, `"currency":"KWD"`)

	s.Exec(t, "UPDATE tier_periods SET kind = 'card' WHERE kind = 'subscription'")
	change("EUR", "45", "90", "true").Expect(http.StatusConflict).Contains("pays by card", "1 seller")
}

func TestSettingsChooseTheTierOfDirectSellers(t *testing.T) {
	s := sitetest.New(t)
	admin := s.SignInAdmin()
	admin.Post("/admin/settings", "trial_days", "14", "direct_tier", "none").Expect(http.StatusUnprocessableEntity)
	admin.Post("/admin/settings", "trial_days", "14", "direct_tier", "growth").Expect(http.StatusSeeOther)
	admin.Post("/admin/settings", "trial_days", "7").Expect(http.StatusSeeOther)
	seller := s.Shop("own", "basic")
	shoptest.Check(t, billing.SetDirect(t.Context(), s.Admin, "own", billing.DirectMark{Direct: true}))
	shoptest.Equal(t, "a direct seller's tier", s.Again(seller).Tier, "growth")
}

func TestPricingLeadsThroughSignUpOrSignInToTheChosenTier(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Storefront = false })
	s.EditTier("growth", tier.Rollout{}, func(t *tier.Tier) { t.YearlyPrice = new(money.Amount(500_00)) })
	const upgrade = "/seller/upgrade?tier=growth&interval=year"
	button := func(v *sitetest.Visitor, key string) string {
		return v.Get("/pricing?interval=year").Page().Find("[data-tier="+key+"] a").AttrOr("href", "")
	}
	guest := s.Visitor()
	guest.Get("/pricing?interval=year").Contains("$500 a year", "$41.67 a month", "Save 16%", "Only sold by the month")
	shoptest.Equal(t, "with no yearly price", button(guest, "scale"), "/signup?tier=scale&interval=month")
	signUp := guest.Get(button(guest, "growth")).Contains("Growth, at $500 a year")
	signIn := guest.Get(signUp.Page().Find(`a[href^="/login"]`).AttrOr("href", ""))
	shoptest.Equal(t, "after signing in", signIn.Form("form").Get("next"), upgrade)
	guest.Get(signIn.Page().Find(`a[href^="/signup"]`).AttrOr("href", "")).Contains("Growth, at $500 a year")

	signUpAs := func(v *sitetest.Visitor, email, key string) sitetest.Response {
		return v.Post("/signup", "shop_name", "Corner", "email", email, "password", shoptest.Password,
			"tier", key, "interval", signUp.Form("form").Get("interval"))
	}
	signUpAs(guest, "wrong", "growth").Expect(http.StatusUnprocessableEntity).Contains("Growth, at $500 a year")
	shoptest.Equal(t, "after signing up", signUpAs(guest, "a@example.com", "growth").Location(), upgrade)
	shoptest.Equal(t, "signed in", button(guest, "growth"), upgrade)
	shoptest.Equal(t, "a shared link", guest.Get("/signup?tier=growth&interval=year").Location(), upgrade)
	shoptest.Equal(t, "no such tier", signUpAs(s.Visitor(), "b@example.com", "gone").Location(), "/seller/dashboard")
}

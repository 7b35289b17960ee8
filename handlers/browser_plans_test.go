package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"stratos/handlers/sitetest"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

func TestOwnerTriesATierThenSchedulesADowngradeAndTakesItBack(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	owner := s.Browser().SignIn(actor.Email)
	owner.Open("/seller/analytics")
	owner.Click("Try Scale free for 14 days")
	owner.WaitForText("Your trial has started", "14 days left")
	s.Wait(actor, 15)
	owner.Click("Plan")
	owner.Click("Cancel, and move to Basic")
	owner.WaitForText("These close: Bulk import and export, Promotions.")
	owner.Click("Schedule the move")
	owner.WaitForText("When Growth ends")
	owner.Click("Keep Growth")
	owner.WaitForText("goes on as before", "Renews on")
}

func TestPlanPageTellsWhatIsScheduledAndWhoSetALimit(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	s.SetTier(actor, billing.Change{Tier: "growth", StartsAt: time.Date(2090, 3, 1, 0, 0, 0, 0, time.UTC)})
	owner := s.SignIn(actor.Email)
	owner.Get("/seller/plan").Contains("Growth starts on 1 Mar 2090", "Starts on 1 Mar 2090", "Request Scale").
		Omits("no end date", "Request Growth")
	shoptest.Check(t, tier.SetOverride(t.Context(), s.Admin, "shop", tier.Override{
		Effect: tier.Limit,
		Key:    "products",
		Limit:  new(int64(0)),
		Reason: "Abuse",
	}))
	owner.Get("/seller/upgrade?quota=products").Contains("The marketplace has set this limit").Omits("Request upgrade")
}

func TestAdminSeesWhatWouldPauseBeforeAnyChange(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	other := s.Shop("other", "scale")
	s.WithKey(actor, "products:read")
	s.Buy(actor, s.Create(actor, shoptest.Simple("Mug", 900)), 1)
	bowl := s.Create(actor, shoptest.Simple("Bowl", 900))
	admin := s.SignInAdmin()
	owner := s.SignIn(actor.Email)
	agree := func(r sitetest.Response) sitetest.Response {
		form := r.Expect(http.StatusOK).Form("main form")
		form.Set("confirmed", "true")
		return admin.Upload(r.Page().Find("main form").AttrOr("action", ""), form, "", "").Follow()
	}

	admin.Post("/admin/tiers/basic", "price", "0", "products", "1", "members", "2").Follow().Contains("Basic is saved")
	refused := admin.Post("/admin/tier-changes", "slug", "shop", "slug", "other", "tier", "growth", "last_day",
		"2001-01-01", "reason", "Unpaid").Expect(http.StatusUnprocessableEntity).Form("main form")
	shoptest.Equal(t, "what the refused form keeps", fmt.Sprint(refused["slug"], refused["reason"]),
		"[shop other] [Unpaid]")
	asked := admin.Post("/admin/tier-changes", "slug", "shop", "slug", "other", "tier", "basic", "reason", "Unpaid").
		Contains("Sync", "held off the storefront: 1 product", "Shop other")
	shoptest.Equal(t, "before agreeing", s.Again(actor).Tier, "scale")
	agree(asked).Contains("Saved for 2 sellers")
	shoptest.Equal(t, "after agreeing", s.Again(actor).Tier+" "+s.Again(other).Tier, "basic basic")

	onSale := func(handle string) bool {
		return s.Visitor().Get("/shops/shop/products/"+handle).Status == http.StatusOK
	}
	shoptest.Eventually(t, "the best seller alone is on sale", func() bool { return onSale("mug") && !onSale("bowl") })
	owner.Get("/seller/products?status=held").Contains("Bowl", "1 product over").Omits("Mug")
	owner.Post("/seller/products/prefer", "id", bowl.ID.String(), "keep", "true").Expect(http.StatusSeeOther)
	shoptest.Eventually(t, "the chosen one alone is on sale", func() bool { return onSale("bowl") && !onSale("mug") })

	const overrides = "/admin/sellers/shop/overrides"
	admin.Post(overrides, "override", "limit products", "limit", "lots", "override_reason", "Kept").
		Expect(http.StatusUnprocessableEntity).Contains("whole number")
	admin.Post(overrides, "override", "grant bulk", "override_reason", "A favour").Follow().
		Contains("Grant Bulk import")
	owner.Get("/seller/plan").Contains("A favour", "admin@example.com")
	agree(admin.Post(overrides, "override", "deny bulk", "override_reason", "Abuse").
		Contains("These close: Bulk import"))
	owner.Get("/seller/bulk").Follow().Contains("turned this off")

	s.SetTier(other, billing.Change{Tier: "growth"})
	agree(admin.Post("/admin/tiers/growth", "price", "60", "feature", "bulk", "payment_link",
		"https://pay.example/growth").Contains("1 seller", "Promotions"))
	shoptest.Equal(t, "the payment link",
		owner.Get("/seller/plan").Page().Find(`a[href^="https://pay."]`).AttrOr("href", ""),
		"https://pay.example/growth?client_reference_id="+actor.SellerID.String())
	admin.Get("/admin").Contains("$60")
}

func TestSellerAndManagerWriteToEachOther(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	admin := s.SignInAdmin()
	admin.Get("/admin/inbox").Contains("a manager to Shop shop")
	admin.Post("/admin/admins/card", "name", "Robin", "booking_link", "https://calendar.example/robin").
		Expect(http.StatusSeeOther)
	me := admin.Get("/admin/inbox/shop").Page().Find("select[name=manager] option").Last().AttrOr("value", "")
	admin.Post("/admin/inbox/shop/manager", "manager", me).Expect(http.StatusSeeOther)

	id := owner.Get("/seller/account-manager").Contains("Robin", "Book a call").Form("#write").Get("id")
	for range 2 {
		owner.Post("/seller/account-manager", "id", id, "body", "Can we talk?").Expect(http.StatusSeeOther)
	}
	admin.Get("/admin/inbox").Contains("1 unread", "Can we talk?")
	admin.Post("/admin/inbox/shop", "id", admin.Get("/admin/inbox/shop").Form("#write").Get("id"), "body",
		"Of course.").Expect(http.StatusSeeOther)
	admin.Get("/admin/inbox").Omits("1 unread")
	shoptest.Equal(t, "in the seller's menu", owner.Get("/seller/dashboard").Page().Find(".menu .badge.warn").Text(),
		"1waiting")
	owner.Get("/seller/account-manager").Contains("Of course.")
}

func TestEndTooFarOffToWriteIsRefused(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	const end = `"expires_at": "9999-12-31T23:59:59-08:00"`
	s.WithOperatorToken().Call(http.MethodPut, "/api/admin/sellers/shop/subscription", `{"tier": "scale", `+end+`}`).
		Expect(http.StatusUnprocessableEntity).Contains("year 9000")
	owner.Call(post, "/api/seller/api-keys", `{"name": "Sync", "scopes": ["products:read"], `+end+`}`).
		Expect(http.StatusUnprocessableEntity).Contains("year 9000")
	s.SignInAdmin().Post("/admin/sellers/shop/overrides", "override", "grant bulk", "override_reason", "x",
		"override_end", "9999-12-31").Expect(http.StatusUnprocessableEntity).Contains("year 9000")
}

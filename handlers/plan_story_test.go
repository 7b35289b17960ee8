package handlers_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

func TestOwnerTriesATierThenSchedulesADowngradeAndTakesItBack(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "growth")
	owner := s.browser().signIn(actor.Email)
	owner.open("/seller/analytics")
	owner.press("Try Scale free for 14 days")
	owner.sees("Your trial has started", "14 days left")
	s.Wait(actor, 15)
	owner.press("Plan")
	owner.press("Cancel, and move to Basic")
	owner.sees("These close: Bulk import and export, Promotions.")
	owner.press("Schedule the move")
	owner.sees("When Growth ends")
	owner.press("Keep Growth")
	owner.sees("goes on as before", "Renews on")
}

func TestPlanPageTellsWhatIsScheduledAndWhoSetALimit(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	s.SetTier(actor, billing.Change{Tier: "growth", StartsAt: time.Date(2090, 3, 1, 0, 0, 0, 0, time.UTC)})
	owner := s.signIn(actor.Email)
	owner.get("/seller/plan").says("Growth starts on 1 Mar 2090", "Starts on 1 Mar 2090", "Request Scale").omits("no end date", "Request Growth")
	shoptest.Check(t, tier.SetOverride(t.Context(), s.Admin, "shop", tier.Override{Effect: tier.Limit, Key: "products", Limit: new(int64(0)), Reason: "Abuse"}))
	owner.get("/seller/upgrade?quota=products").says("The marketplace has set this limit").omits("Request upgrade")
}

func TestAdminSeesWhatWouldPauseBeforeAnyChange(t *testing.T) {
	s := newSite(t)
	actor, other := s.Shop("shop", "scale"), s.Shop("other", "scale")
	s.key(actor, "products:read")
	s.Buy(actor, s.Create(actor, shoptest.Simple("Mug", 900)), 1)
	bowl := s.Create(actor, shoptest.Simple("Bowl", 900))
	admin, owner := s.admin(), s.signIn(actor.Email)
	agree := func(r reply) reply {
		form := r.is(http.StatusOK).form("main form")
		form.Set("confirmed", "true")
		return admin.upload(r.page().Find("main form").AttrOr("action", ""), form, "", "").follow()
	}

	admin.post("/admin/tiers/basic", "price", "0", "products", "1", "members", "2").follow().says("Basic is saved")
	refused := admin.post("/admin/tier-changes", "slug", "shop", "slug", "other", "tier", "growth", "last_day", "2001-01-01", "reason", "Unpaid").is(http.StatusUnprocessableEntity).form("main form")
	shoptest.Equal(t, "what the refused form keeps", fmt.Sprint(refused["slug"], refused["reason"]), "[shop other] [Unpaid]")
	asked := admin.post("/admin/tier-changes", "slug", "shop", "slug", "other", "tier", "basic", "reason", "Unpaid").says("Sync", "held off the storefront: 1 product", "Shop other")
	shoptest.Equal(t, "before agreeing", s.Again(actor).Tier, "scale")
	agree(asked).says("Saved for 2 sellers")
	shoptest.Equal(t, "after agreeing", s.Again(actor).Tier+" "+s.Again(other).Tier, "basic basic")

	onSale := func(handle string) bool {
		return s.visitor().get("/shops/shop/products/"+handle).status == http.StatusOK
	}
	shoptest.Eventually(t, "the best seller alone is on sale", func() bool { return onSale("mug") && !onSale("bowl") })
	owner.get("/seller/products?status=held").says("Bowl", "1 product over").omits("Mug")
	owner.post("/seller/products/prefer", "id", bowl.ID.String(), "keep", "true").is(http.StatusSeeOther)
	shoptest.Eventually(t, "the chosen one alone is on sale", func() bool { return onSale("bowl") && !onSale("mug") })

	const overrides = "/admin/sellers/shop/overrides"
	admin.post(overrides, "override", "limit products", "limit", "lots", "override_reason", "Kept").is(http.StatusUnprocessableEntity).says("whole number")
	admin.post(overrides, "override", "grant bulk", "override_reason", "A favour").follow().says("Grant Bulk import")
	owner.get("/seller/plan").says("A favour", "admin@example.com")
	agree(admin.post(overrides, "override", "deny bulk", "override_reason", "Abuse").says("These close: Bulk import"))
	owner.get("/seller/bulk").follow().says("turned this off")

	s.SetTier(other, billing.Change{Tier: "growth"})
	agree(admin.post("/admin/tiers/growth", "price", "60", "feature", "bulk", "payment_link", "https://pay.example/growth").says("1 seller", "Promotions"))
	shoptest.Equal(t, "the payment link", owner.get("/seller/plan").page().Find(`a[href^="https://pay."]`).AttrOr("href", ""),
		"https://pay.example/growth?client_reference_id="+actor.SellerID.String())
	admin.get("/admin").says("$60")
}

func TestSellerAndManagerWriteToEachOther(t *testing.T) {
	s := newSite(t)
	owner, admin := s.signIn(s.Shop("shop", "scale").Email), s.admin()
	admin.get("/admin/inbox").says("a manager to Shop shop")
	admin.post("/admin/admins/card", "name", "Robin", "booking_link", "https://calendar.example/robin").is(http.StatusSeeOther)
	me := admin.get("/admin/inbox/shop").page().Find("select[name=manager] option").Last().AttrOr("value", "")
	admin.post("/admin/inbox/shop/manager", "manager", me).is(http.StatusSeeOther)

	id := owner.get("/seller/account-manager").says("Robin", "Book a call").form("#write").Get("id")
	for range 2 {
		owner.post("/seller/account-manager", "id", id, "body", "Can we talk?").is(http.StatusSeeOther)
	}
	admin.get("/admin/inbox").says("1 unread", "Can we talk?")
	admin.post("/admin/inbox/shop", "id", admin.get("/admin/inbox/shop").form("#write").Get("id"), "body", "Of course.").is(http.StatusSeeOther)
	admin.get("/admin/inbox").omits("1 unread")
	shoptest.Equal(t, "in the seller's menu", owner.get("/seller/dashboard").page().Find(".menu .badge.warn").Text(), "1waiting")
	owner.get("/seller/account-manager").says("Of course.")
}

func TestEndTooFarOffToWriteIsRefused(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "scale").Email)
	const end = `"expires_at": "9999-12-31T23:59:59-08:00"`
	s.operator().call(http.MethodPut, "/api/admin/sellers/shop/subscription", `{"tier": "scale", `+end+`}`).is(http.StatusUnprocessableEntity).says("year 9000")
	owner.call(post, "/api/seller/api-keys", `{"name": "Sync", "scopes": ["products:read"], `+end+`}`).is(http.StatusUnprocessableEntity).says("year 9000")
	s.admin().post("/admin/sellers/shop/overrides", "override", "grant bulk", "override_reason", "x", "override_end", "9999-12-31").is(http.StatusUnprocessableEntity).says("year 9000")
}

package handlers_test

import (
	"net/http"
	"testing"

	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/team"
)

func rename(s *sitetest.Site, shop access.Actor, slug string) {
	shoptest.Check(s.T, seller.UpdateSettings(s.T.Context(), shop, seller.Settings{Name: shop.Name, Slug: slug}))
}

func TestOldSlugLeadsToTheShopUntilAnotherTakesIt(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "basic")
	p := s.Create(shop, shoptest.Simple("Mug", 100))
	browsing, ordering, late := s.Visitor(), s.Visitor(), s.Visitor()
	fillCart(browsing, p, "")
	form := fillCart(ordering, p, "")
	lateForm := fillCart(late, p, "")
	rename(s, shop, "second")
	rename(s, shop, "third")

	for _, page := range []string{"", "?q=mug", "/products/mug", "/cart", "/checkout"} {
		for _, old := range []string{"/shops/shop", "/shops/second"} {
			moved := browsing.Get(old + page).Expect(http.StatusMovedPermanently)
			shoptest.Equal(t, old+page, moved.Location(), "/shops/third"+page)
		}
	}
	browsing.Get("/shops/third/cart").Contains("Mug")
	ordering.Upload(checkout, form, "", "").Follow().Contains("Order #1001")
	ordering.Get("/shops/shop/cart").Expect(http.StatusMovedPermanently)
	ordering.Get("/shops/third/cart").Contains("Your cart is empty")
	s.WithOperatorToken().Get("/api/admin/sellers/shop/entitlements").Expect(http.StatusOK)

	s.Visitor().Post("/signup", "shop_name", "Shop", "email", "new@example.com", "password", shoptest.Password).
		Expect(http.StatusSeeOther)
	browsing.Get("/shops/shop").Expect(http.StatusMovedPermanently) // a slug that is made up avoids it
	other := s.Shop("other", "basic")
	rename(s, other, "shop")
	browsing.Get("/shops/shop").Expect(http.StatusOK).Omits("Mug")
	late.Upload(checkout, lateForm, "", "").Follow().Contains("Order #1002")
	rename(s, other, "fourth")
	shoptest.Equal(t, "its last owner", browsing.Get("/shops/shop").Location(), "/shops/fourth")
	rename(s, shop, "second")
	browsing.Get("/shops/second").Expect(http.StatusOK)
	s.Exec(t, "UPDATE sellers SET suspended_at = now()")
	browsing.Get("/shops/third").Expect(http.StatusNotFound)
}

func TestOnlyAnOwnerReplacesOrWithdrawsAnOwnersInvitation(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	admin := s.SignIn(s.Join(shop, access.ShopAdmin))
	shoptest.Check(t, team.Invite(t.Context(), shop, "sam@example.com", access.Owner))
	people, err := team.Read(t.Context(), shop)
	shoptest.Check(t, err)
	withdraw := "/seller/team/invitations/" + people.Invitations[0].ID.String() + "/end"
	admin.Post("/seller/team/invitations", "email", " Sam@example.com", "role", "staff").Expect(http.StatusForbidden)
	admin.Post(withdraw).Expect(http.StatusForbidden)
	s.SignIn(shop.Email).Post(withdraw).Follow().Contains("no longer works")
}

func TestPausedKeyIsRevokedFromThePlanPageAndStaysSo(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	kept := s.WithKey(shop, "products:read")
	leaked, err := apikey.Create(t.Context(), shop, apikey.Spec{Name: "Stock system", Scopes: access.Scopes})
	shoptest.Check(t, err)
	owner := s.SignIn(shop.Email)
	owner.Get("/seller/plan").Omits("paused API key")
	s.SetTier(shop, billing.Change{Tier: "basic"})

	i := s.Inspector(sitetest.PhoneLook)
	i.SignIn(shop.Email)
	i.Visit("plan with paused keys", "/seller/plan", "2 paused API keys")
	i.Visit("paused keys", "/seller/plan/keys", "Stock system", leaked.Ending)
	owner.Post("/seller/plan/keys/"+leaked.ID.String()+"/revoke").Follow().
		Contains("The key is revoked", "Sync").Omits("Stock system")
	s.SetTier(shop, billing.Change{Tier: "scale"})
	kept.Get(products).Expect(http.StatusOK)
	s.WithBearer(string(leaked.Secret)).Get(products).Expect(http.StatusUnauthorized)
}

func TestAdminSeesTheTrueFiguresOfASuspendedShop(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	p := s.Create(shop, shoptest.Simple("Mug", 4321))
	s.Buy(shop, p, 1)
	s.Promote(shop, p)
	s.WithKey(shop, "products:read")
	s.Import(shop, "title,price\nBowl,1\n", bulk.Upload{Name: "spring.csv"})
	admin := s.SignInAdmin()
	s.Exec(t, "UPDATE sellers SET suspended_at = now()")
	admin.Post("/admin/sellers/shop/view").Expect(http.StatusSeeOther)
	for page, phrase := range map[string]string{
		"dashboard":  "$43.21",
		"analytics":  "$43.21",
		"promotions": "Mug",
		"api-keys":   "Sync",
		"bulk":       "spring.csv",
	} {
		admin.Get("/seller/" + page).Expect(http.StatusOK).Contains(phrase)
	}
}

package handlers_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/branding"
	"stratos/internal/bulk"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

// The states here are those that no address leads to in a new or a demo shop.

func TestEveryPageOfAnImportIsSound(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "growth")
	i := s.inspector()
	i.signIn(actor.Email)
	show := func(name, file string, upload bulk.Upload, phrase string) string {
		upload.Name = "stock.csv"
		path := "/seller/bulk/imports/" + s.Import(actor, file, upload).ID.String()
		i.visit("import "+name, path, phrase)
		return path
	}
	show("applied", "sku,title,price\nM1,Mug,9\nB1,Bowl,12\n", bulk.Upload{}, "Imported on")
	i.inspectFolded("import applied")
	mixed := show("with errors", "sku,title,price,shelf\nM1,Tall mug,90,A\nB1,Bowl,twelve,B\nP1,Plate,7,C\n,,4,D\n", previewOnly, "cannot be imported")
	for _, part := range []bulk.Part{bulk.DrasticPart, bulk.CreatedPart} {
		i.visit("import "+string(part), mixed+"?show="+string(part))
	}
	unknown := show("not understood", "Thing;Ask\nMug;4,50\n", previewOnly, "This file could not be imported")
	i.visit("import unmatched columns", unknown+"/columns", "4,50")
	s.Limit("growth", access.Products, 2)
	show("over the quota", "title,price\nVase,20\nJug,15\n", previewOnly, "does not fit")
	i.visit("import history", "/seller/bulk", "stock.csv")
	// A heartbeat that is still to come keeps any job from taking it up.
	s.Exec(t, "UPDATE imports SET status = 'running', heartbeat_at = now() + interval '1 day' WHERE id = $1", strings.TrimPrefix(mixed, "/seller/bulk/imports/"))
	i.visit("import under way", mixed, "You can leave this page")
}

func TestEveryPageThatRefusesASellerIsSound(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	mug := s.Create(actor, shoptest.Stocked("Mug", 4))
	s.Create(actor, shoptest.Simple("Bowl", 1200))
	bought := s.Buy(actor, mug, 2)
	i := s.inspector()
	i.signIn(actor.Email)
	i.visit("basic plan", "/seller/plan", "Growth")
	i.visit("prompt for a feature", "/seller/analytics", "comes with Scale")
	i.submit("Request upgrade")
	i.inspect("prompt with a request", "pending")

	i.open("/seller/products/new")
	i.submit("Save product", "price", "cheap")
	i.inspect("refused product", "Check the marked fields")
	i.open("/seller/settings")
	i.submit("Save settings", "shop_name", "", "contact_email", "nobody")
	i.inspect("refused settings", "Check the marked")
	i.open("/seller/orders/" + bought.ID.String())
	i.submit("Mark as paid")
	i.press("Refund")
	i.submit("Refund", "amount", "500")
	i.inspect("refused refund", "Only $20.00 is left")

	s.Limit("basic", access.Products, 1)
	i.visit("prompt for a quota", "/seller/products/new", "reached your limit")
	i.visit("products that match nothing", "/seller/products?q=zebra", "No products match")
	i.open("/seller/products")
	i.press("Select Bowl")
	i.inspect("products over the limit", "over your limit", "1 selected")
	i.submit("Delete")
	i.inspect("confirm deleting", "Delete this product?")

	i.visit("error no such order", "/seller/orders/none", "no such order")
	i.visit("error no such page", "/nowhere", "Page not found")
	i.signIn(s.Join(actor, access.Staff))
	i.visit("prompt for staff", "/seller/bulk", "comes with Growth")
	i.visit("error forbidden", "/seller/settings", "have access")
	shoptest.Check(t, seller.SetSuspended(t.Context(), s.Admin, actor.Slug, true, "Unpaid invoices"))
	i.visit("error suspended", "/seller/dashboard", "suspended")
}

func TestEveryPageOfSigningInIsSound(t *testing.T) {
	s := newSite(t)
	actor := s.SetTier(s.Shop("shop", "basic"), billing.Change{Tier: "scale", Status: billing.Trialing})
	s.Join(actor, access.ShopAdmin)
	i := s.inspector()
	i.visit("error dead link", "/reset/old", "Page not found")
	i.open("/signup")
	i.submit("Open my shop", "email", "nobody", "password", "short")
	i.inspect("refused sign-up", "Check the marked fields")
	i.open("/login")
	i.submit("Sign in", "email", actor.Email, "password", "not the password")
	i.inspect("refused sign-in")

	i.signIn(actor.Email)
	i.visit("trial plan", "/seller/plan", "trial ends")
	i.visit("team of two", "/seller/team", "shop-admin@example.com")
	i.inspectFolded("team of two")
	i.open("/seller/api-keys/new")
	i.submit("Create key", "name", "Warehouse")
	i.inspect("new key", "Copy the key now")
	i.open("/account/shops")
	i.submit("Open shop", "shop_name", "Second Thoughts")
	i.visit("two shops", "/account/shops", "Current shop", "Switch")

	i.open("/account/second-factor")
	i.submit("Continue", "current_password", shoptest.Password)
	i.inspect("second factor key", "Scan this")
	code, err := totp.GenerateCode(evaluate[string](i.browser, `document.querySelector("code").textContent`), time.Now())
	shoptest.Check(t, err)
	i.submit("Turn on", "code", code)
	i.inspect("second factor recovery codes", "somewhere safe")
	i.signIn(actor.Email)
	i.submit("Sign in", "code", "x")
	i.inspect("second factor refused", "One more step")
}

func TestEveryPageOfAnAdminsChangeIsSound(t *testing.T) {
	s := newSite(t)
	actor := s.SetTier(s.Shop("shop", "basic"), billing.Change{Tier: "scale", ExpiresAt: new(time.Now().AddDate(1, 0, 0))})
	s.Promote(actor, s.Create(actor, shoptest.Stocked("Mug", 4)))
	s.key(actor, "products:read")
	s.Override(actor, tier.Override{Effect: tier.Limit, Key: string(access.Products), Limit: new(int64(500))})
	s.AddAdmin("second@example.com")
	s.admin()
	i := s.inspector()
	i.signIn("admin@example.com")
	i.open("/admin/sellers/shop")
	i.press("Extend")
	i.inspect("extending a period", "Extend the current period")
	i.press("Cancel")
	i.submit("Add override", "override", "limit products", "limit", "lots")
	i.inspect("refused override", "whole number")
	i.submit("Change tier", "tier", "basic")
	i.inspect("confirm a tier change", "Nothing is saved yet")
	i.visit("two admins", "/admin/admins", "second@example.com")

	s.operator()
	i.visit("a token", "/admin/tokens", "Billing")
	i.press("Create token")
	i.submit("Create token", "name", "Storefront")
	i.inspect("new token", "Copy the token now")
	i.open("/admin/sellers/shop")
	i.submit("View dashboard")
	i.inspect("viewing a shop", "You are viewing")
}

func TestEveryPageOfBuyingIsSoundInAnyColours(t *testing.T) {
	s := newSite(t)
	i := s.inspector()
	for slug, theme := range map[string]branding.Theme{
		"plain": {},
		"night": {PrimaryColor: "#1b2a41", BackgroundColor: "#101820", Font: "geometric"},
		"loud":  {PrimaryColor: "#e63946", BackgroundColor: "#d62828", Font: "mono"},
		"pale":  {PrimaryColor: "#fff3b0"},
	} {
		actor, shop := s.Shop(slug, "scale"), "/shops/"+slug
		_, err := branding.Update(t.Context(), actor, func(b *branding.Branding) { b.Theme = theme })
		shoptest.Check(t, err)
		s.Create(actor, shoptest.Stocked("Bowl", 0))
		s.Create(actor, shoptest.Stocked("Mug", 3))
		i.visit(slug+" shop", shop, "Sold out")
		i.open(shop + "/products/mug")
		i.submit("Add to cart", "quantity", "9")
		i.inspect(slug+" refused quantity", "3")
		i.submit("Add to cart", "quantity", "1")
		i.submit("Check out")
		i.submit("Place order", "name", "Jo Buyer", "email", "jo")
		i.inspect(slug+" refused checkout", "Check the marked fields")
		i.submit("Place order", "email", "jo@example.com", "address", "1 Road", "country", "Kenya")
		i.inspect(slug+" receipt", "How to pay")
	}
	i.visit("sold out", "/shops/plain/products/bowl", "Sold out")
	i.visit("search", "/?q=mug", "Results")
	i.visit("search in vain", "/?q=zebra")
}

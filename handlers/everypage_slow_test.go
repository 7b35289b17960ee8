//go:build slow

package handlers_test

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/branding"
	"stratos/internal/bulk"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

func TestSlowEveryPageIsSoundWhenFull(t *testing.T) { inspectDemoPages(t, sitetest.AllLooks) }

func TestSlowEveryPageIsSoundWhenEmpty(t *testing.T) {
	s := sitetest.New(t)
	s.SignInAdmin()
	i := s.Inspector(sitetest.AllLooks)
	empty := tour{name: "empty", admin: "admin@example.com", password: shoptest.Password}
	// What has an id in its address cannot be empty, and the references never are.
	routes := slices.DeleteFunc(pageRoutes(s), regexp.MustCompile(`:(id|token|handle|key)|/api-reference$`).MatchString)
	var ofMarket, ofShop []string
	for _, route := range routes {
		if strings.Contains(route, ":slug") || strings.HasPrefix(route, "/seller/") ||
			strings.HasPrefix(route, "/account") {
			ofShop = append(ofShop, route)
		} else {
			ofMarket = append(ofMarket, route)
		}
	}
	empty.take(i, ofMarket)

	empty.owner = s.Shop("new", "scale").Email
	empty.addresses = map[string]string{"/seller/plan/downgrade": "/seller/plan/downgrade?tier=basic"}
	for _, route := range ofShop {
		empty.addresses[route] = cmp.Or(empty.addresses[route], strings.Replace(route, ":slug", "new", 1))
	}
	empty.take(i, ofShop)
}

// The states below are those that no address leads to in a new or a demo shop.

func TestSlowEveryPageOfAnImportIsSound(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	i := s.Inspector(sitetest.AllLooks)
	i.SignIn(actor.Email)
	show := func(name, file string, upload bulk.Upload, phrase string) string {
		upload.Name = "stock.csv"
		path := "/seller/bulk/imports/" + s.Import(actor, file, upload).ID.String()
		i.Visit("import "+name, path, phrase)
		return path
	}
	show("applied", "sku,title,price\nM1,Mug,9\nB1,Bowl,12\n", bulk.Upload{}, "Imported on")
	i.InspectCollapsed("import applied")
	mixed := show("with errors", "sku,title,price,shelf\nM1,Tall mug,90,A\nB1,Bowl,twelve,B\nP1,Plate,7,C\n,,4,D\n",
		previewOnly, "cannot be imported")
	for _, part := range []bulk.Part{bulk.DrasticPart, bulk.CreatedPart} {
		i.Visit("import "+string(part), mixed+"?show="+string(part))
	}
	show("with questions", "Name,Retail price,Web price,Discount,Hidden,Stock\n"+
		"Oak stool,59.00,49.00,10%,no,4\nAsh bench,0,0,,no,-\nPine shelf,25.00,19.50,5%,yes,12\n",
		previewOnly, "4 questions before you import")
	show("with one reason", "title,price\nJar,5\nLid,ask\nPot,call\nPan,ask\nTin,POA\n",
		previewOnly, "Most rows fail for one reason")
	unknown := show("not understood", "Thing;Ask\nMug;4,50\n", previewOnly, "This file could not be imported")
	i.Visit("import unmatched columns", unknown+"/columns", "4,50")
	s.Limit("growth", access.Products, 2)
	show("over the quota", "title,price\nVase,20\nJug,15\n", previewOnly, "does not fit")
	i.Visit("import history", "/seller/bulk", "stock.csv")
	// A heartbeat that is still to come keeps any job from taking it up.
	s.Exec(t, "UPDATE imports SET status = 'running', heartbeat_at = now() + interval '1 day' WHERE id = $1",
		strings.TrimPrefix(mixed, "/seller/bulk/imports/"))
	i.Visit("import under way", mixed, "You can leave this page")
}

func TestSlowEveryPageThatRefusesASellerIsSound(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	mug := s.Create(actor, shoptest.Stocked("Mug", 4))
	s.Create(actor, shoptest.Simple("Bowl", 1200))
	bought := s.Buy(actor, mug, 2)
	i := s.Inspector(sitetest.AllLooks)
	i.SignIn(actor.Email)
	i.Visit("basic plan", "/seller/plan", "Growth")
	i.Visit("prompt for a feature", "/seller/analytics", "comes with Scale")
	i.Submit("Request upgrade")
	i.Inspect("prompt with a request", "pending")

	i.Open("/seller/products/new")
	i.Submit("Save product", "price", "cheap")
	i.Inspect("refused product", "Check the marked fields")
	i.Open("/seller/settings")
	i.Submit("Save settings", "shop_name", "", "contact_email", "nobody")
	i.Inspect("refused settings", "Check the marked")
	i.Open("/seller/orders/" + bought.ID.String())
	i.Submit("Mark as paid")
	i.Click("Refund")
	i.Submit("Refund", "amount", "500")
	i.Inspect("refused refund", "Only $20.00 is left")

	s.Limit("basic", access.Products, 1)
	i.Visit("prompt for a quota", "/seller/products/new", "reached your limit")
	i.Visit("products that match nothing", "/seller/products?q=zebra", "No products match")
	i.Open("/seller/products")
	i.Click("Select Bowl")
	i.Inspect("products over the limit", "over your limit", "1 selected")
	i.Submit("Delete")
	i.Inspect("confirm deleting", "Delete this product?")

	i.Visit("error no such order", "/seller/orders/none", "no such order")
	i.Visit("error no such page", "/nowhere", "Page not found")
	i.SignIn(s.Join(actor, access.Staff))
	i.Visit("prompt for staff", "/seller/bulk", "comes with Growth")
	i.Visit("error forbidden", "/seller/settings", "have access")
	shoptest.Check(t, seller.SetSuspended(t.Context(), s.Admin, actor.Slug, true, "Unpaid invoices", billing.Undecided))
	i.Visit("error suspended", "/seller/dashboard", "suspended")
}

func TestSlowEveryPageOfSigningInIsSound(t *testing.T) {
	s := sitetest.New(t)
	actor := s.SetTier(s.Shop("shop", "basic"), billing.Change{Tier: "scale", Status: billing.Trialing})
	s.Join(actor, access.ShopAdmin)
	i := s.Inspector(sitetest.AllLooks)
	i.Visit("error dead link", "/reset/old", "Page not found")
	i.Open("/signup")
	i.Submit("Open my shop", "email", "nobody", "password", "short")
	i.Inspect("refused sign-up", "Check the marked fields")
	i.Open("/login")
	i.Submit("Sign in", "email", actor.Email, "password", "not the password")
	i.Inspect("refused sign-in")

	i.SignIn(actor.Email)
	i.Visit("trial plan", "/seller/plan", "trial ends")
	i.Visit("team of two", "/seller/team", "shop-admin@example.com")
	i.InspectCollapsed("team of two")
	i.Open("/seller/api-keys/new")
	i.Submit("Create key", "name", "Warehouse")
	i.Inspect("new key", "Copy the key now")
	i.Open("/account/shops")
	i.Submit("Open shop", "shop_name", "Second Thoughts")
	i.Visit("two shops", "/account/shops", "Current shop", "Switch")

	i.Open("/account/second-factor")
	i.Submit("Continue", "current_password", shoptest.Password)
	i.Inspect("second factor key", "Scan this")
	code, err := totp.GenerateCode(sitetest.Evaluate[string](i.Browser, `document.querySelector("code").textContent`),
		time.Now())
	shoptest.Check(t, err)
	i.Submit("Turn on", "code", code)
	i.Inspect("second factor recovery codes", "somewhere safe")
	i.SignIn(actor.Email)
	i.Submit("Sign in", "code", "x")
	i.Inspect("second factor refused", "One more step")
}

func TestSlowEveryPageOfAnAdminsChangeIsSound(t *testing.T) {
	s := sitetest.New(t)
	actor := s.SetTier(s.Shop("shop", "basic"), billing.Change{
		Tier:      "scale",
		ExpiresAt: new(time.Now().AddDate(1, 0, 0)),
	})
	s.Promote(actor, s.Create(actor, shoptest.Stocked("Mug", 4)))
	s.WithKey(actor, "products:read")
	s.Override(actor, tier.Override{Effect: tier.Limit, Key: string(access.Products), Limit: new(int64(500))})
	s.AddAdmin("second@example.com")
	s.SignInAdmin()
	i := s.Inspector(sitetest.AllLooks)
	i.SignIn("admin@example.com")
	i.Open("/admin/sellers/shop")
	i.Click("Extend")
	i.Inspect("extending a period", "Extend the current period")
	i.Click("Cancel")
	i.Submit("Add override", "override", "limit products", "limit", "lots")
	i.Inspect("refused override", "whole number")
	i.Submit("Change tier", "tier", "basic")
	i.Inspect("confirm a tier change", "Nothing is saved yet")
	i.Visit("two admins", "/admin/admins", "second@example.com")

	s.WithOperatorToken()
	i.Visit("a token", "/admin/tokens", "Billing")
	i.Click("Create token")
	i.Submit("Create token", "name", "Storefront")
	i.Inspect("new token", "Copy the token now")
	i.Open("/admin/sellers/shop")
	i.Submit("View dashboard")
	i.Inspect("viewing a shop", "You are viewing")
}

func TestSlowEveryPageOfBuyingIsSoundInAnyColours(t *testing.T) {
	s := sitetest.New(t)
	i := s.Inspector(sitetest.AllLooks)
	for slug, theme := range map[string]branding.Theme{
		"plain": {},
		"night": {PrimaryColor: "#1b2a41", BackgroundColor: "#101820", Font: "geometric"},
		"loud":  {PrimaryColor: "#e63946", BackgroundColor: "#d62828", Font: "mono"},
		"pale":  {PrimaryColor: "#fff3b0"},
	} {
		actor := s.Shop(slug, "scale")
		shop := "/shops/" + slug
		_, err := branding.Update(t.Context(), actor, func(b *branding.Branding) { b.Theme = theme })
		shoptest.Check(t, err)
		s.Create(actor, shoptest.Stocked("Bowl", 0))
		s.Create(actor, shoptest.Stocked("Mug", 3))
		i.Visit(slug+" shop", shop, "Sold out")
		i.Open(shop + "/products/mug")
		i.Submit("Add to cart", "quantity", "9")
		i.Inspect(slug+" refused quantity", "3")
		i.Submit("Add to cart", "quantity", "1")
		i.Submit("Check out")
		i.Submit("Place order", "name", "Jo Buyer", "email", "jo")
		i.Inspect(slug+" refused checkout", "Check the marked fields")
		i.Submit("Place order", "email", "jo@example.com", "address", "1 Road", "country", "Kenya")
		i.Inspect(slug+" receipt", "How to pay")
	}
	i.Visit("sold out", "/shops/plain/products/bowl", "Sold out")
	i.Visit("search", "/?q=mug", "Results")
	i.Visit("search in vain", "/?q=zebra")
}

func TestSlowOutboxIsSoundWithMailOfEveryStatus(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.SendsMail = true })
	for _, slug := range []string{"waiting", "sending", "retrying", "refused", "stale"} {
		s.Shop(slug, "basic")
	}
	s.Exec(t, `UPDATE mails SET lease = gen_random_uuid(), due_at = now() + interval '1 hour'
			WHERE recipient LIKE 'sending@%';
		UPDATE mails SET attempts = 3, last_error = 'at RCPT TO: the server hung up' WHERE recipient LIKE 'retrying@%';
		UPDATE mails SET refused = true, last_error = 'at RCPT TO: 550 5.1.1 ' || repeat('No such mailbox. ', 9)
			WHERE recipient LIKE 'refused@%';
		UPDATE mails SET path = '/verify/used' WHERE recipient LIKE 'stale@%'`)
	s.SignInAdmin()
	i := s.Inspector(sitetest.AllLooks)
	i.SignIn("admin@example.com")
	i.Visit("outbox", "/admin/outbox", "Waiting", "Sending", "Retrying", "Refused", "Stale", "no longer works")
	i.InspectCollapsed("outbox")
}

package handlers_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/api"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
)

func (s *site) upload(actor access.Actor) string {
	s.t.Helper()
	return decode[api.Uploaded](s.signIn(actor.Email).send(post, products+"/pictures", "image/png", smallPNG(s.t)).is(http.StatusCreated)).Path
}

func TestDraftsAndSuspendedShopsNeverShowNorDoTheirPictures(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "growth")
	p := shoptest.Stocked("Teapot", 1)
	p.Category, p.Images = "Kitchenware", []string{s.upload(actor)}
	p = s.Create(actor, p)
	s.Promote(actor, p)
	buyer := s.signIn(s.Shop("rival", "basic").Email)
	check := func(shown bool) {
		t.Helper()
		for _, path := range []string{"/", "/?q=tea", "/?category=Kitchenware", "/shops/shop", "/sitemap.xml"} {
			shoptest.Equal(t, "on "+path, strings.Contains(strings.ToLower(buyer.get(path).body), "teapot"), shown)
		}
		shoptest.Equal(t, "its category", strings.Contains(buyer.get("/").body, "Kitchenware"), shown)
		shoptest.Equal(t, "in the directory", strings.Contains(buyer.get("/shops").body, "Shop shop"), shown)
		for _, path := range []string{"/shops/shop/products/teapot", p.Cover(), p.Cover() + "?size=small"} {
			shoptest.Equal(t, path, buyer.get(path).status == http.StatusOK, shown)
		}
	}
	check(true)
	for _, status := range []product.Status{product.Draft, product.Archived, product.Active} {
		s.Edit(actor, p, func(p *product.Product) { p.Status = status })
		check(status == product.Active)
	}
	s.Exec(t, "UPDATE sellers SET suspended_at = now() WHERE slug = 'shop'")
	check(false)
}

func TestProductPageDescribesItselfAndRunsNothingOfTheSellers(t *testing.T) {
	s := newSite(t)
	p := shoptest.Stocked(`Чай</script><script>x()</script>`, 0)
	p.Handle, p.Description = "чай", `<p onclick="x()">Green &amp; loose</p><script>x()</script>`
	s.Create(s.Shop("shop", "basic"), p)
	for _, handle := range []string{"%D1%87%D0%B0%D0%B9", "%d1%87%d0%b0%d0%b9"} {
		page := s.visitor().get("/shops/shop/products/" + handle).is(http.StatusOK).says("Sold out").page()
		shoptest.Equal(t, "scripts", page.Find("script:not([src], [type='application/ld+json']), [onclick]").Length(), 0)
		shoptest.Equal(t, "title", page.Find("title").Text(), p.Title+" · Shop shop · Test Market")
		shoptest.Equal(t, "og:description", page.Find("[property='og:description']").AttrOr("content", ""), "Green & loose")
		var data struct {
			Type   string `json:"@type"`
			Name   string
			Offers []struct{ Price, PriceCurrency, Availability string }
		}
		shoptest.Check(t, json.Unmarshal([]byte(page.Find("[type='application/ld+json']").Text()), &data))
		shoptest.Equal(t, "structured data", fmt.Sprint(data), "{Product "+p.Title+" [{10.00 USD https://schema.org/OutOfStock}]}")
	}
}

func TestOrderFormSentAgainWithAnotherAddressSaysThatItChangedNothing(t *testing.T) {
	s := newSite(t)
	mug := s.Create(s.Shop("shop", "basic"), shoptest.Stocked("Mug", 5))
	buyer := s.visitor()
	buyer.post("/shops/shop/products/mug", "variant", mug.Variants[0].ID.String(), "quantity", "1").is(http.StatusSeeOther)
	form := buyer.get("/shops/shop/checkout").form("main form")
	send := func(address string) reply {
		return buyer.post("/shops/shop/checkout", "token", form.Get("token"), "cart", form.Get("cart"), "name", "Jo", "email", "jo@example.com", "country", "usa", "address", address).follow()
	}
	for range 2 {
		send("1 Road").says("Order #1001", "United States").omits("placed already")
	}
	send("2 Lane").says("Order #1001", "placed already", "1 Road").omits("2 Lane")
}

func TestLargeMarketplaceGetsAnIndexOfSitemaps(t *testing.T) {
	s := newSite(t)
	s.Exec(t, "INSERT INTO products (seller_id, id, handle, title) SELECT $1, gen_random_uuid(), n, n FROM generate_series(1, 20001) n", s.Shop("shop", "scale").SellerID)
	listed := 0
	for _, entry := range strings.Split(s.visitor().get("/sitemap.xml").says("<sitemapindex").body, "<loc>"+s.url)[1:] {
		path, _, _ := strings.Cut(entry, "<")
		listed += strings.Count(s.visitor().get(path).body, "/products/")
	}
	shoptest.Equal(t, "products listed", listed, 20001)
}

const checkout = "/shops/shop/checkout"

// fillCart returns the order form, filled in.
func (v *visitor) fillCart(p product.Product, query string) url.Values {
	path := "/shops/shop/products/" + p.Handle
	v.upload(path, v.get(path+query).form("form.buy"), "", "").is(http.StatusSeeOther)
	form := v.get(checkout).form("form")
	maps.Copy(form, url.Values{"name": {"Jo"}, "email": {"jo@example.com"}, "address": {"1 Road"}, "country": {"Chile"}})
	return form
}

func TestChangedPriceIsShownBeforeTheOrderIsPlaced(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "basic")
	p := s.Create(actor, shoptest.Stocked("Mug", 5))
	buyer := s.visitor()
	form := buyer.fillCart(p, "")
	buyer.get("/shops/other/cart").says("Your cart is empty").omits("No longer")
	s.Edit(actor, p, func(p *product.Product) { p.Variants[0].Price = new(money.Amount(1200)) })
	buyer.get("/shops/shop/cart").says("Mug now costs $12.00. It was $10.00.")

	form = buyer.upload(checkout, form, "", "").is(http.StatusConflict).says("nothing has been ordered", "now costs $12.00").form("form")
	receipt := buyer.upload(checkout, form, "", "").follow().says("Order #1001", "How to pay $12.00", "1 Road")
	shoptest.Equal(t, "after a second click", "GET "+buyer.upload(checkout, form, "", "").location(), receipt.request)
	shoptest.Equal(t, "stock", *s.Products(actor)[0].Variants[0].Stock, 4)
	buyer.get("/shops/shop/cart").says("Your cart is empty")
	s.visitor().get(strings.TrimPrefix(receipt.request[:len(receipt.request)-4], "GET ") + "AAAA").is(http.StatusNotFound)
}

func TestOrdersFromOneAddressAreThrottled(t *testing.T) {
	s := newSite(t)
	p, buyer := s.Create(s.Shop("shop", "basic"), shoptest.Simple("Mug", 100)), s.visitor()
	var r reply
	placed := -1
	shoptest.Eventually(t, "an order is refused", func() bool {
		r, placed = buyer.upload(checkout, buyer.fillCart(p, ""), "", ""), placed+1
		return r.status != http.StatusSeeOther
	})
	shoptest.Equal(t, "kept", r.is(http.StatusTooManyRequests).says("Too many orders").form("form").Get("name"), "Jo")
	if placed < 30 || dbtest.Value[int](t, s.Database, "SELECT count(*) FROM orders") != placed {
		t.Errorf("%d orders went through", placed)
	}
}

func TestViewsAndPromotionsAreCountedWithoutCookiesOrCrawlers(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "growth")
	p := s.Create(actor, shoptest.Stocked("Mug", 5))
	s.Promote(actor, p)
	buyer := s.visitor()
	home := buyer.get("/")
	link := home.page().Find("[aria-labelledby=promoted] a").AttrOr("href", "")
	shoptest.Equal(t, "cookies", home.header.Get("Set-Cookie")+buyer.get(link).header.Get("Set-Cookie"), "")
	for _, path := range []string{"/", link} {
		buyer.with("User-Agent", "Mozilla/5.0 (compatible; Googlebot/2.1)").get(path)
		buyer.send(http.MethodHead, path, "", "").is(http.StatusOK)
	}
	buyer.upload(checkout, buyer.fillCart(p, strings.TrimPrefix(link, "/shops/shop/products/mug")), "", "").is(http.StatusSeeOther)
	s.Buy(actor, p, 1) // not through the promotion

	owner := s.signIn(actor.Email)
	shoptest.Eventually(t, "the counts are stored", func() bool {
		return strings.Contains(owner.get("/api/seller/promotion").body, `"impressions":1,"clicks":2,"orders":1,"sales":"10.00"`) &&
			strings.Contains(owner.get("/seller/analytics").follow().text(), "Already waiting for you: 2 orders and 2 product views")
	})
	owner.get("/seller/dashboard").says("$20.00 after refunds, from 2 orders", "2 orders to ship", "Low stock")
}

func TestBrandingShowsOnlyWithTheTierAndWaitsWithout(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	owner, logo := s.signIn(actor.Email), s.upload(actor)
	const path = "/api/seller/branding"
	for _, bad := range []string{
		`{"primary_color": "red"}`, `{"background_color": "#fff;}"}`, `{"font": "Comic"}`, `{"links": [{"url": "javascript:x()"}]}`,
		`{"logo": "https://example.com/a.svg"}`, `{"banner": "` + s.upload(s.Shop("other", "scale")) + `"}`,
	} {
		owner.call(put, path, bad).is(http.StatusUnprocessableEntity)
	}
	owner.call(put, path, `{"tagline": "<b>Bold</b>", "logo": "`+logo+`"}`).is(http.StatusOK)
	owner.call(put, path, `{"primary_color": "#AA0000"}`).has(`{"tagline": "<b>Bold</b>", "primary_color": "#aa0000", "links": []}`)
	for _, tier := range []string{"scale", "growth", "scale"} {
		s.SetTier(actor, billing.Change{Tier: tier})
		shoptest.Check(t, picture.Purge(t.Context(), s.DB, -1))
		page := s.visitor().get("/shops/shop")
		shoptest.Equal(t, "on "+tier, fmt.Sprint(strings.Contains(page.text(), "<b>Bold</b>"), strings.Contains(page.body, "theme.css"), s.visitor().get(logo).status == http.StatusOK),
			fmt.Sprint(tier == "scale", tier == "scale", tier == "scale"))
	}
}

func TestOperatorCanTurnTheStorefrontOff(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.Storefront = false })
	actor := s.Shop("shop", "basic")
	s.Create(actor, shoptest.Simple("Mug", 100))
	shoptest.Equal(t, "home", s.visitor().get("/").location(), "/login")
	for _, path := range []string{"/shops/shop", "/shops/shop/products/mug", checkout, "/sitemap.xml"} {
		s.visitor().get(path).is(http.StatusNotFound)
	}
	s.signIn(actor.Email).get("/seller/dashboard").omits("View shop")
}

func TestOrdersOverJSON(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	key, path := s.key(actor, access.Scopes...), "/api/seller/orders/"+s.Buy(actor, s.Create(actor, shoptest.Stocked("Mug", 5)), 2).ID.String()
	read := key.get(path).has(`{"kind": "sale", "status": "new", "external_id": "", "customer_ref": "jo@example.com", "country": "Germany", "total": "20.00"}`)
	asRead := key.with("If-Match", read.header.Get("ETag"))
	asRead.call(patch, path, `{"status": "shipped", "tracking_number": "T1"}`).has(`{"status": "shipped", "tracking_number": "T1"}`)
	asRead.call(patch, path, `{"refunded": "5"}`).is(http.StatusConflict)
	key.call(patch, path, `{"refunded": "5"}`).has(`{"status": "shipped", "refunded": "5.00"}`)
	key.call(patch, path, `{"status": "refunded"}`).has(`{"status": "refunded", "refunded": "20.00"}`)
	shoptest.Equal(t, "listed", len(decode[api.OrderList](key.get("/api/seller/orders?updated_since=2020-01-01T00:00:00Z")).Orders), 1)
	key.get("/api/seller/orders?updated_since=2099-01-01T00:00:00Z").has(`{"orders": []}`)
}

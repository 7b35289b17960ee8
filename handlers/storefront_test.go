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
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
)

func addPicture(s *sitetest.Site, actor access.Actor) string {
	s.T.Helper()
	return sitetest.Decode[api.Uploaded](s.SignIn(actor.Email).
		Send(post, products+"/pictures", "image/png", smallPNG(s.T)).Expect(http.StatusCreated)).Path
}

func TestDraftsAndSuspendedShopsNeverShowNorDoTheirPictures(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	p := shoptest.Stocked("Teapot", 1)
	p.Category = "Kitchenware"
	p.Images = []string{addPicture(s, actor)}
	p = s.Create(actor, p)
	s.Promote(actor, p)
	buyer := s.SignIn(s.Shop("rival", "basic").Email)
	check := func(shown bool) {
		t.Helper()
		for _, path := range []string{"/", "/?q=tea", "/?category=Kitchenware", "/shops/shop", "/sitemap.xml"} {
			shoptest.Equal(t, "on "+path, strings.Contains(strings.ToLower(buyer.Get(path).Body), "teapot"), shown)
		}
		shoptest.Equal(t, "its category", strings.Contains(buyer.Get("/").Body, "Kitchenware"), shown)
		shoptest.Equal(t, "in the directory", strings.Contains(buyer.Get("/shops").Body, "Shop shop"), shown)
		for _, path := range []string{"/shops/shop/products/teapot", p.Cover(), p.Cover() + "?size=small"} {
			shoptest.Equal(t, path, buyer.Get(path).Status == http.StatusOK, shown)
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
	s := sitetest.New(t)
	p := shoptest.Stocked(`Чай</script><script>x()</script>`, 0)
	p.Handle = "чай"
	p.Description = `<p onclick="x()">Green &amp; loose</p><script>x()</script>`
	s.Create(s.Shop("shop", "basic"), p)
	for _, handle := range []string{"%D1%87%D0%B0%D0%B9", "%d1%87%d0%b0%d0%b9"} {
		page := s.Visitor().Get("/shops/shop/products/" + handle).Expect(http.StatusOK).Contains("Sold out").Page()
		shoptest.Equal(t, "scripts", page.Find("script:not([src], [type='application/ld+json']), [onclick]").Length(),
			0)
		shoptest.Equal(t, "title", page.Find("title").Text(), p.Title+" · Shop shop · Test Market")
		shoptest.Equal(t, "og:description", page.Find("[property='og:description']").AttrOr("content", ""),
			"Green & loose")
		var data struct {
			Type   string `json:"@type"`
			Name   string
			Offers []struct{ Price, PriceCurrency, Availability string }
		}
		shoptest.Check(t, json.Unmarshal([]byte(page.Find("[type='application/ld+json']").Text()), &data))
		shoptest.Equal(t, "structured data", fmt.Sprint(data),
			"{Product "+p.Title+" [{10.00 USD https://schema.org/OutOfStock}]}")
	}
}

func TestOrderFormSentAgainWithAnotherAddressSaysThatItChangedNothing(t *testing.T) {
	s := sitetest.New(t)
	mug := s.Create(s.Shop("shop", "basic"), shoptest.Stocked("Mug", 5))
	buyer := s.Visitor()
	buyer.Post("/shops/shop/products/mug", "variant", mug.Variants[0].ID.String(), "quantity", "1").
		Expect(http.StatusSeeOther)
	form := buyer.Get("/shops/shop/checkout").Form("main form")
	send := func(address string) sitetest.Response {
		return buyer.Post("/shops/shop/checkout", "token", form.Get("token"), "cart", form.Get("cart"), "name", "Jo",
			"email", "jo@example.com", "country", "usa", "address", address).Follow()
	}
	for range 2 {
		send("1 Road").Contains("Order #1001", "United States").Omits("placed already")
	}
	send("2 Lane").Contains("Order #1001", "placed already", "1 Road").Omits("2 Lane")
}

func TestLargeMarketplaceGetsAnIndexOfSitemaps(t *testing.T) {
	s := sitetest.New(t)
	s.Exec(t,
		"INSERT INTO products (seller_id, id, handle, title) "+
			"SELECT $1, gen_random_uuid(), n, n FROM generate_series(1, 20001) n", s.Shop("shop", "scale").SellerID)
	listed := 0
	for _, entry := range strings.Split(s.Visitor().Get("/sitemap.xml").Contains("<sitemapindex").Body,
		"<loc>"+s.URL)[1:] {
		path, _, _ := strings.Cut(entry, "<")
		listed += strings.Count(s.Visitor().Get(path).Body, "/products/")
	}
	shoptest.Equal(t, "products listed", listed, 20001)
}

const checkout = "/shops/shop/checkout"

// fillCart returns the order form, filled in.
func fillCart(v *sitetest.Visitor, p product.Product, query string) url.Values {
	path := "/shops/shop/products/" + p.Handle
	v.Upload(path, v.Get(path+query).Form("form.buy"), "", "").Expect(http.StatusSeeOther)
	form := v.Get(checkout).Form("form")
	maps.Copy(form, url.Values{
		"name":    {"Jo"},
		"email":   {"jo@example.com"},
		"address": {"1 Road"},
		"country": {"Chile"},
	})
	return form
}

func TestChangedPriceIsShownBeforeTheOrderIsPlaced(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "basic")
	p := s.Create(actor, shoptest.Stocked("Mug", 5))
	buyer := s.Visitor()
	form := fillCart(buyer, p, "")
	buyer.Get("/shops/other/cart").Contains("Your cart is empty").Omits("No longer")
	s.Edit(actor, p, func(p *product.Product) { p.Variants[0].Price = new(money.Amount(1200)) })
	buyer.Get("/shops/shop/cart").Contains("Mug now costs $12.00. It was $10.00.")

	form = buyer.Upload(checkout, form, "", "").Expect(http.StatusConflict).
		Contains("nothing has been ordered", "now costs $12.00").Form("form")
	receipt := buyer.Upload(checkout, form, "", "").Follow().Contains("Order #1001", "How to pay $12.00", "1 Road")
	shoptest.Equal(t, "after a second click", "GET "+buyer.Upload(checkout, form, "", "").Location(), receipt.Request)
	shoptest.Equal(t, "stock", *s.Products(actor)[0].Variants[0].Stock, 4)
	buyer.Get("/shops/shop/cart").Contains("Your cart is empty")
	s.Visitor().Get(strings.TrimPrefix(receipt.Request[:len(receipt.Request)-4], "GET ") + "AAAA").
		Expect(http.StatusNotFound)
}

func TestOrdersFromOneAddressAreThrottled(t *testing.T) {
	s := sitetest.New(t)
	p := s.Create(s.Shop("shop", "basic"), shoptest.Simple("Mug", 100))
	buyer := s.Visitor()
	var r sitetest.Response
	placed := -1
	shoptest.Eventually(t, "an order is refused", func() bool {
		r = buyer.Upload(checkout, fillCart(buyer, p, ""), "", "")
		placed++
		return r.Status != http.StatusSeeOther
	})
	shoptest.Equal(t, "kept",
		r.Expect(http.StatusTooManyRequests).Contains("Too many orders").Form("form").Get("name"), "Jo")
	if placed < 30 || dbtest.Value[int](t, s.Database, "SELECT count(*) FROM orders") != placed {
		t.Errorf("%d orders went through", placed)
	}
}

func TestViewsAndPromotionsAreCountedWithoutCookiesOrCrawlers(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	p := s.Create(actor, shoptest.Stocked("Mug", 5))
	s.Promote(actor, p)
	buyer := s.Visitor()
	home := buyer.Get("/")
	link := home.Page().Find("[aria-labelledby=promoted] a").AttrOr("href", "")
	shoptest.Equal(t, "cookies", home.Header.Get("Set-Cookie")+buyer.Get(link).Header.Get("Set-Cookie"), "")
	for _, path := range []string{"/", link} {
		buyer.WithHeader("User-Agent", "Mozilla/5.0 (compatible; Googlebot/2.1)").Get(path)
		buyer.Send(http.MethodHead, path, "", "").Expect(http.StatusOK)
	}
	buyer.Upload(checkout, fillCart(buyer, p, strings.TrimPrefix(link, "/shops/shop/products/mug")), "", "").
		Expect(http.StatusSeeOther)
	s.Buy(actor, p, 1) // not through the promotion

	owner := s.SignIn(actor.Email)
	shoptest.Eventually(t, "the counts are stored", func() bool {
		return strings.Contains(owner.Get("/api/seller/promotion").Body,
			`"impressions":1,"clicks":2,"orders":1,"sales":"10.00"`) &&
			strings.Contains(owner.Get("/seller/analytics").Follow().Text(),
				"Already waiting for you: 2 orders and 2 product views")
	})
	owner.Get("/seller/dashboard").Contains("$20.00 after refunds, from 2 orders", "2 orders to ship", "Low stock")
}

func TestBrandingShowsOnlyWithTheTierAndWaitsWithout(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	owner := s.SignIn(actor.Email)
	logo := addPicture(s, actor)
	const path = "/api/seller/branding"
	for _, bad := range []string{
		`{"primary_color": "red"}`, `{"background_color": "#fff;}"}`, `{"font": "Comic"}`,
		`{"links": [{"url": "javascript:x()"}]}`,
		`{"logo": "https://example.com/a.svg"}`, `{"banner": "` + addPicture(s, s.Shop("other", "scale")) + `"}`,
	} {
		owner.Call(put, path, bad).Expect(http.StatusUnprocessableEntity)
	}
	owner.Call(put, path, `{"tagline": "<b>Bold</b>", "logo": "`+logo+`"}`).Expect(http.StatusOK)
	owner.Call(put, path, `{"primary_color": "#AA0000"}`).
		HasJSON(`{"tagline": "<b>Bold</b>", "primary_color": "#aa0000", "links": []}`)
	for _, tier := range []string{"scale", "growth", "scale"} {
		s.SetTier(actor, billing.Change{Tier: tier})
		shoptest.Check(t, picture.Purge(t.Context(), s.DB, -1))
		page := s.Visitor().Get("/shops/shop")
		shoptest.Equal(t, "on "+tier, fmt.Sprint(strings.Contains(page.Text(), "<b>Bold</b>"),
			strings.Contains(page.Body, "theme.css"), s.Visitor().Get(logo).Status == http.StatusOK),
			fmt.Sprint(tier == "scale", tier == "scale", tier == "scale"))
	}
}

func TestOperatorCanTurnTheStorefrontOff(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Storefront = false })
	actor := s.Shop("shop", "basic")
	s.Create(actor, shoptest.Simple("Mug", 100))
	shoptest.Equal(t, "home", s.Visitor().Get("/").Location(), "/login")
	for _, path := range []string{"/shops/shop", "/shops/shop/products/mug", checkout, "/sitemap.xml"} {
		s.Visitor().Get(path).Expect(http.StatusNotFound)
	}
	s.SignIn(actor.Email).Get("/seller/dashboard").Omits("View shop")
}

func TestOrdersOverJSON(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	key, path := s.WithKey(actor, access.Scopes...), "/api/seller/orders/"+s.Buy(actor,
		s.Create(actor, shoptest.Stocked("Mug", 5)), 2).ID.String()
	read := key.Get(path).
		HasJSON(
			`{"kind": "sale", "status": "new", "external_id": "",
			"customer_ref": "jo@example.com", "country": "Germany", "total": "20.00"}`)
	asRead := key.WithHeader("If-Match", read.Header.Get("ETag"))
	asRead.Call(patch, path, `{"status": "shipped", "tracking_number": "T1"}`).
		HasJSON(`{"status": "shipped", "tracking_number": "T1"}`)
	asRead.Call(patch, path, `{"refunded": "5"}`).Expect(http.StatusConflict)
	key.Call(patch, path, `{"refunded": "5"}`).HasJSON(`{"status": "shipped", "refunded": "5.00"}`)
	key.Call(patch, path, `{"status": "refunded"}`).HasJSON(`{"status": "refunded", "refunded": "20.00"}`)
	shoptest.Equal(t, "listed",
		len(sitetest.Decode[api.OrderList](key.Get("/api/seller/orders?updated_since=2020-01-01T00:00:00Z")).Orders), 1)
	key.Get("/api/seller/orders?updated_since=2099-01-01T00:00:00Z").HasJSON(`{"orders": []}`)
}

package handlers_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"stratos/handlers"
	"stratos/internal/shoptest"
)

func TestEveryKindOfReplyHasTheProtectiveHeaders(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "growth").Email)
	for _, r := range []reply{
		owner.get("/"), owner.get("/seller/dashboard"), owner.get("/seller"), owner.get("/nowhere"), owner.get("/api/seller/products"), owner.get("/seller/bulk/export"),
		owner.get("/static/app.js"), owner.get("/theme.css"), owner.get("/robots.txt"), owner.get("/sitemap.xml"), owner.get("/healthz"),
		owner.send(http.MethodTrace, "/", "", "").is(http.StatusNotFound), owner.with("Sec-Fetch-Site", "cross-site").post("/logout").is(http.StatusForbidden),
	} {
		for name, want := range map[string]string{
			"Content-Security-Policy": "object-src 'none'; base-uri 'none'; frame-ancestors 'none'", "X-Content-Type-Options": "nosniff",
			"Referrer-Policy": "same-origin", "Cross-Origin-Opener-Policy": "same-origin", "Permissions-Policy": "camera=()",
		} {
			shoptest.Equal(t, r.request+" has "+want, strings.Contains(r.header.Get(name), want), true)
		}
		if kind := strings.ToLower(r.header.Get("Content-Type")); (strings.HasPrefix(kind, "text/") || strings.Contains(kind, "xml")) && !strings.Contains(kind, "charset=utf-8") {
			t.Errorf("%s is %s, with no charset", r.request, kind)
		}
	}
	shoptest.Equal(t, "caching", owner.get("/account").header.Get("Cache-Control"), "no-store")
	shoptest.Equal(t, "on signing out", owner.post("/logout").header.Get("Clear-Site-Data"), `"cache"`)
}

func TestCookiesOnHTTPSAreBoundToIt(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.BaseURL = &url.URL{Scheme: "https", Host: "market.example"} })
	actor := s.Shop("shop", "basic")
	mug := s.Create(actor, shoptest.Simple("Mug", 900))
	cookieOf := func(r reply) *http.Cookie {
		cookie, err := http.ParseSetCookie(r.is(http.StatusSeeOther).header.Get("Set-Cookie"))
		shoptest.Check(t, err)
		shoptest.Equal(t, cookie.Name+" is guarded", cookie.Secure && cookie.HttpOnly && cookie.Domain == "", true)
		shoptest.Equal(t, "HSTS", r.header.Get("Strict-Transport-Security"), "max-age=31536000; includeSubDomains")
		return cookie
	}
	signIn := cookieOf(s.visitor().post("/login", "email", actor.Email, "password", shoptest.Password))
	shoptest.Equal(t, "sign-in", signIn.Name+" "+signIn.Path, "__Host-stratos_session /")
	s.visitor().with("Cookie", signIn.Name+"="+signIn.Value).get("/account").is(http.StatusOK)
	shoptest.Equal(t, "without the prefix", verdict(s.visitor().with("Cookie", "stratos_session="+signIn.Value).get("/account")), "sign in")
	cart := cookieOf(s.visitor().post("/shops/shop/products/mug", "variant", mug.Variants[0].ID.String(), "quantity", "1"))
	shoptest.Equal(t, "cart", cart.Name, "__Secure-stratos_cart")
}

func TestPasswordInAnAddressIsNotTaken(t *testing.T) {
	s := newSite(t)
	email := s.Shop("shop", "basic").Email
	s.visitor().post("/login?password="+url.QueryEscape(shoptest.Password), "email", email).is(http.StatusUnauthorized)
}

func TestOnlyAScriptOnTheServersMachineMayChooseACommonPassword(t *testing.T) {
	s := newSite(t)
	signUp := func(v *visitor) reply {
		return v.post("/signup", "shop_name", "Corner", "email", "corner@example.com", "password", "password123")
	}
	signUp(s.visitor().with("Sec-Fetch-Site", "same-origin")).is(http.StatusUnprocessableEntity).says("most common passwords")
	signUp(s.visitor().with("X-Forwarded-For", "192.0.2.1")).is(http.StatusUnprocessableEntity)
	signUp(s.visitor()).follow().says("How Corner stands")
}

func TestChangeOfCredentialsKeepsThisBrowserAndEndsCopiesOfItsCookie(t *testing.T) {
	s := newSite(t)
	email := s.Shop("shop", "basic").Email
	for _, path := range []string{"/account/sign-ins/revoke", "/account/password"} {
		here, elsewhere := s.visitor(), s.signIn(email)
		cookie, _, _ := strings.Cut(here.post("/login", "email", email, "password", shoptest.Password).header.Get("Set-Cookie"), ";")
		copied := s.visitor().with("Cookie", cookie)
		here.post(path, "new_password", shoptest.Password).is(http.StatusUnprocessableEntity).says("not your current password")
		copied.get("/account").is(http.StatusOK)
		here.post(path, "password", shoptest.Password, "current_password", shoptest.Password, "new_password", shoptest.Password).follow().says("signed out everywhere else")
		shoptest.Equal(t, "the copy", verdict(copied.get("/account")), "sign in")
		shoptest.Equal(t, "elsewhere", verdict(elsewhere.get("/account")), "sign in")
	}
}

func TestOneIPv6NetworkSharesItsResets(t *testing.T) {
	o := newOrdeal(t)
	ask := func() reply {
		return o.buyer.with("X-Forwarded-For", o.fresh("2001:db8::{n}")).post("/forgot", "email", o.shop.Email)
	}
	for range 10 {
		ask().is(http.StatusSeeOther)
	}
	ask().is(http.StatusTooManyRequests)
}

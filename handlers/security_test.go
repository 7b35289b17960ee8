package handlers_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/shoptest"
)

func TestEveryKindOfReplyHasTheProtectiveHeaders(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "growth").Email)
	for _, r := range []sitetest.Response{
		owner.Get("/"), owner.Get("/seller/dashboard"), owner.Get("/seller"), owner.Get("/nowhere"),
		owner.Get("/api/seller/products"), owner.Get("/seller/bulk/export"),
		owner.Get("/static/app.js"), owner.Get("/theme.css"), owner.Get("/robots.txt"), owner.Get("/sitemap.xml"),
		owner.Get("/healthz"),
		owner.Send(http.MethodTrace, "/", "", "").Expect(http.StatusNotFound),
		owner.WithHeader("Sec-Fetch-Site", "cross-site").Post("/logout").Expect(http.StatusForbidden),
	} {
		for name, want := range map[string]string{
			"Content-Security-Policy":    "object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
			"X-Content-Type-Options":     "nosniff",
			"Referrer-Policy":            "same-origin",
			"Cross-Origin-Opener-Policy": "same-origin",
			"Permissions-Policy":         "camera=()",
		} {
			shoptest.Equal(t, r.Request+" has "+want, strings.Contains(r.Header.Get(name), want), true)
		}
		if kind := strings.ToLower(r.Header.Get("Content-Type")); (strings.HasPrefix(kind, "text/") ||
			strings.Contains(kind, "xml")) && !strings.Contains(kind, "charset=utf-8") {
			t.Errorf("%s is %s, with no charset", r.Request, kind)
		}
	}
	shoptest.Equal(t, "caching", owner.Get("/account").Header.Get("Cache-Control"), "no-store")
	shoptest.Equal(t, "on signing out", owner.Post("/logout").Header.Get("Clear-Site-Data"), `"cache"`)
}

func TestCookiesOnHTTPSAreBoundToIt(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.BaseURL = &url.URL{Scheme: "https", Host: "market.example"} })
	actor := s.Shop("shop", "basic")
	mug := s.Create(actor, shoptest.Simple("Mug", 900))
	cookieOf := func(r sitetest.Response) *http.Cookie {
		cookie, err := http.ParseSetCookie(r.Expect(http.StatusSeeOther).Header.Get("Set-Cookie"))
		shoptest.Check(t, err)
		shoptest.Equal(t, cookie.Name+" is guarded", cookie.Secure && cookie.HttpOnly && cookie.Domain == "", true)
		shoptest.Equal(t, "HSTS", r.Header.Get("Strict-Transport-Security"), "max-age=31536000; includeSubDomains")
		return cookie
	}
	signIn := cookieOf(s.Visitor().Post("/login", "email", actor.Email, "password", shoptest.Password))
	shoptest.Equal(t, "sign-in", signIn.Name+" "+signIn.Path, "__Host-stratos_session /")
	s.Visitor().WithHeader("Cookie", signIn.Name+"="+signIn.Value).Get("/account").Expect(http.StatusOK)
	shoptest.Equal(t, "without the prefix",
		verdict(s.Visitor().WithHeader("Cookie", "stratos_session="+signIn.Value).Get("/account")), "sign in")
	cart := cookieOf(
		s.Visitor().Post("/shops/shop/products/mug", "variant", mug.Variants[0].ID.String(), "quantity", "1"))
	shoptest.Equal(t, "cart", cart.Name, "__Secure-stratos_cart")
}

func TestPasswordInAnAddressIsNotTaken(t *testing.T) {
	s := sitetest.New(t)
	email := s.Shop("shop", "basic").Email
	s.Visitor().Post("/login?password="+url.QueryEscape(shoptest.Password), "email", email).
		Expect(http.StatusUnauthorized)
}

func TestOnlyAScriptOnTheServersMachineMayChooseACommonPassword(t *testing.T) {
	s := sitetest.New(t)
	signUp := func(v *sitetest.Visitor) sitetest.Response {
		return v.Post("/signup", "shop_name", "Corner", "email", "corner@example.com", "password", "password123")
	}
	signUp(s.Visitor().WithHeader("Sec-Fetch-Site", "same-origin")).Expect(http.StatusUnprocessableEntity).
		Contains("most common passwords")
	signUp(s.Visitor().WithHeader("X-Forwarded-For", "192.0.2.1")).Expect(http.StatusUnprocessableEntity)
	signUp(s.Visitor()).Follow().Contains("An overview of Corner today")
}

func TestChangeOfCredentialsKeepsThisBrowserAndEndsCopiesOfItsCookie(t *testing.T) {
	s := sitetest.New(t)
	email := s.Shop("shop", "basic").Email
	for _, path := range []string{"/account/sign-ins/revoke", "/account/password"} {
		here := s.Visitor()
		elsewhere := s.SignIn(email)
		cookie, _, _ := strings.Cut(
			here.Post("/login", "email", email, "password", shoptest.Password).Header.Get("Set-Cookie"), ";")
		copied := s.Visitor().WithHeader("Cookie", cookie)
		here.Post(path, "new_password", shoptest.Password).Expect(http.StatusUnprocessableEntity).
			Contains("not your current password")
		copied.Get("/account").Expect(http.StatusOK)
		here.Post(path, "password", shoptest.Password, "current_password", shoptest.Password, "new_password",
			shoptest.Password).Follow().Contains("signed out everywhere else")
		shoptest.Equal(t, "the copy", verdict(copied.Get("/account")), "sign in")
		shoptest.Equal(t, "elsewhere", verdict(elsewhere.Get("/account")), "sign in")
	}
}

func TestOneIPv6NetworkSharesItsResets(t *testing.T) {
	o := newFixture(t)
	ask := func() sitetest.Response {
		return o.buyer.WithHeader("X-Forwarded-For", o.unique("2001:db8::{n}")).Post("/forgot", "email", o.shop.Email)
	}
	for range 10 {
		ask().Expect(http.StatusSeeOther)
	}
	ask().Expect(http.StatusTooManyRequests)
}

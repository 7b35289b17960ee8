package handlers_test

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/team"
)

// requirement is what a route should take. It is written out apart from the
// guards, so that a wrong guard fails.
type requirement struct {
	routes  string
	who     string // "anyone", "person", "console", "operator", or the least role
	feature string
	scope   string // what a key's scope must start with
}

// The first that matches counts.
var requirements = []requirement{
	{`^GET /(healthz|readyz|static/\*|api/openapi.json|theme.css|robots.txt|sitemap.xml)$`, "anyone", "", ""},
	{`^GET /(orders/:token|pictures/:id|pricing|)$`, "anyone", "", ""},
	{`^\w+ /(signup|login(/code)?|logout|forgot|(reset|verify|invitations)/:token|shops.*)$`, "anyone", "", ""},
	{`^POST /webhooks/stripe$`, "anyone", "", ""},
	{` /account`, "person", "", ""},
	{` /admin`, "console", "", ""},
	{` /api/admin/`, "operator", "", ""},
	{`^GET /api/seller/imports/`, "staff", "bulk", "products:"},
	{`^GET /api/seller/products/bulk-export`, "staff", "bulk", "products:read"},
	{` /seller/bulk| /api/seller/(products/bulk-import|imports/)`, "staff", "bulk", "products:write"},
	{` /api/seller/variants/batch`, "staff", "api_keys", "products:write"},
	{` /(api/)?seller/api-keys`, "admin", "api_keys", "no key"},
	{`^GET /(api/)?seller/orders`, "staff", "", "orders:read"},
	{` /(api/)?seller/orders`, "staff", "", "orders:write"},
	{`^GET /(api/)?seller/promotion`, "admin", "promotions", "promotions:read"},
	{` /(api/)?seller/promotion`, "admin", "promotions", "promotions:write"},
	{`^GET /(api/)?seller/branding`, "admin", "branding", "branding:read"},
	{` /(api/)?seller/branding`, "admin", "branding", "branding:write"},
	{`^GET /(api/)?seller/analytics`, "admin", "analytics", "analytics:read"},
	{` /seller/account-manager$`, "admin", "account_manager", ""},
	{` /seller/plan/keys`, "admin", "", ""},
	{`^POST /seller/upgrade| /seller/plan/| /seller/team/members/:id/hand-over`, "owner", "", ""},
	{`^GET /seller/team$| /seller/team/members/:id/remove`, "staff", "", ""},
	{` /seller/team/`, "admin", "", ""},
	{` /seller/(plan|settings)$`, "admin", "", ""},
	{`^GET /(api/)?seller/products`, "staff", "", "products:read"},
	{` /(api/)?seller/products`, "staff", "", "products:write"},
	{` /seller(/dashboard|/upgrade|/api-reference)?$| /api/seller/entitlements$`, "staff", "", ""},
}

var (
	ranks        = map[string]int{"staff": 1, "admin": 2, "owner": 3}
	tierFeatures = map[string][]string{
		"growth": {"bulk", "promotions"},
		"scale":  {"bulk", "promotions", "analytics", "branding", "api_keys", "account_manager"},
	}
)

type persona struct {
	*sitetest.Visitor
	name, tier, role, scope      string
	console, operator, suspended bool
}

func (p persona) expectedVerdict(route string, n requirement) string {
	isKey := p.scope != "" && strings.Contains(route, " /api/seller/")
	switch {
	case n.who == "anyone", n.who == "operator" && p.operator:
		return "let in"
	case n.who == "operator", p.role == "" && !p.console && !isKey:
		return "sign in"
	case n.who == "person", n.who == "console" && p.console:
		return "let in"
	case n.who == "console", p.console, p.suspended:
		return "forbidden"
	case isKey && p.tier != "scale":
		return "upgrade for api_keys"
	case n.feature != "" && !slices.Contains(tierFeatures[p.tier], n.feature):
		return "upgrade for " + n.feature
	case isKey && !strings.HasPrefix(p.scope, n.scope), !isKey && ranks[p.role] < ranks[n.who]:
		return "forbidden"
	}
	return "let in"
}

// reachedHeader marks a response that came from the route's handler. The test's ids are made
// up, so without it a guard's wrong 404 could not be told from the handler's right one.
const reachedHeader = "X-Reached-Handler"

// markReached must be the last middleware.
func markReached(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		c.Response().Header().Set(reachedHeader, "true")
		return next(c)
	}
}

// endsAtLogin matches the requests that lead to the sign-in page when they are let in.
var endsAtLogin = regexp.MustCompile(` /(logout|login/code|forgot)?(\?|$)`)

// verdict puts a response into the same words, for pages and for JSON.
// It says "let in" only on a site that uses markReached.
func verdict(r sitetest.Response) string {
	if strings.Contains(r.Request, " /api/") && r.Status >= 400 {
		switch e := sitetest.Decode[api.Error](r); {
		case r.Status == http.StatusUnauthorized && e.Code == "unauthenticated":
			return "sign in"
		case r.Status == http.StatusForbidden && e.Code == "tier_required" &&
			e.Message == "Insufficient subscription tier":
			return "upgrade for " + e.Feature
		}
	}
	switch feature, upgrade := strings.CutPrefix(r.Location(), "/seller/upgrade?feature="); {
	case upgrade && r.Status == http.StatusSeeOther:
		return "upgrade for " + feature
	case strings.HasPrefix(r.Location(), "/login") && !endsAtLogin.MatchString(r.Request):
		return "sign in"
	case r.Status == http.StatusForbidden:
		return "forbidden"
	case r.Status >= 500:
		return fmt.Sprint("status ", r.Status)
	case r.Header.Get(reachedHeader) == "":
		return fmt.Sprint("stopped before the handler with status ", r.Status)
	}
	return "let in"
}

func personas(s *sitetest.Site) []persona {
	keyed := s.Shop("keyed", "scale")
	all := []persona{
		{Visitor: s.Visitor(), name: "signed out"},
		{Visitor: s.SignInAdmin(), name: "platform admin", console: true},
		{Visitor: s.WithOperatorToken(), name: "operator", operator: true},
	}
	for _, scope := range access.Scopes {
		all = append(all, persona{
			Visitor: s.WithKey(keyed, scope),
			name:    "key with " + string(scope),
			tier:    "scale",
			scope:   string(scope),
		})
	}
	for _, shop := range []struct{ slug, tier string }{
		{"basic", "basic"},
		{"growth", "growth"},
		{"scale", "scale"},
		{"direct", "scale"},
		{"expired-trial", "basic"},
		{"past-due", "basic"},
		{"suspended", "scale"},
	} {
		owner := s.Shop(shop.slug, "scale")
		emails := map[string]string{
			"owner": owner.Email,
			"admin": s.Join(owner, access.ShopAdmin),
			"staff": s.Join(owner, access.Staff),
		}
		all = append(all, persona{
			Visitor:   s.WithKey(owner, "products:read"),
			name:      shop.slug + " key",
			tier:      shop.tier,
			scope:     "products:read",
			suspended: shop.slug == "suspended",
		})
		s.SetTier(owner, billing.Change{Tier: shop.tier})
		switch shop.slug {
		case "direct":
			s.SetTier(owner, billing.Change{Tier: "basic"})
			shoptest.Check(s.T, billing.SetDirect(s.T.Context(), s.Admin, shop.slug, billing.DirectMark{Direct: true}))
		case "expired-trial":
			s.Wait(s.SetTier(owner, billing.Change{Tier: "scale", Status: billing.Trialing}), billing.TrialDays)
		case "past-due":
			s.SetTier(owner, billing.Change{Tier: "scale", Status: billing.PastDue})
		case "suspended":
			s.Exec(s.T, "UPDATE sellers SET suspended_at = now() WHERE id = $1", owner.SellerID)
		}
		for role, email := range emails {
			all = append(all, persona{
				Visitor:   s.SignIn(email),
				name:      shop.slug + " " + role,
				tier:      shop.tier,
				role:      role,
				suspended: shop.slug == "suspended",
			})
		}
	}
	return all
}

func TestEveryRouteAdmitsExactlyThoseWhomItShould(t *testing.T) {
	s := sitetest.New(t)
	s.Server.Use(markReached)
	everyone := personas(s)
	routes := s.Server.Routes()
	signsOut := func(r *echo.Route) int { return strings.Count(r.Path, "logout") }
	slices.SortFunc(routes, func(a, b *echo.Route) int { return signsOut(a) - signsOut(b) })
	for _, route := range routes {
		name := route.Method + " " + route.Path
		if s.Server.Rules[name].Guard == (guard.Guard{}) {
			t.Errorf("%s declares no guard", name)
		}
		i := slices.IndexFunc(requirements,
			func(n requirement) bool { return regexp.MustCompile(n.routes).MatchString(name) })
		if i < 0 {
			t.Errorf("%s is not in requirements", name)
			continue
		}
		path := regexp.MustCompile(`:\w+`).ReplaceAllString(route.Path, "0190a000-0000-7000-8000-000000000000")
		for _, p := range everyone {
			got := verdict(p.Send(route.Method, path+"?role=staff", "", ""))
			shoptest.Equal(t, name+" as "+p.name, got, p.expectedVerdict(name, requirements[i]))
		}
	}
}

func TestHandlerWithoutAGuardNeverRuns(t *testing.T) {
	s := sitetest.New(t)
	for _, path := range []string{"/no-rule", "/empty-rule"} {
		s.Server.GET(path, func(c echo.Context) error { return c.String(http.StatusOK, "leaked") })
	}
	s.Server.Rules["GET /empty-rule"] = guard.Rule{}
	admin := s.SignInAdmin()
	admin.Get("/no-rule").Expect(http.StatusNotFound)
	admin.Get("/empty-rule").Expect(http.StatusForbidden)
}

func TestAnotherSellersThingsAreNotFound(t *testing.T) {
	s := sitetest.New(t)
	them := s.Shop("them", "scale")
	secret := s.Create(them, shoptest.Simple("Secret", 100))
	theirImport := s.Import(them, "title,price\nSecret plan,1\n,x\n", previewOnly).ID.String()
	theirKey, err := apikey.Create(t.Context(), them, apikey.Spec{Name: "Secret", Scopes: access.Scopes})
	shoptest.Check(t, err)
	shoptest.Check(t, team.Invite(t.Context(), them, "secret@example.com", access.Staff))
	theirTeam, err := team.Read(t.Context(), them)
	shoptest.Check(t, err)
	theirs := map[string]string{
		"/members/": them.UserID.String(), "/invitations/": theirTeam.Invitations[0].ID.String(),
		"/imports/": theirImport, "keys/": theirKey.ID.String(),
		"/orders/": s.Buy(them, secret, 1).ID.String(), "/promotion": s.Promote(them, secret).ID.String(),
	}
	me := s.SignIn(s.Shop("me", "scale").Email)
	routes := slices.DeleteFunc(s.Server.Routes(), func(route *echo.Route) bool {
		return !strings.Contains(route.Path, ":id") || !strings.Contains(route.Path, "/seller/")
	})
	request := func(v *sitetest.Visitor, route *echo.Route) sitetest.Response {
		id := secret.ID.String()
		for kind, theirID := range theirs {
			if strings.Contains(route.Path, kind) {
				id = theirID
			}
		}
		path := strings.Replace(route.Path, ":id", id, 1)
		if strings.HasPrefix(path, "/api/") {
			return v.Call(route.Method, path, "{}")
		}
		return v.Send(route.Method, path, "application/x-www-form-urlencoded", "title=Mine&status=draft&role=staff")
	}
	for _, route := range routes {
		request(me, route).Expect(http.StatusNotFound)
	}
	me.Call(post, "/api/seller/promotion", `{"product_id": "`+secret.ID.String()+`"}`).Expect(http.StatusNotFound)
	me.Post("/seller/products/status", "id", secret.ID.String(), "status", "archived").Expect(http.StatusNotFound)
	me.Post("/seller/products/prefer", "id", secret.ID.String()).Expect(http.StatusNotFound)
	me.Post("/account/shops/switch", "id", them.SellerID.String()).Expect(http.StatusNotFound)
	me.Post("/seller/products/delete", "id", secret.ID.String(), "confirmed", "true").Expect(http.StatusNotFound)
	for _, path := range []string{
		"/seller/products?q=secret", "/seller/dashboard", "/seller/bulk/export", "/api/seller/products",
		"/seller/orders?q=secret",
		"/api/seller/orders", "/seller/analytics", "/seller/promotions", "/seller/api-keys", "/seller/team",
	} {
		me.Get(path).Expect(http.StatusOK).Omits("Secret", "secret@", them.Email)
	}
	shoptest.Equal(t, "their product's version", s.Products(them)[0].Version, secret.Version)

	// Their owner finds each, so the 404s above were not for ids that nothing has.
	owner := s.SignIn(them.Email)
	for _, route := range routes {
		if route.Method == http.MethodGet && request(owner, route).Status == http.StatusNotFound {
			t.Errorf("%s does not find the owner's own id", route.Path)
		}
	}
	owner.Call(post, "/api/seller/api-keys/"+theirKey.ID.String()+"/rotate", "{}").Expect(http.StatusCreated)
	owner.Call(del, "/api/seller/promotion/"+theirs["/promotion"], "").Expect(http.StatusNoContent)
	owner.Post("/seller/team/invitations/" + theirs["/invitations/"] + "/end").Expect(http.StatusSeeOther)
}

func TestPostFromAnotherSiteIsRefused(t *testing.T) {
	s := sitetest.New(t)
	owner := s.SignIn(s.Shop("shop", "basic").Email)
	owner.WithHeader("Sec-Fetch-Site", "cross-site").Post("/seller/settings", "shop_name", "Taken").
		Expect(http.StatusForbidden)
	owner.WithHeader("Origin", "https://elsewhere.example").Call(http.MethodPost, "/api/seller/products", "{}").
		Expect(http.StatusForbidden)
}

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
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/team"
)

// need is what a route should take. It is written out apart from the
// guards, so that a wrong guard fails.
type need struct {
	routes  string
	who     string // "anyone", "person", "console", "operator", or the least role
	feature string
	scope   string // what a key's scope must start with
}

// The first that matches counts.
var needs = []need{
	{`^GET /(healthz|readyz|static/\*|api/openapi.json|theme.css|robots.txt|sitemap.xml|orders/:token|pictures/:id|)$|^\w+ /(signup|login(/code)?|logout|forgot|(reset|verify|invitations)/:token|shops.*)$`, "anyone", "", ""},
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
	tierFeatures = map[string][]string{"growth": {"bulk", "promotions"}, "scale": {"bulk", "promotions", "analytics", "branding", "api_keys", "account_manager"}}
)

type persona struct {
	*visitor
	name, tier, role, scope      string
	console, operator, suspended bool
}

func (p persona) deserves(route string, n need) string {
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

// verdict puts a reply into the same words, for pages and for JSON.
func verdict(r reply) string {
	if strings.Contains(r.request, " /api/") && r.status >= 400 {
		switch e := decode[api.Error](r); {
		case r.status == http.StatusUnauthorized && e.Code == "unauthenticated":
			return "sign in"
		case r.status == http.StatusForbidden && e.Code == "tier_required" && e.Message == "Insufficient subscription tier":
			return "upgrade for " + e.Feature
		}
	}
	switch feature, upgrade := strings.CutPrefix(r.location(), "/seller/upgrade?feature="); {
	case upgrade && r.status == http.StatusSeeOther:
		return "upgrade for " + feature
	case strings.HasPrefix(r.location(), "/login") && !regexp.MustCompile(` /(logout|login/code|forgot)?(\?|$)`).MatchString(r.request):
		return "sign in"
	case r.status == http.StatusForbidden:
		return "forbidden"
	case r.status >= 500:
		return fmt.Sprint("status ", r.status)
	}
	return "let in"
}

func personas(s *site) []persona {
	keyed := s.Shop("keyed", "scale")
	all := []persona{{visitor: s.visitor(), name: "signed out"}, {visitor: s.admin(), name: "platform admin", console: true}, {visitor: s.operator(), name: "operator", operator: true}}
	for _, scope := range access.Scopes {
		all = append(all, persona{visitor: s.key(keyed, scope), name: "key with " + string(scope), tier: "scale", scope: string(scope)})
	}
	for _, shop := range []struct{ slug, tier string }{
		{"basic", "basic"}, {"growth", "growth"}, {"scale", "scale"}, {"direct", "scale"}, {"expired-trial", "basic"}, {"past-due", "basic"}, {"suspended", "scale"},
	} {
		owner := s.Shop(shop.slug, "scale")
		emails := map[string]string{"owner": owner.Email, "admin": s.Join(owner, access.ShopAdmin), "staff": s.Join(owner, access.Staff)}
		all = append(all, persona{visitor: s.key(owner, "products:read"), name: shop.slug + " key", tier: shop.tier, scope: "products:read", suspended: shop.slug == "suspended"})
		s.SetTier(owner, billing.Change{Tier: shop.tier})
		switch shop.slug {
		case "direct":
			s.SetTier(owner, billing.Change{Tier: "basic"})
			shoptest.Check(s.t, billing.SetDirect(s.t.Context(), s.Admin, shop.slug, billing.DirectMark{Direct: true}))
		case "expired-trial":
			s.Wait(s.SetTier(owner, billing.Change{Tier: "scale", Status: billing.Trialing}), billing.TrialDays)
		case "past-due":
			s.SetTier(owner, billing.Change{Tier: "scale", Status: billing.PastDue})
		case "suspended":
			s.Exec(s.t, "UPDATE sellers SET suspended_at = now() WHERE id = $1", owner.SellerID)
		}
		for role, email := range emails {
			all = append(all, persona{visitor: s.signIn(email), name: shop.slug + " " + role, tier: shop.tier, role: role, suspended: shop.slug == "suspended"})
		}
	}
	return all
}

func TestEveryRouteAdmitsExactlyThoseWhomItShould(t *testing.T) {
	s := newSite(t)
	everyone, routes := personas(s), s.server.Routes()
	signsOut := func(r *echo.Route) int { return strings.Count(r.Path, "logout") }
	slices.SortFunc(routes, func(a, b *echo.Route) int { return signsOut(a) - signsOut(b) })
	for _, route := range routes {
		name := route.Method + " " + route.Path
		if s.server.Rules[name].Guard == (guard.Guard{}) {
			t.Errorf("%s declares no guard", name)
		}
		i := slices.IndexFunc(needs, func(n need) bool { return regexp.MustCompile(n.routes).MatchString(name) })
		if i < 0 {
			t.Errorf("%s is not in needs", name)
			continue
		}
		path := regexp.MustCompile(`:\w+`).ReplaceAllString(route.Path, "0190a000-0000-7000-8000-000000000000")
		for _, p := range everyone {
			shoptest.Equal(t, name+" as "+p.name, verdict(p.send(route.Method, path+"?role=staff", "", "")), p.deserves(name, needs[i]))
		}
	}
}

func TestHandlerWithoutAGuardNeverRuns(t *testing.T) {
	s := newSite(t)
	for _, path := range []string{"/no-rule", "/empty-rule"} {
		s.server.GET(path, func(c echo.Context) error { return c.String(http.StatusOK, "leaked") })
	}
	s.server.Rules["GET /empty-rule"] = guard.Rule{}
	admin := s.admin()
	admin.get("/no-rule").is(http.StatusNotFound)
	admin.get("/empty-rule").is(http.StatusForbidden)
}

func TestAnotherSellersThingsAreNotFound(t *testing.T) {
	s := newSite(t)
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
		"/imports/": theirImport, "/api-keys/": theirKey.ID.String(),
		"/orders/": s.Buy(them, secret, 1).ID.String(), "/promotion": s.Promote(them, secret).ID.String(),
	}
	me := s.signIn(s.Shop("me", "scale").Email)
	for _, route := range s.server.Routes() {
		if id := secret.ID.String(); strings.Contains(route.Path, ":id") && strings.Contains(route.Path, "/seller/") {
			for kind, theirID := range theirs {
				if strings.Contains(route.Path, kind) {
					id = theirID
				}
			}
			path := strings.Replace(route.Path, ":id", id, 1)
			if strings.HasPrefix(path, "/api/") {
				me.call(route.Method, path, "{}").is(http.StatusNotFound)
			} else {
				me.send(route.Method, path, "application/x-www-form-urlencoded", "title=Mine&status=draft&role=staff").is(http.StatusNotFound)
			}
		}
	}
	me.call(post, "/api/seller/promotion", `{"product_id": "`+secret.ID.String()+`"}`).is(http.StatusNotFound)
	me.post("/seller/products/status", "id", secret.ID.String(), "status", "archived").is(http.StatusNotFound)
	me.post("/seller/products/prefer", "id", secret.ID.String()).is(http.StatusNotFound)
	me.post("/account/shops/switch", "id", them.SellerID.String()).is(http.StatusNotFound)
	me.post("/seller/products/delete", "id", secret.ID.String(), "confirmed", "true").is(http.StatusNotFound)
	for _, path := range []string{"/seller/products?q=secret", "/seller/dashboard", "/seller/bulk/export", "/api/seller/products", "/seller/orders?q=secret",
		"/api/seller/orders", "/seller/analytics", "/seller/promotions", "/seller/api-keys", "/seller/team"} {
		me.get(path).is(http.StatusOK).omits("Secret", "secret@", them.Email)
	}
	shoptest.Equal(t, "their product's version", s.Products(them)[0].Version, secret.Version)
}

func TestPostFromAnotherSiteIsRefused(t *testing.T) {
	s := newSite(t)
	owner := s.signIn(s.Shop("shop", "basic").Email)
	owner.with("Sec-Fetch-Site", "cross-site").post("/seller/settings", "shop_name", "Taken").is(http.StatusForbidden)
	owner.with("Origin", "https://elsewhere.example").call(http.MethodPost, "/api/seller/products", "{}").is(http.StatusForbidden)
}

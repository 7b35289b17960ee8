package handlers_test

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/demo"
	"stratos/internal/shoptest"
)

// notPages are the GET routes, other than the JSON ones, that answer with a file or a redirect.
var notPages = []string{
	"/healthz", "/readyz", "/static/*", "/theme.css", "/pictures/:id", "/robots.txt", "/sitemap.xml",
	"/account/second-factor/qr",
	"/seller", "/seller/analytics/:table", "/seller/bulk/export", "/seller/bulk/template",
	"/seller/bulk/imports/:id/failed", "/admin/audit/export", "/admin/revenue/export", "/admin/past-due/export",
	"/seller/plan/return",
	"/seller/plan/change", // a page only for a shop that pays by card, so the tests of those inspect it
}

// pageRoutes is every other GET route.
func pageRoutes(s *sitetest.Site) (routes []string) {
	for _, route := range s.Server.Routes() {
		if route.Method == http.MethodGet && !strings.HasPrefix(route.Path, "/api/") &&
			!slices.Contains(notPages, route.Path) {
			routes = append(routes, route.Path)
		}
	}
	slices.Sort(routes)
	return routes
}

// tour inspects pages, each as the person whom it is for.
type tour struct {
	name                   string
	owner, admin, password string
	unfold                 bool
	// addresses has one for each route that is not its own.
	addresses map[string]string
}

func (tr tour) visitorOf(route string) string {
	switch area, _, _ := strings.Cut(route[1:], "/"); area {
	case "admin":
		return tr.admin
	case "seller", "account":
		return tr.owner
	}
	return ""
}

// take fails at a route that does not answer with its own page.
func (tr tour) take(i sitetest.Inspector, routes []string) {
	t := i.Site.T
	slices.SortStableFunc(routes, func(a, b string) int { return cmp.Compare(tr.visitorOf(a), tr.visitorOf(b)) })
	var signedIn string
	for _, route := range routes {
		if email := tr.visitorOf(route); email != signedIn {
			i.Open("/login")
			i.Submit("Sign in", "email", email, "password", tr.password)
			signedIn = email
		}
		address := cmp.Or(tr.addresses[route], route)
		name := tr.name + " " + route
		i.Open(address)
		got := sitetest.Evaluate[string](i.Browser, `[performance.getEntriesByType("navigation")[0].responseStatus,
			document.contentType, location.pathname + location.search].join(" ")`)
		if got != "200 text/html "+address {
			t.Errorf("%s answered %s: give it an address in the tour, or name it in notPages", route, got)
			continue
		}
		i.Inspect(name)
		if tr.unfold {
			i.InspectCollapsed(name)
		}
	}
}

func TestEveryPageIsSoundOnAPhone(t *testing.T) { inspectDemoPages(t, sitetest.PhoneLook) }

// inspectDemoPages inspects every page, filled with the demo's data.
func inspectDemoPages(t *testing.T, looks []sitetest.Look) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Demo = demo.Accounts() })
	shoptest.Check(t, demo.Prepare(t.Context(), s.DB))
	s.Exec(t, `INSERT INTO river.river_job (kind, args, state, attempt, max_attempts, finalized_at, errors)
		VALUES ('import', '{}', 'discarded', 3, 3, now(),
			ARRAY['{"attempt": 3, "error": "dial tcp: lookup db.example.com: no such host"}'::jsonb])`)
	const slug, email = "northline-outfitters", "scale@example.com"
	s.Exec(t, // only then can the owner move down
		"UPDATE tier_periods SET expires_at = NULL WHERE seller_id = (SELECT id FROM sellers WHERE slug = $1)", slug)
	latest := func(table string) string {
		return dbtest.Value[string](t, s.Database, "SELECT id::text FROM "+table+
			" WHERE seller_id = (SELECT id FROM sellers WHERE slug = $1) ORDER BY id DESC LIMIT 1", slug)
	}
	shoptest.Eventually(t, "the imports are previewed", func() bool {
		return dbtest.Value[bool](t, s.Database, "SELECT bool_and(status = 'previewed') FROM imports")
	})
	owner := s.Visitor()
	shop := "/shops/" + slug
	preview := "/seller/bulk/imports/" + latest("imports")
	owner.Post("/login", "email", email, "password", demo.Password).Expect(http.StatusSeeOther)
	s.Visitor().Post("/forgot", "email", email).Expect(http.StatusSeeOther)
	order := owner.Get("/seller/orders?status=new").Page().Find("a.title").AttrOr("href", "")

	i := s.Inspector(looks)
	for _, handle := range []string{"traverse-pack", "watch-cap"} {
		i.Open(shop + "/products/" + handle)
		i.Submit("Add to cart")
	}
	tour{
		name:     "full",
		owner:    email,
		admin:    "admin@example.com",
		password: demo.Password,
		unfold:   true,
		addresses: map[string]string{
			"/shops/:slug":                     shop,
			"/shops/:slug/products/:handle":    shop + "/products/traverse-pack",
			"/shops/:slug/cart":                shop + "/cart",
			"/shops/:slug/checkout":            shop + "/checkout",
			"/orders/:token":                   owner.Get(order).Page().Find(`a[href^="/orders/"]`).AttrOr("href", ""),
			"/reset/:token":                    "/reset/" + string(s.MailedToken(email, "reset")),
			"/verify/:token":                   "/verify/" + string(s.MailedToken(email, "verify")),
			"/invitations/:token":              invitationLink(s, "packing-"+email),
			"/seller/products/:id":             "/seller/products/" + latest("products"),
			"/seller/orders/:id":               order,
			"/seller/bulk/imports/:id":         preview,
			"/seller/bulk/imports/:id/columns": preview + "/columns",
			"/seller/plan/downgrade":           "/seller/plan/downgrade?tier=basic",
			"/admin/sellers/:slug":             "/admin/sellers/" + slug,
			"/admin/inbox/:slug":               "/admin/inbox/" + slug,
			"/admin/tiers/:key":                "/admin/tiers/growth",
			"/admin/tiers/:key/rollout":        "/admin/tiers/growth/rollout",
		},
	}.take(i, pageRoutes(s))
}

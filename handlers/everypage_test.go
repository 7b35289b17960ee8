package handlers_test

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/internal/demo"
	"stratos/internal/shoptest"
)

// notPages are the GET routes, other than the JSON ones, that answer with a file or a redirect.
var notPages = []string{
	"/healthz", "/readyz", "/static/*", "/theme.css", "/pictures/:id", "/robots.txt", "/sitemap.xml", "/account/second-factor/qr",
	"/seller", "/seller/analytics/:table", "/seller/bulk/export", "/seller/bulk/template", "/seller/bulk/imports/:id/failed", "/admin/audit/export",
}

// pages is every other GET route.
func (s *site) pages() (routes []string) {
	for _, route := range s.server.Routes() {
		if route.Method == http.MethodGet && !strings.HasPrefix(route.Path, "/api/") && !slices.Contains(notPages, route.Path) {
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
func (tr tour) take(i inspector, routes []string) {
	t := i.site.t
	slices.SortStableFunc(routes, func(a, b string) int { return cmp.Compare(tr.visitorOf(a), tr.visitorOf(b)) })
	var signedIn string
	for _, route := range routes {
		if email := tr.visitorOf(route); email != signedIn {
			i.open("/login")
			i.submit("Sign in", "email", email, "password", tr.password)
			signedIn = email
		}
		address, name := cmp.Or(tr.addresses[route], route), tr.name+" "+route
		i.open(address)
		got := evaluate[string](i.browser, `[performance.getEntriesByType("navigation")[0].responseStatus, document.contentType, location.pathname + location.search].join(" ")`)
		if got != "200 text/html "+address {
			t.Errorf("%s answered %s: give it an address in the tour, or name it in notPages", route, got)
			continue
		}
		i.inspect(name)
		if tr.unfold {
			i.inspectFolded(name)
		}
	}
}

// inspectFolded inspects the page's first closed section, and one of each kind of its dialogs, open.
func (i inspector) inspectFolded(page string) {
	if evaluate[bool](i.browser, `!!document.querySelector("details:not([open])")?.toggleAttribute("open")`) {
		i.inspect(page + " unfolded")
	}
	rowID, seen := regexp.MustCompile(`-[0-9a-f-]{36}$`), map[string]bool{}
	for _, id := range evaluate[[]string](i.browser, `[...document.querySelectorAll("dialog")].map((dialog) => dialog.id)`) {
		if kind := rowID.ReplaceAllString(id, ""); !seen[kind] {
			seen[kind] = true
			i.until(`(document.getElementById(%q).showModal(), true)`, id)
			i.inspect(page + " dialog " + kind)
			i.until(`(document.getElementById(%q).close(), true)`, id)
		}
	}
}

func TestEveryPageIsSoundWhenFull(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.Demo = demo.Accounts() })
	shoptest.Check(t, demo.Prepare(t.Context(), s.DB))
	s.Exec(t, `INSERT INTO river.river_job (kind, args, state, attempt, max_attempts, finalized_at, errors)
		VALUES ('mail', '{}', 'discarded', 3, 3, now(), ARRAY['{"attempt": 3, "error": "dial tcp: lookup smtp.example.com: no such host"}'::jsonb])`)
	s.Exec(t, "UPDATE tier_periods SET expires_at = NULL") // only then can an owner move down
	const slug, email = "northline-outfitters", "scale@example.com"
	latest := func(table string) string {
		return dbtest.Value[string](t, s.Database, "SELECT id::text FROM "+table+" WHERE seller_id = (SELECT id FROM sellers WHERE slug = $1) ORDER BY id DESC LIMIT 1", slug)
	}
	shoptest.Eventually(t, "the imports are previewed", func() bool {
		return dbtest.Value[bool](t, s.Database, "SELECT bool_and(status = 'previewed') FROM imports")
	})
	owner, shop, preview := s.visitor(), "/shops/"+slug, "/seller/bulk/imports/"+latest("imports")
	owner.post("/login", "email", email, "password", demo.Password).is(http.StatusSeeOther)
	s.visitor().post("/forgot", "email", email).is(http.StatusSeeOther)
	order := owner.get("/seller/orders?status=new").page().Find("a.title").AttrOr("href", "")

	i := s.inspector()
	for _, handle := range []string{"traverse-pack", "watch-cap"} {
		i.open(shop + "/products/" + handle)
		i.submit("Add to cart")
	}
	tour{name: "full", owner: email, admin: "admin@example.com", password: demo.Password, unfold: true, addresses: map[string]string{
		"/shops/:slug":                     shop,
		"/shops/:slug/products/:handle":    shop + "/products/traverse-pack",
		"/shops/:slug/cart":                shop + "/cart",
		"/shops/:slug/checkout":            shop + "/checkout",
		"/orders/:token":                   owner.get(order).page().Find(`a[href^="/orders/"]`).AttrOr("href", ""),
		"/reset/:token":                    "/reset/" + string(s.MailedToken(email, "reset")),
		"/verify/:token":                   "/verify/" + string(s.MailedToken(email, "verify")),
		"/invitations/:token":              s.linkFor("packing-" + email),
		"/seller/products/:id":             "/seller/products/" + latest("products"),
		"/seller/orders/:id":               order,
		"/seller/bulk/imports/:id":         preview,
		"/seller/bulk/imports/:id/columns": preview + "/columns",
		"/seller/plan/downgrade":           "/seller/plan/downgrade?tier=basic",
		"/admin/sellers/:slug":             "/admin/sellers/" + slug,
		"/admin/inbox/:slug":               "/admin/inbox/" + slug,
		"/admin/tiers/:key":                "/admin/tiers/growth",
	}}.take(i, s.pages())
}

func TestEveryPageIsSoundWhenEmpty(t *testing.T) {
	s := newSite(t)
	s.admin()
	i := s.inspector()
	empty := tour{name: "empty", admin: "admin@example.com", password: shoptest.Password}
	// What has an id in its address cannot be empty, and the references never are.
	routes := slices.DeleteFunc(s.pages(), regexp.MustCompile(`:(id|token|handle|key)|/api-reference$`).MatchString)
	var ofMarket, ofShop []string
	for _, route := range routes {
		if strings.Contains(route, ":slug") || strings.HasPrefix(route, "/seller/") || strings.HasPrefix(route, "/account") {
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

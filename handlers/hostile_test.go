package handlers_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/PuerkitoBio/goquery"
	"github.com/jackc/pgx/v5"
	"github.com/xuri/excelize/v2"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/shoptest"
)

// What is typed into the fields. Markup that took effect would make an element
// or an attribute named evil. {n} becomes a number that has not been used.
const (
	// mixed is short enough for any field of free text.
	mixed       = "={n}\"' evil=1></title><evil>\r\nBcc:x\x1b"
	broken      = "@\x00\xff\u202E</script></textarea><evil>%s%00{{1}}\\"
	scriptLink  = "javascript:evil()"
	markedLink  = `https://example.com/"'><evil>`
	markedEmail = "=evil{n}+'&lt`@example.com"
)

var overlong = strings.Repeat("W", 120_000) + "<evil>"

// fixture is a site with a shop on Scale, whose every response is inspected.
type fixture struct {
	*sitetest.Site
	shop                access.Actor
	owner, admin, buyer *sitetest.Visitor
	conn                *pgx.Conn
	serial              int
	stripeURL           string // to which a form may lead
}

func newFixture(t *testing.T, adjust ...func(*handlers.Config)) *fixture {
	t.Helper()
	// As a proxy, the test can give each request an address with throttles of its own.
	s := sitetest.New(t, append(adjust, func(c *handlers.Config) {
		c.Proxies = []*net.IPNet{{IP: net.IPv4(127, 0, 0, 1), Mask: net.CIDRMask(32, 32)}}
		c.SendsMail = true
	})...)
	o := &fixture{
		Site:  s,
		shop:  s.Shop("shop", "scale"),
		admin: s.SignInAdmin(),
		buyer: s.Visitor(),
		conn:  s.Connect(t),
	}
	o.owner = s.SignIn(o.shop.Email)
	o.exec("UPDATE tier_versions SET quotas = '{}' WHERE tier = 'scale'")
	return o
}

func (o *fixture) exec(sql string, args ...any) {
	o.T.Helper()
	_, err := o.conn.Exec(o.T.Context(), sql, args...)
	shoptest.Check(o.T, err)
}

func (o *fixture) unique(value string) string {
	o.serial++
	return strings.ReplaceAll(value, "{n}", strconv.Itoa(o.serial))
}

func (o *fixture) routeOf(method, address string) string {
	u, err := url.Parse(address)
	shoptest.Check(o.T, err)
	c := o.Server.NewContext(nil, nil)
	o.Server.Router().Find(method, u.EscapedPath(), c)
	return c.Path()
}

func label(field, value string) string { return fmt.Sprintf("%s = %.30q", field, value) }

// inspect checks a response as its content type requires. It gives the page, which is empty for any other kind.
func (o *fixture) inspect(what string, r sitetest.Response) *goquery.Document {
	o.T.Helper()
	fail := func(format string, args ...any) {
		o.T.Helper()
		o.T.Errorf("%.100s with %s: %s", r.Request, what, fmt.Sprintf(format, args...))
	}
	if r.Status >= 500 || r.Status == http.StatusTooManyRequests {
		fail("answered %d", r.Status)
	}
	to := r.Location()
	toStripe := o.stripeURL != "" && strings.HasPrefix(to, o.stripeURL+"/")
	if to != "" && !toStripe && (!strings.HasPrefix(to, "/") || strings.HasPrefix(to, "//")) {
		fail("leads to %.60q", to)
	}
	for name, values := range r.Header {
		if value := strings.Join(values, ""); name == "Bcc" || len(value) > 4096 && name != "Location" {
			fail("sets the header %s: %.60q", name, value)
		}
	}
	switch kind := r.Header.Get("Content-Type"); {
	case strings.HasPrefix(kind, "text/html"):
		page := r.Page()
		if problem := injection(page, r.Body); problem != "" {
			fail("%s", problem)
		}
		alert := page.Find("[role=alert]").Text()
		if r.Status >= 400 && page.Find(".field-error").Length() == 0 &&
			(alert == "" || strings.Contains(alert, "marked")) {
			fail("answered %d without saying what to change", r.Status)
		}
		if n := len(page.Find("[role=alert], .field-error").Text()); n > 5000 {
			fail("has a refusal of %d bytes", n)
		}
		return page
	case strings.Contains(kind, "json"):
		var problem struct{ Error string }
		if err := json.Unmarshal([]byte(r.Body), &problem); err != nil ||
			r.Status >= 400 && (problem.Error == "" || len(problem.Error) > 5000) {
			fail("answered %d with %.200q", r.Status, r.Body)
		}
	case strings.HasPrefix(kind, "text/csv"):
		if cell := formulaInCSV(o.T, r.Body); cell != "" {
			fail("has the formula %.60q", cell)
		}
	case strings.Contains(kind, "spreadsheetml"):
		if cell := formulaInWorkbook(o.T, r.Body); cell != "" {
			fail("has a formula in %s", cell)
		}
	case strings.Contains(r.Body, "<evil"):
		fail("has markup in %s", kind)
	}
	return sitetest.Response{From: r.From}.Page() // an empty one
}

func injection(page *goquery.Document, source string) string {
	if i := strings.Index(source, "<evil"); i >= 0 {
		return fmt.Sprintf("has markup after %q", source[max(0, i-80):i])
	}
	if found := page.Find(
		`evil, [evil], [href^="javascript:"], [src^="javascript:"], [action^="javascript:"]`); found.Length() > 0 {
		html, _ := goquery.OuterHtml(found)
		return fmt.Sprintf("has %.200s", html)
	}
	return ""
}

func formulaInCSV(t *testing.T, file string) string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(strings.TrimPrefix(file, "\uFEFF")))
	reader.FieldsPerRecord = -1 // a failed row keeps its extra cells
	rows, err := reader.ReadAll()
	shoptest.Check(t, err)
	for _, cell := range slices.Concat(rows...) {
		if _, notNumber := strconv.ParseFloat(cell, 64); notNumber != nil &&
			strings.IndexAny(strings.TrimLeft(cell, " \n\x00"), "=+-@\t\r") == 0 {
			return cell
		}
	}
	return ""
}

func formulaInWorkbook(t *testing.T, file string) string {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(file))
	shoptest.Check(t, err)
	defer book.Close()
	sheet := book.GetSheetName(0)
	rows, err := book.GetRows(sheet)
	shoptest.Check(t, err)
	for y, row := range rows {
		for x := range row {
			cell, _ := excelize.CoordinatesToCellName(x+1, y+1)
			if formula, err := book.GetCellFormula(sheet, cell); err != nil || formula != "" {
				return cell
			}
		}
	}
	return ""
}

// checkBounded follows a request that took overlong without refusing it.
func (o *fixture) checkBounded(what string) {
	o.T.Helper()
	var tables string
	shoptest.Check(o.T, o.conn.QueryRow(o.T.Context(), `SELECT coalesce(string_agg(tablename, ' '), '')
		FROM pg_tables WHERE schemaname = 'public'
		AND strpos(query_to_xml(
			format('SELECT true FROM %I t WHERE strpos(t::text, repeat(''W'', 6000)) > 0', tablename),
			false, true, '')::text, 'true') > 0`).Scan(&tables))
	if tables != "" {
		o.T.Fatalf("%s: stored at length in %s", what, tables)
	}
}

// crawlResult is what a crawl through the pages found, by route.
type crawlResult struct {
	examples   map[string]sitetest.Response
	parameters map[string][]string // that its links and forms give it
	shows      map[string]bool     // typed markup, as text
}

// crawl inspects what the links lead to: a few pages or downloads of each route and set of parameters.
func (o *fixture) crawl(starts map[*sitetest.Visitor][]string) crawlResult {
	const maxPerKind = 3
	found := crawlResult{map[string]sitetest.Response{}, map[string][]string{}, map[string]bool{}}
	for v, queue := range starts {
		seen := map[string]bool{}
		kinds := map[string]int{}
		for given := len(queue); len(queue) > 0; queue, given = queue[1:], given-1 {
			u, err := url.Parse(queue[0])
			shoptest.Check(o.T, err)
			route := o.routeOf(http.MethodGet, queue[0])
			names := slices.Sorted(maps.Keys(u.Query()))
			found.parameters[route] = append(found.parameters[route], names...)
			kind := fmt.Sprint(route, names)
			if seen[u.RequestURI()] || kinds[kind] >= maxPerKind && given <= 0 {
				continue
			}
			seen[u.RequestURI()] = true
			kinds[kind]++
			r := v.Get(u.RequestURI())
			page := o.inspect("what was stored", r)
			if _, known := found.examples[route]; !known && r.Status == http.StatusOK {
				found.examples[route] = r
			}
			found.shows[route] = found.shows[route] || strings.Contains(r.Body, "&lt;evil&gt;") ||
				page.Find("main").Length() == 0 && strings.Contains(r.Body, "evil")
			for _, link := range page.Find(`a[href^="/"], link[href^="/theme"]`).EachIter() {
				queue = append(queue, link.AttrOr("href", ""))
			}
			for _, form := range page.Find(`form[action^="/"]:not([method=post])`).EachIter() {
				values, _ := controls(page, form)
				queue = append(queue, form.AttrOr("action", "")+"?"+values.Encode())
			}
		}
	}
	return found
}

// crawlSite fails unless the routes are among those that show the typed markup.
func (o *fixture) crawlSite(further map[*sitetest.Visitor][]string, routes ...string) crawlResult {
	o.T.Helper()
	starts := map[*sitetest.Visitor][]string{
		o.owner: {
			"/seller/dashboard", "/seller/bulk/export", "/seller/bulk/export?format=xlsx",
			"/seller/bulk/export?format=shopify",
		},
		o.admin: {"/admin", "/admin/sellers/shop", "/admin/inbox/shop"},
		o.buyer: {"/", "/shops/shop", "/sitemap.xml"},
	}
	// A list shows titles alone, so it need not lead to those whose other fields are hostile.
	for _, p := range o.Products(o.shop) {
		if strings.Contains(fmt.Sprint(p.Description, p.Brand, p.Category, p.Tags, p.Images, p.Variants[0].SKU,
			p.Variants[0].Barcode), "evil") {
			starts[o.owner] = append(starts[o.owner], "/seller/products/"+p.ID.String())
			starts[o.buyer] = append(starts[o.buyer], "/shops/shop/products/"+url.PathEscape(p.Handle))
		}
	}
	starts[o.owner] = append(starts[o.owner], dbtest.Value[[]string](o.T, o.Database,
		"SELECT array_agg('/seller/orders/' || id) FROM orders o WHERE o::text LIKE '%evil%'")...)
	for v, pages := range further {
		starts[v] = append(starts[v], pages...)
	}
	found := o.crawl(starts)
	for _, route := range routes {
		shoptest.Equal(o.T, route+" shows what was typed", found.shows[route], true)
	}
	return found
}

func TestHostileTextInAnAddressStaysText(t *testing.T) {
	o := newFixture(t)
	mug := o.Create(o.shop, shoptest.Simple("Mug", 900))
	o.Buy(o.shop, mug, 1)
	o.Promote(o.shop, mug)
	o.Import(o.shop, "title,price\nBowl,5\n,x\n", previewOnly)
	found := o.crawlSite(map[*sitetest.Visitor][]string{
		o.buyer: {"/login?next=/", "/login/code?next=/"},
		o.owner: {"/seller/upgrade?feature=&quota=&wanted=0"},
	})
	for route, example := range found.examples {
		path, _, _ := strings.Cut(strings.TrimPrefix(example.Request, "GET "), "?")
		names := slices.Concat(found.parameters[route], []string{"cursor", "before", "after"}) // of later pages
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			for _, value := range []string{overlong[100_000:], broken, mixed} {
				o.inspect(label(name, value), example.From.Get(path+"?"+url.Values{name: {value}}.Encode()))
			}
		}
	}
	operator := o.WithOperatorToken()
	for _, route := range o.Server.Routes() {
		v := o.owner
		if strings.HasPrefix(route.Path, "/admin") {
			v = o.admin
		} else if strings.HasPrefix(route.Path, "/api/admin") {
			v = operator
		}
		segments := strings.Split(strings.Replace(route.Path, ":slug/", ":slug:/", 1), "/")
		for i, name := range segments {
			for _, value := range []string{overlong[100_000:], broken, mixed} {
				path := slices.Clone(segments)
				if strings.HasPrefix(name, ":") || name == "*" {
					path[i] = url.PathEscape(value)
					o.inspect(label(name, value),
						v.Call(route.Method, strings.Replace(strings.Join(path, "/"), ":slug:", "shop", 1), "{}"))
				}
			}
		}
	}
}

// logBuffer keeps what is logged.
type logBuffer struct {
	sync.Mutex
	bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.Buffer.Write(p)
}

func TestErrorThatQuotesHostileTextStaysOneLineOfTheLog(t *testing.T) {
	var log logBuffer
	s := sitetest.New(t, func(c *handlers.Config) { c.Log = slog.New(slog.NewTextHandler(&log, nil)) })
	owner := s.SignIn(s.Shop("shop", "basic").Email).WithHeader("User-Agent", "\xff<evil>")
	s.Exec(t,
		`CREATE FUNCTION quote() RETURNS trigger LANGUAGE plpgsql
		AS $$ BEGIN RAISE 'refused: %', NEW.how_to_pay; END $$;
		CREATE TRIGGER quote BEFORE UPDATE ON sellers FOR EACH ROW EXECUTE FUNCTION quote()`)
	owner.Post("/seller/settings", "shop_name", "Shop", "how_to_pay", mixed+broken).
		Expect(http.StatusInternalServerError).Omits("evil")
	log.Lock()
	defer log.Unlock()
	shoptest.Equal(t, "the error is logged", strings.Contains(log.String(), `<evil>\nBcc:`), true)
	for line := range strings.Lines(log.String()) {
		if !strings.HasPrefix(line, "time=") || !utf8.ValidString(line) ||
			strings.ContainsFunc(strings.TrimSuffix(line, "\n"), unicode.IsControl) {
			t.Errorf("the log has the line %q", line)
		}
	}
}

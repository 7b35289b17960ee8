package handlers_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"github.com/pquerna/otp/totp"

	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/billing/card/cardtest"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/stripe/stripetest"
	"stratos/internal/team"
	"stratos/internal/tier"
)

// withoutFields are the POST routes behind a lone button, and the upload of an import, which has a test of its own.
var withoutFields = regexp.MustCompile(`^/api/|^/seller/bulk$|` +
	`/(logout|verify|verify/:token|stop-viewing|keep|end|hand-over|reset|cancel|undo|view|retry)$|` +
	`/outbox/(:id/resend|:id/discard|discard-stale)$|/plan/portal$|/stripe(/sync)?$|` +
	`(members|admins)/:id/remove$|(keys|tokens)/:id/revoke$`)

// formCase is how to get to one form and fill it in. Its fields are read from the page.
type formCase struct {
	route string
	who   *sitetest.Visitor
	// open prepares the data anew for each try, and gives the form's page.
	open func() string
	// fill is what to type. A field's name alone picks its first choice.
	fill []string
}

// controls gives what a browser would send on a press of the main button, and the first control of each name.
func controls(page *goquery.Document, form *goquery.Selection) (url.Values, map[string]*goquery.Selection) {
	values := url.Values{}
	named := map[string]*goquery.Selection{}
	all := form.Find("[name]").AddSelection(page.Find(`[name][form="` + form.AttrOr("id", "none") + `"]`))
	for _, c := range all.Not("[type=file], [disabled]").EachIter() {
		name := c.AttrOr("name", "")
		named[name] = cmp.Or(named[name], c)
		switch {
		case c.Is("select"):
			values.Add(name, c.Find("[selected]").AttrOr("value", c.Find("option").AttrOr("value", "")))
		case c.Is("textarea"):
			values.Add(name, c.Text())
		case !c.Is("button:not(.primary), [type=radio]:not([checked]), [type=checkbox]:not([checked])"):
			values.Add(name, c.AttrOr("value", ""))
		}
	}
	return values, named
}

// openForm opens the formCase's page, and fills in the first form that can lead to its route and has its fields.
func (o *fixture) openForm(e formCase) (action string, values url.Values, named map[string]*goquery.Selection) {
	o.T.Helper()
	path := e.open()
	page := o.inspect("what was stored", e.who.Get(path))
	for _, trigger := range page.Find("form[method=post], [formaction]").EachIter() {
		action, _, _ = strings.Cut(trigger.AttrOr("formaction", trigger.AttrOr("action", path)), "#")
		values, named = controls(page, trigger.Closest("form"))
		fits := o.routeOf(http.MethodPost, action) == e.route
		for _, pair := range e.fill {
			name, value, typed := strings.Cut(pair, "=")
			fits = fits && named[name] != nil
			if fits && !typed {
				value = named[name].AttrOr("value", "")
			}
			setFirst(values, name, o.unique(value))
		}
		if fits {
			return action, values, named
		}
	}
	o.T.Fatalf("%s has no form for %s with %q", path, e.route, e.fill)
	return "", nil, nil
}

// setFirst changes the first of a repeated field, so that rows stay in step.
func setFirst(values url.Values, name, value string) {
	values[name] = append([]string{value}, values[name][min(1, len(values[name])):]...)
}

// submit gives the error shown, which is empty if the form was taken.
func (o *fixture) submit(e formCase, what, action string, values url.Values) string {
	o.T.Helper()
	o.exec("DELETE FROM sign_in_failures; DELETE FROM rate_limits")
	v := e.who.WithHeader("X-Forwarded-For", fmt.Sprintf("2001:db8:%x::1", o.serial%0x10000))
	r := v.Send(http.MethodPost, action, "application/x-www-form-urlencoded", values.Encode())
	page := o.inspect(what, r)
	if r.Status == http.StatusSeeOther &&
		strings.Contains(strings.Join(r.Header.Values("Set-Cookie"), ""), "stratos_flash") {
		to, _, _ := strings.Cut(r.Location(), "#")
		page = o.inspect(what, v.Get(to))
	}
	return strings.TrimSpace(page.Find("[role=alert], .field-error").Text())
}

// run tries each value in each field. What a field of text takes stays in it, so
// that the last try stores hostile text in all of them at once.
func (o *fixture) run(e formCase) {
	o.T.Helper()
	action, values, named := o.openForm(e)
	if problem := o.submit(e, "nothing hostile", action, values); problem != "" {
		o.T.Errorf("%s refuses the form as it is filled in, so its fields are not reached: %s", e.route, problem)
	}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		tries := []string{overlong, broken, mixed}
		if named[name].Is("[type=email]") {
			tries = append(tries, "a@example.com\r\nBcc: b@example.com", markedEmail)
		} else if named[name].Is("[type=url], [inputmode=url]") {
			tries = append(tries, scriptLink, markedLink)
		}
		kept := ""
		for _, value := range tries {
			action, values, _ := o.openForm(e)
			setFirst(values, name, o.unique(value))
			what := label(name, value)
			switch {
			case o.submit(e, what, action, values) != "":
			case value == overlong:
				o.checkBounded(e.route + " with " + what)
			case named[name].Is("textarea, input:not([type]), [type=email], [type=url], [type=tel]"):
				kept = name + "=" + value
			}
		}
		if kept != "" {
			e.fill = append(slices.Clone(e.fill), kept)
		}
	}
	action, values, _ = o.openForm(e)
	o.submit(e, "all that it takes", action, values)
}

func at(path string) func() string { return func() string { return path } }

// after runs SQL that takes back what the last try did.
func (o *fixture) after(sql, path string) func() string {
	return func() string {
		o.exec(sql)
		return path
	}
}

func (o *fixture) newProduct() product.Product {
	p := shoptest.Simple(o.unique(mixed), 900)
	p.Options = []string{mixed}
	p.Variants[0].Options = []string{mixed}
	return o.Create(o.shop, p)
}

func (o *fixture) accountForms() []formCase {
	const secret, password = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP", shoptest.Password
	ctx := o.T.Context()
	email := o.Shop("person", "basic").Email
	person := o.SignIn(email).WithHeader("User-Agent", "\xff<evil>")
	guest := o.Visitor().WithHeader("User-Agent", "\xff<evil>"+overlong[100_000:])
	// restore gives the person their first password, and a second factor in the state.
	restore := func(totpSecret string, on bool, path string) func() string {
		return func() string {
			o.exec(`UPDATE users SET totp_secret = $1, totp_on = $2, totp_step = 0,
				recovery = CASE WHEN $2 THEN ARRAY[sha256('RECOVERY')] ELSE '{}' END,
				password_hash = (SELECT password_hash FROM users WHERE email = 'shop@example.com')
				WHERE email = $3`, totpSecret, on, email)
			o.exec(`INSERT INTO sign_ins (token_hash, user_id, pending, browser, address, expires_at)
				SELECT uuid_send(gen_random_uuid()), id, false, '<evil>', '', now() + interval '1 day'
				FROM users WHERE email = $1`, email)
			return path
		}
	}
	// For the first formCase, which comes well within its time.
	code, err := totp.GenerateCode(secret, time.Now().Add(29*time.Second))
	shoptest.Check(o.T, err)
	const factor = "/account/second-factor"
	return []formCase{
		{factor + "/confirm", person, restore(secret, false, factor), []string{"code=" + code}},
		{
			factor + "/end", person, restore(secret, true, factor),
			[]string{"code=RECOVERY", "current_password=" + password},
		},
		{"/login/code", guest, func() string {
			restore(secret, true, "")()
			return guest.Post("/login", "email", email, "password", password).Location()
		}, []string{"code=RECOVERY"}},
		{factor, person, restore("", false, factor), []string{"current_password=" + password}},
		{
			"/account/password", person, restore("", false, "/account"),
			[]string{"current_password=" + password, "new_password=" + password},
		},
		{"/account/sign-ins/revoke", person, restore("", false, "/account"), []string{"password=" + password}},
		{"/account/sign-ins/:id/revoke", person, restore("", false, "/account"), []string{"password=" + password}},
		{"/account/shops", person, at("/account/shops"), []string{"shop_name=Another"}},
		{"/account/shops/switch", person, at("/account/shops"), []string{"id"}},
		{
			"/signup", guest, at("/signup"),
			[]string{"shop_name=New", "email=new{n}@example.com", "password=" + password},
		},
		{"/login", guest, at("/login"), []string{"email=" + email, "password=" + password}},
		{"/forgot", guest, at("/forgot"), []string{"email=" + email}},
		{"/reset/:token", guest, func() string {
			o.exec("UPDATE mails SET key = id WHERE recipient = $1", email)
			shoptest.Check(o.T, account.RequestReset(ctx, o.DB, email))
			return "/reset/" + string(o.MailedToken(email, "reset"))
		}, []string{"password=" + password}},
		{"/invitations/:token", guest, func() string {
			invited := o.unique(markedEmail)
			shoptest.Check(o.T, team.Invite(ctx, o.shop, invited, access.Staff))
			return "/invitations/" + string(o.MailedToken(invited, "invitations"))
		}, []string{"password=" + password}},
	}
}

func (o *fixture) sellerForms() []formCase {
	o.Join(o.shop, access.Staff)
	mug := o.newProduct()
	listing := "/shops/shop/products/" + mug.Handle
	editor := func() string { return "/seller/products/" + o.newProduct().ID.String() }
	ordered := func() string { return "/seller/orders/" + o.Buy(o.shop, mug, 1).ID.String() }
	paid := func() string { return o.after("UPDATE orders SET status = 'paid' WHERE status = 'new'", ordered())() }
	inCart := func(page string) func() string {
		return func() string {
			o.buyer.Post(listing, "variant", mug.Variants[0].ID.String(), "quantity", "1")
			return "/shops/shop/" + page
		}
	}
	return []formCase{
		{"/seller/settings", o.owner, at("/seller/settings"), nil},
		{
			"/seller/branding", o.owner, at("/seller/branding"), []string{
				"link_label=Blog", "link_url=https://example.com", "own_primary_color", "own_background_color",
			},
		},
		{
			"/seller/team/invitations", o.owner, o.after("DELETE FROM invitations", "/seller/team"),
			[]string{"email=sam@example.com"},
		},
		{"/seller/team/members/:id/role", o.owner, at("/seller/team"), nil},
		{"/seller/account-manager", o.owner, at("/seller/account-manager"), []string{"body=Hello"}},
		{"/seller/api-keys/new", o.owner, at("/seller/api-keys/new"), []string{"name=Sync"}},
		{"/seller/api-keys/:id/rotate", o.owner, func() string {
			_, err := apikey.Create(o.T.Context(), o.shop, apikey.Spec{Name: mixed, Scopes: access.Scopes})
			shoptest.Check(o.T, err)
			return "/seller/api-keys"
		}, nil},
		{
			"/seller/promotions/new", o.owner, func() string {
				o.newProduct()
				return "/seller/promotions/new"
			},
			[]string{"product"},
		},
		{"/seller/products/status", o.owner, editor, []string{"status"}},
		{"/seller/products/delete", o.owner, editor, nil},
		{"/shops/:slug/products/:handle", o.buyer, at(listing), nil},
		{"/shops/:slug/cart", o.buyer, inCart("cart"), nil},
		{"/seller/orders/:id", o.owner, paid, []string{"amount=1"}},
		{"/seller/orders/:id", o.owner, ordered, []string{"carrier=DHL"}},
		{
			"/shops/:slug/checkout", o.buyer, inCart("checkout"),
			[]string{"name=Jo", "email=jo@example.com", "address=1 Road", "country=Germany"},
		},
	}
}

func (o *fixture) productForms() []formCase {
	previewed := func(page string) func() string {
		return func() string {
			o.exec("UPDATE imports SET status = 'cancelled' WHERE status IN ('queued', 'previewed')")
			return "/seller/bulk/imports/" + o.Import(o.shop, o.unique("title,price\nBowl {n},5\n"), previewOnly).
				ID.String() + page
		}
	}
	asking := func() string {
		file := o.unique("title,price,hidden,note {n}\nBowl,5,yes,\n")
		return "/seller/bulk/imports/" + o.Import(o.shop, file, previewOnly).ID.String()
	}
	return []formCase{
		{"/seller/bulk/imports/:id/answers", o.owner, asking, nil},
		{"/seller/bulk/imports/:id/columns", o.owner, previewed("/columns"), nil},
		{"/seller/bulk/edit", o.owner, at("/seller/bulk/edit?q=none"), []string{"value=5"}},
		{"/seller/bulk/edit", o.owner, at("/seller/bulk/edit?q=none&field=tags"), []string{"value=sale"}},
		{"/seller/bulk/imports/:id/apply", o.owner, previewed(""), nil},
		{"/seller/products/new", o.owner, at("/seller/products/new"), []string{"title=Mug", "price=9"}},
		{
			"/seller/products/:id", o.owner, func() string { return "/seller/products/" + o.newProduct().ID.String() },
			nil,
		},
	}
}

// planForms also gives the owner of a shop on Basic, who sees the prompts.
func (o *fixture) planForms() ([]formCase, *sitetest.Visitor) {
	const page, reason = "/admin/sellers/small", "reason=As agreed"
	ctx := o.T.Context()
	small := o.Shop("small", "basic")
	basicOwner := o.SignIn(small.Email)
	o.Create(small, shoptest.Simple(mixed, 1))
	o.Create(small, shoptest.Simple("Bowl", 1))
	o.WithKey(o.shop, "products:read")
	basic := billing.Change{Tier: "basic"}
	ending := billing.Change{Tier: "growth", ExpiresAt: new(time.Now().AddDate(0, 1, 0))}
	renewing := billing.Change{Tier: "scale"}
	onTier := func(change billing.Change, path string) func() string {
		return func() string {
			o.exec(strings.ReplaceAll(`DELETE FROM tier_periods
				WHERE kind NOT IN ('free', 'direct') AND seller_id = 'ID';
				DELETE FROM upgrade_requests WHERE status = 'pending';
				UPDATE sellers SET tried_at = NULL, suspended_at = NULL WHERE id = 'ID'`, "ID",
				small.SellerID.String()))
			shoptest.Check(o.T, billing.SetDirect(ctx, o.Admin, small.Slug, billing.DirectMark{}))
			o.SetTier(small, change)
			return path
		}
	}
	requested := func(path string) func() string {
		return func() string {
			onTier(basic, "")()
			shoptest.Check(o.T, billing.RequestUpgrade(ctx, small, billing.Ask{Tier: "growth", Note: mixed}))
			return path
		}
	}
	overridden := func(override tier.Override, path string) func() string {
		return func() string {
			o.Override(small, override)
			return path
		}
	}
	return []formCase{
		{"/seller/plan/trial", basicOwner, onTier(basic, "/seller/plan"), []string{"tier"}},
		{"/seller/plan/downgrade", basicOwner, onTier(renewing, "/seller/plan/downgrade?tier=basic"), nil},
		{"/seller/upgrade/withdraw", basicOwner, requested("/seller/plan"), nil},
		{"/admin/sellers/:slug/requests/:id/approve", o.admin, requested("/admin/requests"), nil},
		{"/admin/sellers/:slug/requests/:id/decline", o.admin, requested("/admin/requests"), []string{reason}},
		{"/admin/sellers/:slug/tier", o.admin, onTier(basic, page), []string{"tier=growth", reason}},
		{
			"/admin/tier-changes", o.admin, onTier(basic, "/admin/sellers?q=small"),
			[]string{"slug", "tier=growth", reason},
		},
		{"/admin/sellers/:slug/extend", o.admin, onTier(ending, page), []string{reason}},
		{"/admin/sellers/:slug/direct", o.admin, onTier(basic, page), []string{reason}},
		{"/admin/sellers/:slug/suspension", o.admin, onTier(basic, page), []string{reason}},
		{"/seller/upgrade", basicOwner, onTier(basic, "/seller/upgrade?feature=analytics"), nil},
		{
			"/seller/products/prefer", basicOwner, overridden(tier.Override{
				Effect: tier.Limit,
				Key:    "products",
				Limit:  new(int64(1)),
			}, "/seller/products"), []string{"id"},
		},
		{
			"/admin/sellers/:slug/overrides/remove", o.admin,
			overridden(tier.Override{Effect: tier.Deny, Key: "bulk"}, page), []string{"override"},
		},
		{
			"/admin/sellers/:slug/overrides", o.admin, at(page),
			[]string{"override=grant bulk", "override_reason=As agreed"},
		},
		// Only asks, as a key would pause.
		{"/admin/sellers/:slug/tier", o.admin, at("/admin/sellers/shop"), []string{"tier=basic", reason}},
		{
			"/admin/sellers/:slug/promotions/:id/stop", o.admin,
			func() string {
				o.Promote(o.shop, o.newProduct())
				return "/admin/promotions"
			}, []string{reason},
		},
		{"/admin/inbox/:slug", o.admin, at("/admin/inbox/shop"), []string{"body=Hello"}},
		{"/admin/admins/card", o.admin, at("/admin/admins"), nil},
		{"/admin/inbox/:slug/manager", o.admin, at("/admin/inbox/shop"), nil},
		{"/admin/admins", o.admin, at("/admin/admins"), []string{"email=admin{n}@example.com"}},
		{"/admin/outbox/test", o.admin, at("/admin/outbox"), []string{"email=test@example.com"}},
		{"/admin/tokens", o.admin, at("/admin/tokens"), []string{"name=Billing"}},
		{"/admin/tiers/:key", o.admin, at("/admin/tiers/scale"), nil},
		{"/admin/tiers/:key/move", o.admin, at("/admin/tiers"), []string{"way"}},
		{"/admin/tiers/:key/rollout", o.admin, at("/admin/tiers/scale/rollout"), []string{"apply_from=2999-01-31"}},
		{"/admin/tiers/currency", o.admin, at("/admin/tiers/currency"), []string{
			"currency=EUR", "month_price_growth=45", "month_price_scale=90",
		}},
		{"/admin/tiers/new", o.admin, at("/admin/tiers/new"), []string{"name=Plus {n}", "price=75"}},
		{"/admin/settings", o.admin, at("/admin/settings"), nil},
	}, basicOwner
}

// cardForms need a site that takes cards once they are opened.
func (o *fixture) cardForms(cards *cardtest.Cards) []formCase {
	newcomer := o.Shop("newcomer", "basic")
	payer := o.Shop("payer", "basic")
	subscribe := sync.OnceFunc(func() { cards.Subscribe(payer, "scale") })
	return []formCase{
		{"/seller/plan/checkout", o.SignIn(newcomer.Email), at("/seller/upgrade?feature=bulk"), nil},
		{"/seller/plan/change", o.SignIn(payer.Email), func() string {
			subscribe()
			return "/seller/plan/change?tier=growth"
		}, nil},
	}
}

func TestHostileTextInTheFormsOfCardsStaysText(t *testing.T) {
	stripe := stripetest.New(t)
	o := newFixture(t, takingCards(stripe))
	o.stripeURL = stripe.URL
	for _, e := range o.cardForms(cardtest.New(t, o.Market, stripe)) {
		o.run(e)
	}
}

func TestEveryFormHasAHostileTextCase(t *testing.T) {
	o := newFixture(t)
	cases, _ := o.planForms()
	cases = slices.Concat(cases, o.accountForms(), o.sellerForms(), o.productForms(), o.cardForms(nil))
	for _, route := range o.Server.Routes() {
		if route.Method == http.MethodPost && !withoutFields.MatchString(route.Path) &&
			!slices.ContainsFunc(cases, func(e formCase) bool { return e.route == route.Path }) {
			t.Errorf("no hostile text is put into %s: give it a formCase", route.Path)
		}
	}
}

func TestHostileTextInAPersonsFormsStaysText(t *testing.T) {
	o := newFixture(t)
	cases := o.accountForms()
	for _, e := range cases {
		o.run(e)
	}
	o.crawlSite(map[*sitetest.Visitor][]string{
		o.SignIn("person@example.com"): {"/account", "/account/shops"},
	}, "/account/shops", "/admin/sellers", "/admin/audit", "/admin/audit/export")
	o.checkMail("Confirm your e-mail address")
}

func TestHostileTextInAShopsFormsStaysText(t *testing.T) {
	o := newFixture(t)
	for _, e := range o.sellerForms() {
		o.run(e)
	}
	o.crawlSite(nil, "/seller/dashboard", "/seller/orders/:id", "/seller/api-keys", "/seller/analytics/:table",
		"/orders/:token", "/shops/:slug", "/admin/inbox/:slug", "/admin/outbox")
	o.checkMail("<evil>")
}

func TestHostileTextInAProductsFormsStaysText(t *testing.T) {
	o := newFixture(t)
	for _, e := range o.productForms() {
		o.run(e)
	}
	o.crawlSite(nil, "/seller/products", "/seller/products/:id", "/seller/bulk/export", "/",
		"/shops/:slug/products/:handle")
}

func TestHostileTextInTheFormsOfPlansStaysText(t *testing.T) {
	o := newFixture(t)
	cases, basicOwner := o.planForms()
	for _, e := range cases {
		o.run(e)
	}
	o.crawlSite(map[*sitetest.Visitor][]string{basicOwner: {"/seller/plan", "/seller/upgrade?feature=analytics"}},
		"/seller/plan", "/seller/promotions", "/seller/account-manager", "/admin/requests", "/admin/sellers/:slug",
		"/admin/admins", "/admin/tokens", "/admin/audit/export")
	o.checkMail("Growth")
}

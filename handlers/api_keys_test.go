package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

const (
	keys = "/api/seller/api-keys"
	mug  = `{"title": "Mug", "variants": [{"sku": "MUG", "price": "5", "stock": 1}]}`
)

func TestKeyEndsAndPausesOnTheVeryNextRequest(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	owner := s.SignIn(actor.Email)
	first := sitetest.Decode[api.IssuedKey](
		owner.Call(post, keys, `{"name": "Sync", "scopes": ["products:read"]}`).Expect(http.StatusCreated))
	key := s.WithBearer(first.Secret)
	key.Get(products).Expect(http.StatusOK)
	shoptest.Equal(t, "the secret is stored", dbtest.Value[bool](t, s.Database,
		"SELECT strpos((SELECT string_agg(k::text, '') FROM api_keys k) || "+
			"(SELECT string_agg(a::text, '') FROM audit_log a), $1) > 0",
		first.Secret[11:30]), false)
	s.WithBearer(first.Secret[:20] + first.Secret[21:]).Get(products).Expect(http.StatusUnauthorized).
		Contains("not a whole API key")
	owner.WithHeader("Authorization", "Bearer wrong").Get(products).Expect(http.StatusUnauthorized)

	s.SetTier(actor, billing.Change{Tier: "growth"})
	key.Get(products).Expect(http.StatusForbidden).
		HasJSON(`{"code": "tier_required", "feature": "api_keys", "required_tier": "scale"}`)
	s.SetTier(actor, billing.Change{Tier: "scale"})
	key.Get(products).Expect(http.StatusOK)

	second := sitetest.Decode[api.IssuedKey](
		owner.Call(post, keys+"/"+first.ID+"/rotate", `{"overlap_hours": 1}`).Expect(http.StatusCreated))
	key.Get(products).Expect(http.StatusOK)
	owner.Call(post, keys+"/"+first.ID+"/rotate", "").Expect(http.StatusConflict)
	s.Exec(t, "UPDATE api_keys SET expires_at = expires_at - interval '1 hour'")
	key.Get(products).Expect(http.StatusUnauthorized)

	third := sitetest.Decode[api.IssuedKey](owner.Call(post, keys+"/"+second.ID+"/rotate", ""))
	s.WithBearer(second.Secret).Get(products).Expect(http.StatusUnauthorized)
	s.WithBearer(third.Secret).Get(products).Expect(http.StatusOK)
	owner.Call(del, keys+"/"+third.ID, "").Expect(http.StatusNoContent)
	s.WithBearer(third.Secret).Get(products).Expect(http.StatusUnauthorized)

	owner.Get("/seller/api-keys").Contains("…"+first.Ending, "3 calls this month", "Revoked", "Replaced").
		Omits(first.Secret)
	shoptest.Equal(t, "audited", dbtest.Value[string](t, s.Database,
		"SELECT string_agg(action, ' ' ORDER BY id) FROM audit_log WHERE action LIKE 'api_key%'"),
		"api_key.created api_key.rotated api_key.rotated api_key.revoked")
	for _, bad := range []string{
		`{"name": " ", "scopes": ["products:read"]}`, `{"name": "A", "scopes": []}`, `{"name": "A", "scopes": ["all"]}`,
		`{"name": "A", "scopes": ["products:read"], "expires_at": "2001-01-01T00:00:00Z"}`,
	} {
		owner.Call(post, keys, bad).Expect(http.StatusUnprocessableEntity)
	}
}

// statuses makes n calls at once, and counts the answers.
func statuses(n int, call func() sitetest.Response) map[int]int {
	counts := map[int]int{}
	var mu sync.Mutex
	var callers sync.WaitGroup
	for range n {
		callers.Go(func() {
			status := call().Status
			mu.Lock()
			defer mu.Unlock()
			counts[status]++
		})
	}
	callers.Wait()
	return counts
}

func TestOnlyAcceptedCallsWithAKeyAreCountedAndNeverPastTheQuota(t *testing.T) {
	s := sitetest.New(t)
	s.Limit("scale", access.APICalls, 25)
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, "products:read")
	s.SignIn(actor.Email).Get(products).Expect(http.StatusOK)
	key.Call(post, products, mug).Expect(http.StatusForbidden).Contains("products:write")
	key.Get(products + "/nothing").Expect(http.StatusNotFound)
	key.Get(products + "?limit=0").Expect(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "counted so far", s.Used(actor, access.APICalls), 0)

	shoptest.Equal(t, "answers", fmt.Sprint(statuses(60, func() sitetest.Response { return key.Get(products) })),
		"map[200:25 403:35]")
	key.Get(products).HasJSON(`{"code": "quota_exceeded", "quota": "api_calls", "used": 25, "limit": 25}`)
	shoptest.Equal(t, "the key's own count", dbtest.Value[int](t, s.Database, "SELECT calls FROM api_key_calls"), 25)
}

func TestCallThatIsHeldUpDoesNotHoldUpOthers(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, access.Scopes...)
	p := s.Create(actor, shoptest.Simple("Mug", 100))
	holder := s.Connect(t)
	_, err := holder.Exec(t.Context(), "BEGIN; SELECT FROM products FOR UPDATE")
	shoptest.Check(t, err)
	held := make(chan int)
	go func() { held <- key.Call(patch, products+"/"+p.ID.String(), `{"title": "Cup"}`).Status }()
	shoptest.Eventually(t, "the first call is charged", func() bool { return s.Used(actor, access.APICalls) == 1 })
	key.Get(products).Expect(http.StatusOK).Contains("Mug")
	shoptest.Check(t, holder.Close(t.Context()))
	shoptest.Equal(t, "the first call", <-held, http.StatusOK)
}

func TestKeyOverItsRateIsToldWhenToRetry(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.APIRate = 1 })
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, "products:read")
	var r sitetest.Response
	accepted := int64(-1)
	shoptest.Eventually(t, "the key is limited", func() bool {
		r = key.Get(products)
		accepted++
		shoptest.Equal(t, "limit, remaining, reset",
			r.Header.Get("X-RateLimit-Limit")+r.Header.Get("X-RateLimit-Remaining")+r.Header.Get("X-RateLimit-Reset"),
			"101")
		return r.Status != http.StatusOK
	})
	shoptest.Equal(t, "Retry-After",
		r.Expect(http.StatusTooManyRequests).HasJSON(`{"code": "rate_limited"}`).Header.Get("Retry-After"), "1")
	shoptest.Equal(t, "counted", s.Used(actor, access.APICalls), accepted)
	s.WithKey(actor, "products:read").Get(products).Expect(http.StatusOK)
}

func TestIdempotencyKeyMakesARetrySafe(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, access.Scopes...)
	once := key.WithHeader("Idempotency-Key", "one")
	once.Call(post, products, `{"title": ""}`).Expect(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "answers",
		fmt.Sprint(statuses(8, func() sitetest.Response { return once.Call(post, products, mug) })), "map[201:8]")
	again := once.Call(post, products, mug).Expect(http.StatusCreated).HasJSON(`{"handle": "mug"}`)
	shoptest.Equal(t, "marked", again.Header.Get("Idempotent-Replayed")+again.Header.Get("ETag"), `true"1"`)
	once.Call(post, products, strings.Replace(mug, "Mug", "Cup", 1)).Expect(http.StatusConflict)
	shoptest.Equal(t, "products", len(s.Products(actor)), 1)
	s.WithKey(s.Shop("other", "scale"), "products:write").WithHeader("Idempotency-Key", "one").
		Call(post, products, mug).Expect(http.StatusCreated).Omits(s.Products(actor)[0].ID.String())

	upload := func() sitetest.Response {
		return key.WithHeader("Idempotency-Key", "two").
			Upload(products+"/bulk-import", nil, "file", "title,price\nBowl,1\n").Expect(http.StatusAccepted)
	}
	shoptest.Equal(t, "the second upload's answer", upload().Body, upload().Body)
	upload().AwaitImport().HasJSON(`{"status": "applied", "created": 1}`)

	owner := s.SignIn(actor.Email).WithHeader("Idempotency-Key", "three")
	owner.Call(post, keys, `{"name": "A", "scopes": ["orders:read"]}`).Expect(http.StatusCreated)
	owner.Call(post, keys, `{"name": "A", "scopes": ["orders:read"]}`).Expect(http.StatusConflict)
	shoptest.Equal(t, "secrets stored", dbtest.Value[int](t, s.Database,
		"SELECT count(*) FROM idempotent_requests WHERE position('stratos_sk' IN body) > 0"), 0)
}

func TestBatchUpdateBySKUIsAllOrNone(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, access.Scopes...)
	key.Call(post, products, mug)
	key.Call(post, products, `{"title": "Tee", "options": ["Size"], "variants": [
		{"sku": "S", "options": ["S"], "price": "1"}, {"sku": "M", "options": ["M"], "price": "1"},
		{"sku": "TWIN", "options": ["L"], "price": "1"}, {"sku": "TWIN", "options": ["XL"], "price": "1"}]}`).
		Expect(http.StatusCreated)
	const batch = "/api/seller/variants/batch"
	for second, field := range map[string]string{
		`{"sku": "NONE"}`:             "sku",
		`{"sku": "TWIN"}`:             "sku",
		`{"sku": "MUG"}`:              "sku",
		`{"sku": "S", "price": null}`: "price",
		`{"sku": "S", "price": "x"}`:  "price",
	} {
		key.Call(post, batch, `{"variants": [{"sku": "MUG", "stock": 99}, `+second+`]}`).
			Expect(http.StatusUnprocessableEntity).Contains(`"variants[1].` + field)
	}
	key.Call(post, batch,
		`{"skip_unknown": true, "variants": [{"sku": "MUG", "stock": 1}, {"sku": "S", "stock": 0},
			{"sku": "M", "price": "2.5"}, {"sku": "NONE"}]}`).
		HasJSON(`{"updated": 2, "unchanged": 1, "unknown": ["NONE"]}`)
	tee := s.Products(actor)[1]
	shoptest.Equal(t, "the tee",
		fmt.Sprint(*tee.Variants[0].Stock, *tee.Variants[0].Price, *tee.Variants[1].Price, tee.Version), "0 100 250 2")
}

func TestSyncMissesNothingWhileProductsAreAddedOrCommittedLate(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	key := s.WithKey(actor, access.Scopes...)
	for i := range 9 {
		s.Create(actor, shoptest.Simple(fmt.Sprint("Old ", i), 1))
	}
	late := s.Connect(t)
	_, err := late.Exec(t.Context(),
		"BEGIN; UPDATE products SET title = 'Late', updated_at = now() WHERE title = 'Old 0'")
	shoptest.Check(t, err)

	seen := map[string]int{}
	read := func(query string, between func()) (asOf time.Time) {
		page := sitetest.Decode[api.ProductList](key.Get(products + "?limit=2" + query))
		for asOf = page.AsOf; ; page = sitetest.Decode[api.ProductList](
			key.Get(products + "?limit=2" + query + "&cursor=" + *page.NextCursor)) {
			for _, p := range page.Products {
				seen[p.Title]++
			}
			between()
			if page.NextCursor == nil {
				return asOf
			}
		}
	}
	added := 0
	asOf := read("", func() {
		added++
		s.Create(actor, shoptest.Simple(fmt.Sprint("New ", added), 1))
	})
	for title, times := range seen {
		shoptest.Equal(t, "times that "+title+" was listed", times, 1)
	}
	_, err = late.Exec(t.Context(), "COMMIT")
	shoptest.Check(t, err)
	read("&updated_since="+url.QueryEscape(asOf.Format(time.RFC3339Nano)), func() {})
	shoptest.Equal(t, "titles seen", len(seen), 9+added+1)

	s.Edit(actor, s.Products(actor)[3], func(p *product.Product) { p.Brand = "Latest" })
	since := s.Products(actor)[3].UpdatedAt.UTC().Format(time.RFC3339Nano)
	shoptest.Equal(t, "changed since then",
		len(sitetest.Decode[api.ProductList](key.Get(products+"?updated_since="+since)).Products), 1)
}

func TestOperatorDrivesTiers(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "basic")
	admin := s.SignInAdmin()
	operator := s.WithBearer(
		admin.Post("/admin/tokens", "name", "Billing").Expect(http.StatusOK).Page().Find("code").First().Text())
	const subscription = "/api/admin/sellers/shop/subscription"
	for _, step := range []struct{ body, want string }{
		{
			`{"tier": "growth", "starts_at": "2020-01-01T00:00:00Z", "expires_at": "2099-01-01T01:00:00+01:00"}`,
			`{"tier": "growth", "expires_at": "2099-01-01T00:00:00Z"}`,
		},
		{
			`{"tier": "scale", "status": "trialing", "expires_at": null}`,
			`{"tier": "scale", "trial": true, "expires_at": null}`,
		},
		{
			`{"tier": "scale", "status": "trialing",
				"starts_at": "2020-01-01T00:00:00Z", "expires_at": "2020-02-01T00:00:00Z"}`,
			`{"tier": "growth", "trial": false}`,
		},
		{
			`{"tier": "basic", "starts_at": "2098-01-01T00:00:00Z"}`,
			`{"tier": "growth", "expires_at": "2098-01-01T00:00:00Z"}`,
		},
		{`{"tier": "growth", "status": "past_due"}`, `{"tier": "basic", "source": "default"}`},
		{`{"tier": "growth", "status": "cancelled", "expires_at": "2020-01-01T00:00:00Z"}`, `{"tier": "basic"}`},
	} {
		for range 2 {
			operator.Call(put, subscription, step.body).Expect(http.StatusOK).HasJSON(step.want)
		}
	}
	shoptest.Equal(t, "audit rows that name the token", dbtest.Value[int](t, s.Database,
		"SELECT count(*) FROM audit_log WHERE actor LIKE 'operator token “Billing”%'"), 6)
	for _, bad := range []string{
		`{}`, `{"tier": "gold"}`, `{"tier": "scale", "status": "paused"}`,
		`{"tier": "scale", "expires_at": "2020-01-01T00:00:00Z"}`, `{"tier": "scale", "starts_at": "soon"}`,
	} {
		operator.Call(put, subscription, bad).Expect(http.StatusUnprocessableEntity)
	}
	operator.Get("/api/admin/sellers/nobody/entitlements").Expect(http.StatusNotFound)
	page := sitetest.Decode[api.SellerList](operator.Get("/api/admin/sellers?limit=1"))
	operator.Get("/api/admin/sellers?cursor=" + *page.NextCursor).HasJSON(`{"next_cursor": null}`).
		Contains(`"slug":"shop"`).Omits(`"other"`)

	s.Exec(t, "UPDATE sellers SET suspended_at = now()")
	operator.Call(put, "/api/admin/sellers/"+actor.SellerID.String()+"/subscription", `{"tier": "scale"}`).
		HasJSON(`{"tier": "scale", "suspended": true}`)

	revoke := admin.Get("/admin/tokens").Contains("last used").Page().Find("form[action$=revoke]").AttrOr("action", "")
	admin.Post(revoke).Follow().Contains("Revoked")
	operator.Get("/api/admin/sellers").Expect(http.StatusUnauthorized)
}

func TestKeyIsShownOnceWithACommandThatWorksAsPasted(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	s.Create(actor, shoptest.Simple("Mug", 100))
	b := s.Browser().SignIn(actor.Email)
	b.Click("API keys")
	b.Click("Create key")
	b.Fill("name", "Stock system")
	b.Click("Create key")
	b.Click("Copy the command")
	b.WaitForText("Copied")
	words := strings.Split(sitetest.Evaluate[string](b, "getSelection().toString()"), "'")
	shoptest.Equal(t, "the command", words[0]+words[2]+words[4], "curl -H  ")
	s.WithBearer(strings.TrimPrefix(words[1], "Authorization: Bearer ")).Get(strings.TrimPrefix(words[3], s.URL)).
		Expect(http.StatusOK).Contains("Mug")

	b.Click("Done")
	b.WaitForText("1 call this month")
	b.Click("Revoke")
	b.WaitUntil(`!!document.querySelector("dialog[open]")`)
	b.Click("Revoke")
	b.WaitForText("The key is revoked")
}

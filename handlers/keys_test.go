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
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	owner := s.signIn(actor.Email)
	first := decode[api.IssuedKey](owner.call(post, keys, `{"name": "Sync", "scopes": ["products:read"]}`).is(http.StatusCreated))
	key := s.bearer(first.Secret)
	key.get(products).is(http.StatusOK)
	shoptest.Equal(t, "the secret is stored", dbtest.Value[bool](t, s.Database,
		"SELECT strpos((SELECT string_agg(k::text, '') FROM api_keys k) || (SELECT string_agg(a::text, '') FROM audit_log a), $1) > 0", first.Secret[11:30]), false)
	s.bearer(first.Secret[:20] + first.Secret[21:]).get(products).is(http.StatusUnauthorized).says("not a whole API key")
	owner.with("Authorization", "Bearer wrong").get(products).is(http.StatusUnauthorized)

	s.SetTier(actor, billing.Change{Tier: "growth"})
	key.get(products).is(http.StatusForbidden).has(`{"code": "tier_required", "feature": "api_keys", "required_tier": "scale"}`)
	s.SetTier(actor, billing.Change{Tier: "scale"})
	key.get(products).is(http.StatusOK)

	second := decode[api.IssuedKey](owner.call(post, keys+"/"+first.ID+"/rotate", `{"overlap_hours": 1}`).is(http.StatusCreated))
	key.get(products).is(http.StatusOK)
	owner.call(post, keys+"/"+first.ID+"/rotate", "").is(http.StatusConflict)
	s.Exec(t, "UPDATE api_keys SET expires_at = expires_at - interval '1 hour'")
	key.get(products).is(http.StatusUnauthorized)

	third := decode[api.IssuedKey](owner.call(post, keys+"/"+second.ID+"/rotate", ""))
	s.bearer(second.Secret).get(products).is(http.StatusUnauthorized)
	s.bearer(third.Secret).get(products).is(http.StatusOK)
	owner.call(del, keys+"/"+third.ID, "").is(http.StatusNoContent)
	s.bearer(third.Secret).get(products).is(http.StatusUnauthorized)

	owner.get("/seller/api-keys").says("…"+first.Ending, "3 calls this month", "Revoked", "Replaced").omits(first.Secret)
	shoptest.Equal(t, "audited", dbtest.Value[string](t, s.Database, "SELECT string_agg(action, ' ' ORDER BY id) FROM audit_log WHERE action LIKE 'api_key%'"),
		"api_key.created api_key.rotated api_key.rotated api_key.revoked")
	for _, bad := range []string{`{"name": " ", "scopes": ["products:read"]}`, `{"name": "A", "scopes": []}`, `{"name": "A", "scopes": ["all"]}`,
		`{"name": "A", "scopes": ["products:read"], "expires_at": "2001-01-01T00:00:00Z"}`} {
		owner.call(post, keys, bad).is(http.StatusUnprocessableEntity)
	}
}

// statuses makes n calls at once, and counts the answers.
func statuses(n int, call func() reply) map[int]int {
	counts := map[int]int{}
	var mu sync.Mutex
	var callers sync.WaitGroup
	for range n {
		callers.Go(func() {
			status := call().status
			mu.Lock()
			defer mu.Unlock()
			counts[status]++
		})
	}
	callers.Wait()
	return counts
}

func TestOnlyAcceptedCallsWithAKeyAreCountedAndNeverPastTheQuota(t *testing.T) {
	s := newSite(t)
	s.Limit("scale", access.APICalls, 25)
	actor := s.Shop("shop", "scale")
	key := s.key(actor, "products:read")
	s.signIn(actor.Email).get(products).is(http.StatusOK)
	key.call(post, products, mug).is(http.StatusForbidden).says("products:write")
	key.get(products + "/nothing").is(http.StatusNotFound)
	key.get(products + "?limit=0").is(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "counted so far", s.Used(actor, access.APICalls), 0)

	shoptest.Equal(t, "answers", fmt.Sprint(statuses(60, func() reply { return key.get(products) })), "map[200:25 403:35]")
	key.get(products).has(`{"code": "quota_exceeded", "quota": "api_calls", "used": 25, "limit": 25}`)
	shoptest.Equal(t, "the key's own count", dbtest.Value[int](t, s.Database, "SELECT calls FROM api_key_calls"), 25)
}

func TestCallThatIsHeldUpDoesNotHoldUpOthers(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	key, p := s.key(actor, access.Scopes...), s.Create(actor, shoptest.Simple("Mug", 100))
	holder := s.Connect(t)
	_, err := holder.Exec(t.Context(), "BEGIN; SELECT FROM products FOR UPDATE")
	shoptest.Check(t, err)
	held := make(chan int)
	go func() { held <- key.call(patch, products+"/"+p.ID.String(), `{"title": "Cup"}`).status }()
	shoptest.Eventually(t, "the first call is charged", func() bool { return s.Used(actor, access.APICalls) == 1 })
	key.get(products).is(http.StatusOK).says("Mug")
	shoptest.Check(t, holder.Close(t.Context()))
	shoptest.Equal(t, "the first call", <-held, http.StatusOK)
}

func TestKeyOverItsRateIsToldWhenToRetry(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.APIRate = 1 })
	actor := s.Shop("shop", "scale")
	key := s.key(actor, "products:read")
	var r reply
	accepted := int64(-1)
	shoptest.Eventually(t, "the key is limited", func() bool {
		r, accepted = key.get(products), accepted+1
		shoptest.Equal(t, "limit, remaining, reset", r.header.Get("X-RateLimit-Limit")+r.header.Get("X-RateLimit-Remaining")+r.header.Get("X-RateLimit-Reset"), "101")
		return r.status != http.StatusOK
	})
	shoptest.Equal(t, "Retry-After", r.is(http.StatusTooManyRequests).has(`{"code": "rate_limited"}`).header.Get("Retry-After"), "1")
	shoptest.Equal(t, "counted", s.Used(actor, access.APICalls), accepted)
	s.key(actor, "products:read").get(products).is(http.StatusOK)
}

func TestIdempotencyKeyMakesARetrySafe(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	key := s.key(actor, access.Scopes...)
	once := key.with("Idempotency-Key", "one")
	once.call(post, products, `{"title": ""}`).is(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "answers", fmt.Sprint(statuses(8, func() reply { return once.call(post, products, mug) })), "map[201:8]")
	again := once.call(post, products, mug).is(http.StatusCreated).has(`{"handle": "mug"}`)
	shoptest.Equal(t, "marked", again.header.Get("Idempotent-Replayed")+again.header.Get("ETag"), `true"1"`)
	once.call(post, products, strings.Replace(mug, "Mug", "Cup", 1)).is(http.StatusConflict)
	shoptest.Equal(t, "products", len(s.Products(actor)), 1)
	s.key(s.Shop("other", "scale"), "products:write").with("Idempotency-Key", "one").call(post, products, mug).is(http.StatusCreated).omits(s.Products(actor)[0].ID.String())

	upload := func() reply {
		return key.with("Idempotency-Key", "two").upload(products+"/bulk-import", nil, "file", "title,price\nBowl,1\n").is(http.StatusAccepted)
	}
	shoptest.Equal(t, "the second upload's answer", upload().body, upload().body)
	upload().settled().has(`{"status": "applied", "created": 1}`)

	owner := s.signIn(actor.Email).with("Idempotency-Key", "three")
	owner.call(post, keys, `{"name": "A", "scopes": ["orders:read"]}`).is(http.StatusCreated)
	owner.call(post, keys, `{"name": "A", "scopes": ["orders:read"]}`).is(http.StatusConflict)
	shoptest.Equal(t, "secrets stored", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM idempotent_requests WHERE position('stratos_sk' IN body) > 0"), 0)
}

func TestBatchUpdateBySKUIsAllOrNone(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	key := s.key(actor, access.Scopes...)
	key.call(post, products, mug)
	key.call(post, products, `{"title": "Tee", "options": ["Size"], "variants": [
		{"sku": "S", "options": ["S"], "price": "1"}, {"sku": "M", "options": ["M"], "price": "1"},
		{"sku": "TWIN", "options": ["L"], "price": "1"}, {"sku": "TWIN", "options": ["XL"], "price": "1"}]}`).is(http.StatusCreated)
	const batch = "/api/seller/variants/batch"
	for second, field := range map[string]string{
		`{"sku": "NONE"}`: "sku", `{"sku": "TWIN"}`: "sku", `{"sku": "MUG"}`: "sku", `{"sku": "S", "price": null}`: "price", `{"sku": "S", "price": "x"}`: "price",
	} {
		key.call(post, batch, `{"variants": [{"sku": "MUG", "stock": 99}, `+second+`]}`).is(http.StatusUnprocessableEntity).says(`"variants[1].` + field)
	}
	key.call(post, batch, `{"skip_unknown": true, "variants": [{"sku": "MUG", "stock": 1}, {"sku": "S", "stock": 0}, {"sku": "M", "price": "2.5"}, {"sku": "NONE"}]}`).
		has(`{"updated": 2, "unchanged": 1, "unknown": ["NONE"]}`)
	tee := s.Products(actor)[1]
	shoptest.Equal(t, "the tee", fmt.Sprint(*tee.Variants[0].Stock, *tee.Variants[0].Price, *tee.Variants[1].Price, tee.Version), "0 100 250 2")
}

func TestSyncMissesNothingWhileProductsAreAddedOrCommittedLate(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	key := s.key(actor, access.Scopes...)
	for i := range 9 {
		s.Create(actor, shoptest.Simple(fmt.Sprint("Old ", i), 1))
	}
	late := s.Connect(t)
	_, err := late.Exec(t.Context(), "BEGIN; UPDATE products SET title = 'Late', updated_at = now() WHERE title = 'Old 0'")
	shoptest.Check(t, err)

	seen := map[string]int{}
	read := func(query string, between func()) (asOf time.Time) {
		page := decode[api.ProductList](key.get(products + "?limit=2" + query))
		for asOf = page.AsOf; ; page = decode[api.ProductList](key.get(products + "?limit=2" + query + "&cursor=" + *page.NextCursor)) {
			for _, p := range page.Products {
				seen[p.Title]++
			}
			if between(); page.NextCursor == nil {
				return asOf
			}
		}
	}
	added := 0
	asOf := read("", func() { added++; s.Create(actor, shoptest.Simple(fmt.Sprint("New ", added), 1)) })
	for title, times := range seen {
		shoptest.Equal(t, "times that "+title+" was listed", times, 1)
	}
	_, err = late.Exec(t.Context(), "COMMIT")
	shoptest.Check(t, err)
	read("&updated_since="+url.QueryEscape(asOf.Format(time.RFC3339Nano)), func() {})
	shoptest.Equal(t, "titles seen", len(seen), 9+added+1)

	s.Edit(actor, s.Products(actor)[3], func(p *product.Product) { p.Brand = "Latest" })
	since := s.Products(actor)[3].UpdatedAt.UTC().Format(time.RFC3339Nano)
	shoptest.Equal(t, "changed since then", len(decode[api.ProductList](key.get(products+"?updated_since="+since)).Products), 1)
}

func TestOperatorDrivesTiers(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "basic")
	admin := s.admin()
	operator := s.bearer(admin.post("/admin/tokens", "name", "Billing").is(http.StatusOK).page().Find("code").First().Text())
	const subscription = "/api/admin/sellers/shop/subscription"
	for _, step := range []struct{ body, want string }{
		{`{"tier": "growth", "starts_at": "2020-01-01T00:00:00Z", "expires_at": "2099-01-01T01:00:00+01:00"}`, `{"tier": "growth", "expires_at": "2099-01-01T00:00:00Z"}`},
		{`{"tier": "scale", "status": "trialing", "expires_at": null}`, `{"tier": "scale", "trial": true, "expires_at": null}`},
		{`{"tier": "scale", "status": "trialing", "starts_at": "2020-01-01T00:00:00Z", "expires_at": "2020-02-01T00:00:00Z"}`, `{"tier": "growth", "trial": false}`},
		{`{"tier": "basic", "starts_at": "2098-01-01T00:00:00Z"}`, `{"tier": "growth", "expires_at": "2098-01-01T00:00:00Z"}`},
		{`{"tier": "growth", "status": "past_due"}`, `{"tier": "basic", "source": "default"}`},
		{`{"tier": "growth", "status": "cancelled", "expires_at": "2020-01-01T00:00:00Z"}`, `{"tier": "basic"}`},
	} {
		for range 2 {
			operator.call(put, subscription, step.body).is(http.StatusOK).has(step.want)
		}
	}
	shoptest.Equal(t, "audit rows that name the token", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM audit_log WHERE actor LIKE 'operator token “Billing”%'"), 6)
	for _, bad := range []string{`{}`, `{"tier": "gold"}`, `{"tier": "scale", "status": "paused"}`, `{"tier": "scale", "expires_at": "2020-01-01T00:00:00Z"}`, `{"tier": "scale", "starts_at": "soon"}`} {
		operator.call(put, subscription, bad).is(http.StatusUnprocessableEntity)
	}
	operator.get("/api/admin/sellers/nobody/entitlements").is(http.StatusNotFound)
	page := decode[api.SellerList](operator.get("/api/admin/sellers?limit=1"))
	operator.get("/api/admin/sellers?cursor=" + *page.NextCursor).has(`{"next_cursor": null}`).says(`"slug":"shop"`).omits(`"other"`)

	s.Exec(t, "UPDATE sellers SET suspended_at = now()")
	operator.call(put, "/api/admin/sellers/"+actor.SellerID.String()+"/subscription", `{"tier": "scale"}`).has(`{"tier": "scale", "suspended": true}`)

	revoke := admin.get("/admin/tokens").says("last used").page().Find("form[action$=revoke]").AttrOr("action", "")
	admin.post(revoke).follow().says("Revoked")
	operator.get("/api/admin/sellers").is(http.StatusUnauthorized)
}

func TestKeyIsShownOnceWithACommandThatWorksAsPasted(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	s.Create(actor, shoptest.Simple("Mug", 100))
	b := s.browser().signIn(actor.Email)
	b.press("API keys")
	b.press("Create key")
	b.fill("name", "Stock system")
	b.press("Create key")
	b.press("Copy the command")
	b.sees("Copied")
	words := strings.Split(evaluate[string](b, "getSelection().toString()"), "'")
	shoptest.Equal(t, "the command", words[0]+words[2]+words[4], "curl -H  ")
	s.bearer(strings.TrimPrefix(words[1], "Authorization: Bearer ")).get(strings.TrimPrefix(words[3], s.url)).is(http.StatusOK).says("Mug")

	b.press("Done")
	b.sees("1 call this month")
	b.press("Revoke")
	b.until(`!!document.querySelector("dialog[open]")`)
	b.press("Revoke")
	b.sees("The key is revoked")
}

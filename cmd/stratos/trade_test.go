package main

import (
	"context"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/apikey/operator"
	"stratos/internal/order"
	"stratos/internal/shoptest"
	"stratos/internal/storefront"
)

const startingStock = 1_000_000

// trader repeats one kind of request. Its nth write, once acknowledged, must be among the numbers that stored finds.
type trader struct {
	name    string
	request func(n int) request
	success int
	stored  string

	mu           sync.Mutex
	acknowledged []int
}

func (r *trader) successes() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.acknowledged)
}

// trade keeps a marketplace busy, and remembers what it was told.
type trade struct {
	t       *testing.T
	market  *shoptest.Market
	server  atomic.Pointer[process]
	traders []*trader
	stop    func()
}

// startTrade fails the test at any status but a trader's success and those that are excused.
func startTrade(c *cluster, server *process, excused ...int) *trade {
	t, m := c.t, c.market()
	shop := m.Shop("shop", "scale")
	m.Shop("changing", "basic")
	mug := m.Create(shop, shoptest.Stocked("MUG", startingStock))
	token, err := operator.Create(t.Context(), m.Admin, "Billing")
	shoptest.Check(t, err)
	owner, unpaid, billing := server.cookie(shop.Email), server.cookie(m.Shop("unpaid", "basic").Email), bearer(string(token))
	cart := base64.StdEncoding.EncodeToString(storefront.Cart(shoptest.Cart(mug, 1)).Encode())
	nextYear := time.Now().AddDate(1, 0, 0)

	tr := &trade{t: t, market: m, traders: []*trader{
		{name: "buyer", success: http.StatusSeeOther, stored: "SELECT note FROM orders WHERE token <> ''", request: func(n int) request {
			form := url.Values{
				"token": {string(order.NewToken(shop.SellerID))}, "cart": {cart}, "note": {fmt.Sprint(n)},
				"name": {"Jo"}, "email": {"jo@example.com"}, "address": {"1 Road"}, "country": {"Chile"},
			}
			from := fmt.Sprintf("10.%d.%d.%d", byte(n>>16), byte(n>>8), byte(n))
			return request{"POST", "/shops/shop/checkout", form.Encode(), []string{"Content-Type", "application/x-www-form-urlencoded", "X-Forwarded-For", from}}
		}},
		{name: "storefront", success: http.StatusOK, stored: "SELECT external_id FROM orders WHERE external_id <> ''", request: func(n int) request {
			return request{"POST", "/api/admin/sellers/shop/orders", fmt.Sprintf(`{"orders": [{"external_id": "%d", "lines": [{"sku": "MUG", "quantity": 2, "unit_price": "10"}]}]}`, n), billing}
		}},
		{name: "billing", success: http.StatusOK, stored: `SELECT reason FROM audit_log WHERE reason ~ '^\d+$'`, request: func(n int) request {
			change := fmt.Sprintf(`{"tier": %q, "status": "active", "expires_at": %q, "reason": "%d"}`, []string{"growth", "scale"}[n%2], nextYear.Add(time.Duration(n)*time.Second).Format(time.RFC3339), n)
			return request{"PUT", "/api/admin/sellers/changing/subscription", change, billing}
		}},
		{name: "editor", success: http.StatusCreated, stored: "SELECT title FROM products WHERE brand = 'Typed'", request: func(n int) request {
			return request{"POST", "/api/seller/products", fmt.Sprintf(`{"title": "%d", "brand": "Typed", "variants": [{"price": "1"}]}`, n), owner}
		}},
		{name: "importer", success: http.StatusAccepted, stored: "SELECT category FROM products WHERE category <> '' GROUP BY 1 HAVING count(*) = 40", request: func(n int) request {
			time.Sleep(300 * time.Millisecond) // a seller's imports take turns, and the test waits for them all
			file := "handle,title,category,price\n"
			for row := range 40 {
				file += fmt.Sprintf("import-%d-%d,Row,%[1]d,1\n", n, row)
			}
			return request{"POST", "/api/seller/products/bulk-import", file, owner}
		}},
		{name: "unpaid page", success: http.StatusSeeOther, request: func(int) request { return request{"GET", "/seller/analytics", "", unpaid} }},
		{name: "unpaid JSON", success: http.StatusForbidden, request: func(int) request { return request{"GET", "/api/seller/analytics", "", unpaid} }},
	}}
	tr.server.Store(server)
	ctx, cancel := context.WithCancel(t.Context())
	var trading sync.WaitGroup
	tr.stop = func() { cancel(); trading.Wait() }
	t.Cleanup(tr.stop)
	for _, r := range tr.traders {
		trading.Go(func() {
			for n := 1; ctx.Err() == nil; n++ {
				switch status, body := tr.server.Load().send(r.request(n)); {
				case status == r.success:
					r.mu.Lock()
					r.acknowledged = append(r.acknowledged, n)
					r.mu.Unlock()
				case !slices.Contains(excused, status):
					t.Errorf("the %s got %d: %.300s", r.name, status, body)
				}
				time.Sleep(10 * time.Millisecond)
			}
		})
	}
	return tr
}

// goesOn waits until every trader has succeeded again.
func (tr *trade) goesOn() {
	tr.t.Helper()
	wanted := map[*trader]int{}
	for _, r := range tr.traders {
		wanted[r] = r.successes() + 2
	}
	for r := range wanted {
		shoptest.Eventually(tr.t, "the "+r.name+" succeeds", func() bool { return r.successes() >= wanted[r] })
	}
}

// lostNothing ends the trade, and holds the database to what was acknowledged.
func (tr *trade) lostNothing(c *cluster) {
	t, d := tr.t, tr.market.Database
	tr.stop()
	shoptest.Eventually(t, "the imports are done", func() bool {
		return dbtest.Value[int](t, d, "SELECT count(*) FROM imports WHERE status IN ('queued', 'running')") == 0
	})
	for _, r := range tr.traders {
		if r.stored == "" {
			continue
		}
		stored := dbtest.Value[[]int](t, d, "SELECT array_agg(n::integer) FROM ("+r.stored+") found (n)")
		if lost := slices.DeleteFunc(r.acknowledged, func(n int) bool { return slices.Contains(stored, n) }); len(lost) > 0 {
			t.Errorf("the %s's writes %v were acknowledged, and are not stored", r.name, lost)
		}
	}
	for query, want := range map[string]int{
		"SELECT stock + (SELECT sum(quantity) FROM order_lines) FROM variants WHERE sku = 'MUG'":                                                              startingStock,
		"SELECT count(*) FROM imports WHERE status <> 'applied' OR created <> 40":                                                                             0,
		"SELECT count(*) - 40 * (SELECT count(*) FROM imports) FROM products WHERE category <> ''":                                                            0,
		"SELECT max(number) - count(*) FROM orders":                                                                                                           1000,
		"SELECT count(*) - (SELECT count(*) FROM mails WHERE recipient = 'jo@example.com') FROM orders WHERE token <> ''":                                     0,
		`SELECT count(*) - (SELECT count(*) FROM audit_log WHERE reason ~ '^\d+$') FROM subscriptions JOIN sellers ON id = seller_id WHERE slug = 'changing'`: 0,
	} {
		shoptest.Equal(t, query, dbtest.Value[int](t, d, query), want)
	}
	c.run("", 0, "ok      counters", "doctor")
}

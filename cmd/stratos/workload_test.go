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

// worker repeats one kind of request. Once its nth write is acknowledged, the query in stored must find n.
type worker struct {
	name    string
	request func(n int) request
	success int
	stored  string

	mu           sync.Mutex
	acknowledged []int
}

func (r *worker) successes() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.acknowledged)
}

// workload keeps a marketplace busy, and remembers what it was told.
type workload struct {
	t       *testing.T
	market  *shoptest.Market
	server  atomic.Pointer[process]
	workers []*worker
	stop    func()
}

// startWorkload fails the test at any status but a worker's success and those that are tolerated.
func startWorkload(c *cluster, server *process, tolerated ...int) *workload {
	w := &workload{t: c.t, market: c.market()}
	w.workers = newWorkers(c.t, w.market, server)
	w.server.Store(server)
	ctx, cancel := context.WithCancel(c.t.Context())
	var running sync.WaitGroup
	w.stop = func() {
		cancel()
		running.Wait()
	}
	c.t.Cleanup(w.stop)
	for _, r := range w.workers {
		running.Go(func() { w.repeat(ctx, r, tolerated) })
	}
	return w
}

func (w *workload) repeat(ctx context.Context, r *worker, tolerated []int) {
	for n := 1; ctx.Err() == nil; n++ {
		status, body := w.server.Load().send(r.request(n))
		switch {
		case status == r.success:
			r.mu.Lock()
			r.acknowledged = append(r.acknowledged, n)
			r.mu.Unlock()
		case !slices.Contains(tolerated, status):
			w.t.Errorf("the %s got %d: %.300s", r.name, status, body)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// newWorkers also makes the shops that they work on.
func newWorkers(t *testing.T, m *shoptest.Market, server *process) []*worker {
	shop := m.Shop("shop", "scale")
	m.Shop("changing", "basic")
	mug := m.Create(shop, shoptest.Stocked("MUG", startingStock))
	token, err := operator.Create(t.Context(), m.Admin, "Billing")
	shoptest.Check(t, err)
	owner := server.cookie(shop.Email)
	unpaid := server.cookie(m.Shop("unpaid", "basic").Email)
	asOperator := bearer(string(token))
	cart := base64.StdEncoding.EncodeToString(storefront.Cart(shoptest.Cart(mug, 1)).Encode())
	nextYear := time.Now().AddDate(1, 0, 0)

	return []*worker{{
		name:    "buyer",
		success: http.StatusSeeOther,
		stored:  "SELECT note FROM orders WHERE token <> ''",
		request: func(n int) request {
			form := url.Values{
				"token":   {string(order.NewToken(shop.SellerID))},
				"cart":    {cart},
				"note":    {fmt.Sprint(n)},
				"name":    {"Jo"},
				"email":   {"jo@example.com"},
				"address": {"1 Road"},
				"country": {"Chile"},
			}
			from := fmt.Sprintf("10.%d.%d.%d", byte(n>>16), byte(n>>8), byte(n))
			header := []string{"Content-Type", "application/x-www-form-urlencoded", "X-Forwarded-For", from}
			return request{"POST", "/shops/shop/checkout", form.Encode(), header}
		},
	}, {
		name:    "storefront",
		success: http.StatusOK,
		stored:  "SELECT external_id FROM orders WHERE external_id <> ''",
		request: func(n int) request {
			const line = `{"sku": "MUG", "quantity": 2, "unit_price": "10"}`
			orders := fmt.Sprintf(`{"orders": [{"external_id": "%d", "lines": [%s]}]}`, n, line)
			return request{"POST", "/api/admin/sellers/shop/orders", orders, asOperator}
		},
	}, {
		name:    "billing",
		success: http.StatusOK,
		stored:  `SELECT reason FROM audit_log WHERE reason ~ '^\d+$'`,
		request: func(n int) request {
			tiers := []string{"growth", "scale"}
			expires := nextYear.Add(time.Duration(n) * time.Second).Format(time.RFC3339)
			const format = `{"tier": %q, "status": "active", "expires_at": %q, "reason": "%d"}`
			change := fmt.Sprintf(format, tiers[n%2], expires, n)
			return request{"PUT", "/api/admin/sellers/changing/subscription", change, asOperator}
		},
	}, {
		name:    "editor",
		success: http.StatusCreated,
		stored:  "SELECT title FROM products WHERE brand = 'Typed'",
		request: func(n int) request {
			product := fmt.Sprintf(`{"title": "%d", "brand": "Typed", "variants": [{"price": "1"}]}`, n)
			return request{"POST", "/api/seller/products", product, owner}
		},
	}, {
		name:    "importer",
		success: http.StatusAccepted,
		stored:  "SELECT category FROM products WHERE category <> '' GROUP BY 1 HAVING count(*) = 40",
		request: func(n int) request {
			time.Sleep(300 * time.Millisecond) // a seller's imports run one at a time, and the test waits for them all
			file := "handle,title,category,price\n"
			for row := range 40 {
				file += fmt.Sprintf("import-%d-%d,Row,%[1]d,1\n", n, row)
			}
			return request{"POST", "/api/seller/products/bulk-import", file, owner}
		},
	}, {
		name:    "unpaid page",
		success: http.StatusSeeOther,
		request: func(int) request { return request{"GET", "/seller/analytics", "", unpaid} },
	}, {
		name:    "unpaid JSON",
		success: http.StatusForbidden,
		request: func(int) request { return request{"GET", "/api/seller/analytics", "", unpaid} },
	}}
}

// awaitProgress waits until every worker has succeeded again.
func (w *workload) awaitProgress() {
	w.t.Helper()
	wanted := map[*worker]int{}
	for _, r := range w.workers {
		wanted[r] = r.successes() + 2
	}
	for r := range wanted {
		shoptest.Eventually(w.t, "the "+r.name+" succeeds", func() bool { return r.successes() >= wanted[r] })
	}
}

// assertNothingLost ends the workload, and checks that the database has all that was acknowledged.
func (w *workload) assertNothingLost(c *cluster) {
	t := w.t
	d := w.market.Database
	w.stop()
	shoptest.Eventually(t, "the imports are done", func() bool {
		return dbtest.Value[int](t, d, "SELECT count(*) FROM imports WHERE status IN ('queued', 'running')") == 0
	})
	for _, r := range w.workers {
		if r.stored == "" {
			continue
		}
		stored := dbtest.Value[[]int](t, d, "SELECT array_agg(n::integer) FROM ("+r.stored+") found (n)")
		lost := slices.DeleteFunc(r.acknowledged, func(n int) bool { return slices.Contains(stored, n) })
		if len(lost) > 0 {
			t.Errorf("the %s's writes %v were acknowledged, and are not stored", r.name, lost)
		}
	}
	equal := func(what string, want int, query string) {
		t.Helper()
		shoptest.Equal(t, what, dbtest.Value[int](t, d, query), want)
	}
	equal("stock and units sold", startingStock,
		"SELECT stock + (SELECT sum(quantity) FROM order_lines) FROM variants WHERE sku = 'MUG'")
	equal("imports not applied in full", 0, "SELECT count(*) FROM imports WHERE status <> 'applied' OR created <> 40")
	equal("products that no import accounts for", 0,
		"SELECT count(*) - 40 * (SELECT count(*) FROM imports) FROM products WHERE category <> ''")
	equal("the number before the first order's", 1000, "SELECT max(number) - count(*) FROM orders")
	equal("orders without their mail", 0, `
		SELECT count(*) - (SELECT count(*) FROM mails WHERE recipient = 'jo@example.com')
		FROM orders WHERE token <> ''`)
	equal("tier changes without their audit row", 0, `
		SELECT count(*) - (SELECT count(*) FROM audit_log WHERE reason ~ '^\d+$')
		FROM tier_periods JOIN sellers ON id = seller_id WHERE slug = 'changing' AND kind <> 'free'`)
	c.run("", 0, "ok      counters", "doctor")
}

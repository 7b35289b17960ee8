package handlers_test

import (
	"crypto/sha256"
	"fmt"
	"log/slog"
	"net/http"
	"testing"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/shoptest"
)

func TestWorkThatRollsBackFreesItsIdempotencyKey(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Log = slog.New(slog.DiscardHandler) })
	shop := s.Shop("shop", "scale")
	once := s.WithKey(shop, access.Scopes...).WithHeader("Idempotency-Key", "one")
	// The first fails in the work, and the second when the reply is stored.
	for table, rule := range map[string]string{"variants": "false", "idempotent_requests": "status = 0"} {
		s.Exec(t, "ALTER TABLE "+table+" ADD CONSTRAINT broken CHECK ("+rule+")")
		once.Call(post, products, mug).Expect(http.StatusInternalServerError)
		s.Exec(t, "ALTER TABLE "+table+" DROP CONSTRAINT broken")
	}

	// A lost connection is what a crash looks like to the database.
	s.Create(shop, shoptest.Simple("Cup", 1))
	unlock := lockAsAnImport(s, shop)
	cutOff := make(chan int)
	go func() { cutOff <- once.Call(post, products, mug).Status }()
	shoptest.Eventually(t, "the request is cut off", func() bool {
		return dbtest.Value[bool](t, s.Database, `SELECT count(pg_terminate_backend(pid)) > 0 FROM pg_stat_activity
			WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '%SaveProducts%'`)
	})
	shoptest.Equal(t, "its status", <-cutOff, http.StatusServiceUnavailable)
	unlock()

	shoptest.Equal(t, "products so far", len(s.Products(shop)), 1)
	for _, replayed := range []string{"", "true"} {
		r := once.Call(post, products, mug).Expect(http.StatusCreated)
		shoptest.Equal(t, "replayed", r.Header.Get("Idempotent-Replayed"), replayed)
	}
	shoptest.Equal(t, "products", len(s.Products(shop)), 2)
	shoptest.Equal(t, "calls counted", s.Used(shop, access.APICalls), 2)
}

func TestOperatorsRetriesCountOnce(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	s.Shop("other", "scale")
	s.WithKey(shop, access.Scopes...).WithHeader("Idempotency-Key", "one").Call(post, products, mug)
	operator := s.WithOperatorToken().WithHeader("Idempotency-Key", "one")
	const views = `{"views": [{"sku": "MUG", "count": 12}]}`
	got := statuses(8, func() sitetest.Response { return operator.Call(post, "/api/admin/sellers/shop/views", views) })
	shoptest.Equal(t, "answers", fmt.Sprint(got), "map[200:8]")
	counted := func(v *sitetest.Visitor) { v.Get("/api/seller/analytics").Contains(`"views":12`).Omits(`"views":24`) }
	counted(s.SignIn(shop.Email))
	operator.Call(post, "/api/admin/sellers/shop/views", `{"views": []}`).Expect(http.StatusConflict)
	operator.Call(post, "/api/admin/sellers/other/views", views).Expect(http.StatusOK)
	counted(s.SignIn("other@example.com"))

	const orders = `{"orders": [{"external_id": "A", "lines": [{"sku": "MUG", "quantity": 1, "unit_price": "1"}]}]}`
	for range 2 {
		operator.WithHeader("Idempotency-Key", "two").Call(post, "/api/admin/sellers/shop/orders", orders).
			HasJSON(`{"created": 1, "skipped": 0}`)
	}
}

func TestIdempotencyKeysOfTheFirstReleaseStillCount(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	key := s.WithKey(shop, access.Scopes...)
	const batch, request = "/api/seller/variants/batch", `{"variants": [{"sku": "MUG"}]}`
	const reply = `{"updated":7,"unchanged":0,"unknown":[]}`
	fingerprint := sha256.Sum256([]byte(batch + "\n" + request))
	s.Exec(t, `INSERT INTO idempotent_requests (seller_id, key, fingerprint, status, body)
		VALUES ($1, 'answered', $2, 200, $3), ($1, 'cut off', '', 0, '')`, shop.SellerID, fingerprint[:], []byte(reply))
	key.WithHeader("Idempotency-Key", "answered").Call(post, batch, request).Expect(http.StatusOK).HasJSON(reply)
	key.WithHeader("Idempotency-Key", "cut off").Call(post, products, mug).Expect(http.StatusConflict)
}

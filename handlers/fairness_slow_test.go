//go:build slow

package handlers_test

import (
	"fmt"
	"testing"
	"time"

	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/shoptest"
)

func TestSlowWritersGetA503OnlyAfterTenSeconds(t *testing.T) {
	s := sitetest.New(t)
	shop := s.Shop("shop", "scale")
	s.Create(shop, shoptest.Simple("Cup", 100))
	key := s.WithKey(shop, access.Scopes...)
	defer lockAsAnImport(s, shop)()
	got := statuses(40, func() sitetest.Response {
		start := time.Now()
		r := key.Call(post, products, mug)
		if took := time.Since(start); took < 10*time.Second || r.Header.Get("Retry-After") == "" {
			t.Errorf("answered after %s, with Retry-After %q", took, r.Header.Get("Retry-After"))
		}
		return r
	})
	shoptest.Equal(t, "answers", fmt.Sprint(got), "map[503:40]")
	shoptest.Equal(t, "calls counted", s.Used(shop, access.APICalls), 0)
}

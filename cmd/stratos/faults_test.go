package main

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/shoptest"
)

func TestKillsDuringImportsOrdersAndTierChangesLoseNothing(t *testing.T) {
	onEachCluster(t, func(_ *testing.T, c *cluster) {
		const noReply = 0
		trade := startTrade(c, c.serve(), noReply)
		for range 3 {
			trade.goesOn()
			trade.server.Load().kill()
			trade.server.Store(c.serve())
		}
		trade.goesOn()
		trade.lostNothing(c)
	})
}

func TestPostgreSQLRestartedUnderLoadLosesNothingAndGrantsNothing(t *testing.T) {
	onEachCluster(t, func(t *testing.T, c *cluster) {
		server := c.serve()
		trade := startTrade(c, server, http.StatusServiceUnavailable)
		owner := server.cookie("shop@example.com")
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGQUIT} {
			trade.goesOn()
			c.halt(signal)
			says(t, server.answers(503, request{"GET", "/seller/analytics", "", owner}), "<html", "cannot reach its database")
			says(t, server.answers(503, request{"GET", "/api/seller/products", "", owner}), `"code":"unavailable"`)
			server.answers(503, request{method: "GET", path: "/readyz"})
			server.answers(200, request{method: "GET", path: "/healthz"})
			c.boot()
		}
		trade.goesOn()
		trade.lostNothing(c)
		server.stop()
	})
}

func TestTwoProcessesMigrateOnceAndAgreeAtOnce(t *testing.T) {
	onEachCluster(t, func(t *testing.T, c *cluster) {
		both := []*process{c.start(), c.start()}
		a, b := both[0].ready(), both[1].ready()
		m := c.market()
		shoptest.Equal(t, "migrations applied twice", dbtest.Value[int](t, m.Database, "SELECT count(*) - count(DISTINCT version_id) FROM goose_db_version"), 0)
		shop := m.Shop("shop", "scale")
		issued, err := apikey.Create(t.Context(), shop, apikey.Spec{Name: "Sync", Scopes: access.Scopes})
		shoptest.Check(t, err)
		owner, key := a.cookie(shop.Email), bearer(string(issued.Secret))
		agree := func(status int, header []string) {
			t.Helper()
			for _, p := range both {
				p.answers(status, request{"GET", "/api/seller/analytics", "", header})
			}
		}
		agree(200, owner)
		agree(200, key)
		c.run("", 0, "Basic", "tier", "set", "shop", "basic")
		agree(403, owner)
		agree(403, key)

		m.Limit("basic", access.Products, 5)
		var created atomic.Int32
		var racing sync.WaitGroup
		for n := range 20 {
			racing.Go(func() {
				status, body := both[n%2].send(request{"POST", "/api/seller/products", fmt.Sprintf(`{"title": "%d", "variants": [{"price": "1"}]}`, n), owner})
				if status == http.StatusCreated {
					created.Add(1)
				} else if !strings.Contains(body, "quota_exceeded") {
					t.Errorf("got %d: %s", status, body)
				}
			})
		}
		racing.Wait()
		shoptest.Equal(t, "products created", created.Load(), 5)

		c.run("", 0, "Scale", "tier", "set", "shop", "scale")
		agree(200, key)
		id := regexp.MustCompile(`"id":"(.*?)"`).FindStringSubmatch(a.answers(200, request{"GET", "/api/seller/api-keys", "", owner}))[1]
		b.answers(204, request{"DELETE", "/api/seller/api-keys/" + id, "", owner})
		agree(401, key)
		b.answers(303, request{"POST", "/logout", "", owner})
		agree(401, owner)
		owner = b.cookie(shop.Email)
		agree(200, owner)
		c.run("", 0, "signed out everywhere", "admin", "sign-out", shop.Email)
		agree(401, owner)
		c.run("", 0, "ok      counters", "doctor")
	})
}

func TestPrivatePostgreSQLIsStartedAgainAfterACrash(t *testing.T) {
	t.Parallel()
	stratos, dir := private(t)
	server := stratos.serve()
	server.post("/signup", "shop_name=Corner+Shop&email=corner@example.com&password="+shoptest.Password)
	signalPostgres(t, dir, syscall.SIGKILL)
	shoptest.Eventually(t, "the crash is noticed, and Stratos is ready again", func() bool {
		status, _ := server.send(request{method: "GET", path: "/readyz"})
		return strings.Contains(server.log.String(), "has crashed") && status == http.StatusOK
	})
	shoptest.Eventually(t, "the shop is there", func() bool {
		response, err := server.client.Get(server.url + "/api/seller/entitlements")
		shoptest.Check(t, err)
		defer response.Body.Close()
		return response.StatusCode == http.StatusOK
	})
}

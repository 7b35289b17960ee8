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
	t.Parallel()
	killsLoseNothing(t, newCluster(t))
}

func killsLoseNothing(_ *testing.T, c *cluster) {
	const noReply = 0
	workload := startWorkload(c, c.serve(), noReply)
	for range 3 {
		workload.awaitProgress()
		workload.server.Load().kill()
		workload.server.Store(c.serve())
	}
	workload.awaitProgress()
	workload.assertNothingLost(c)
}

func TestPostgreSQLRestartedUnderLoadLosesNothingAndGrantsNothing(t *testing.T) {
	t.Parallel()
	restartsLoseNothing(t, newCluster(t))
}

func restartsLoseNothing(t *testing.T, c *cluster) {
	server := c.serve()
	workload := startWorkload(c, server, http.StatusServiceUnavailable)
	owner := server.cookie("shop@example.com")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGQUIT} {
		workload.awaitProgress()
		c.stopPostgres(signal)
		page := server.expect(503, request{"GET", "/seller/analytics", "", owner})
		assertContains(t, page, "<html", "cannot reach its database")
		reply := server.expect(503, request{"GET", "/api/seller/products", "", owner})
		assertContains(t, reply, `"code":"unavailable"`)
		server.expect(503, request{method: "GET", path: "/readyz"})
		server.expect(200, request{method: "GET", path: "/healthz"})
		c.startPostgres()
	}
	workload.awaitProgress()
	workload.assertNothingLost(c)
	server.stop()
}

func TestTwoProcessesMigrateOnceAndAgreeAtOnce(t *testing.T) {
	t.Parallel()
	twoProcessesAgree(t, newCluster(t))
}

func twoProcessesAgree(t *testing.T, c *cluster) {
	both := []*process{c.start(), c.start()}
	a, b := both[0].ready(), both[1].ready()
	m := c.market()
	const repeated = "SELECT count(*) - count(DISTINCT version_id) FROM goose_db_version"
	shoptest.Equal(t, "migrations applied twice", dbtest.Value[int](t, m.Database, repeated), 0)
	shop := m.Shop("shop", "scale")
	issued, err := apikey.Create(t.Context(), shop, apikey.Spec{Name: "Sync", Scopes: access.Scopes})
	shoptest.Check(t, err)
	owner := a.cookie(shop.Email)
	key := bearer(string(issued.Secret))
	agree := func(status int, header []string) {
		t.Helper()
		for _, p := range both {
			p.expect(status, request{"GET", "/api/seller/analytics", "", header})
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
			product := fmt.Sprintf(`{"title": "%d", "variants": [{"price": "1"}]}`, n)
			status, body := both[n%2].send(request{"POST", "/api/seller/products", product, owner})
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
	keys := a.expect(200, request{"GET", "/api/seller/api-keys", "", owner})
	id := regexp.MustCompile(`"id":"(.*?)"`).FindStringSubmatch(keys)[1]
	b.expect(204, request{"DELETE", "/api/seller/api-keys/" + id, "", owner})
	agree(401, key)
	b.expect(303, request{"POST", "/logout", "", owner})
	agree(401, owner)
	owner = b.cookie(shop.Email)
	agree(200, owner)
	c.run("", 0, "signed out everywhere", "admin", "sign-out", shop.Email)
	agree(401, owner)
	c.run("", 0, "ok      counters", "doctor")
}

func TestPrivatePostgreSQLIsStartedAgainAfterACrash(t *testing.T) {
	t.Parallel()
	stratos, dir := withPrivateDatabase(t)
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

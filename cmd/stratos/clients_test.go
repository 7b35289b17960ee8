package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/apikey/operator"
	"stratos/internal/shoptest"
)

// slowClient sends and reads only when the test says so.
type slowClient struct {
	t *testing.T
	net.Conn
	replies *bufio.Reader
	rest    string // of the body
}

// begin sends half of a request's body, once the handler has asked for it.
func (p *process) begin(r request) *slowClient {
	p.t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(p.url, "http://"))
	shoptest.Check(p.t, err)
	p.t.Cleanup(func() { _ = conn.Close() })
	c := &slowClient{p.t, conn, bufio.NewReader(conn), r.body[len(r.body)/2:]}
	fmt.Fprintf(c, "%s %s HTTP/1.1\r\nHost: stratos\r\nContent-Length: %d\r\nExpect: 100-continue\r\n",
		r.method, r.path, len(r.body))
	for i := 0; i < len(r.header); i += 2 {
		fmt.Fprintf(c, "%s: %s\r\n", r.header[i], r.header[i+1])
	}
	fmt.Fprint(c, "\r\n")
	if r.body != "" {
		c.reply(http.StatusContinue)
		fmt.Fprint(c, r.body[:len(r.body)/2])
	}
	return c
}

func (c *slowClient) finish() *slowClient {
	fmt.Fprint(c, c.rest)
	return c
}

// reply reads the head, and gives the body unread.
func (c *slowClient) reply(status int) io.Reader {
	c.t.Helper()
	//nolint:bodyclose // closing would read it; the connection is closed instead
	response, err := http.ReadResponse(c.replies, nil)
	shoptest.Check(c.t, err)
	shoptest.Equal(c.t, "status", response.StatusCode, status)
	return response.Body
}

func TestStalledAndVanishedClientsKeepNoTransactionOpen(t *testing.T) {
	t.Parallel()
	slowClientsKeepNoTransaction(t, newCluster(t))
}

func slowClientsKeepNoTransaction(t *testing.T, c *cluster) {
	server := c.serve()
	m := c.market()
	shop := m.Shop("shop", "scale")
	m.Create(shop, shoptest.Stocked("MUG", 5))
	const large = 400 // as a file, they are more than the sockets between can buffer
	m.Exec(t, `WITH added AS (
			INSERT INTO products (seller_id, id, handle, title, description, variant_count, min_price, max_price)
			SELECT $1, gen_random_uuid(), n, 'Large', repeat('words ', 10000), 1, 1, 1
			FROM generate_series(1, $2) n RETURNING id)
		INSERT INTO variants (seller_id, product_id, id, position, price) SELECT $1, id, id, 0, 1 FROM added`,
		shop.SellerID, large)
	owner := server.cookie(shop.Email)
	backends := func(doing string) int {
		return dbtest.Value[int](t, m.Database,
			"SELECT count(*) FROM pg_stat_activity WHERE usename = current_user AND pid <> pg_backend_pid() AND "+doing)
	}

	upload := server.begin(request{"POST", "/api/seller/products/bulk-import", "title,price\nBowl,3\nPlate,4\n", owner})
	const cup = `{"title": "Cup", "variants": [{"price": "2"}]}`
	withKey := append([]string{"Idempotency-Key", "cup"}, owner...)
	edit := server.begin(request{"POST", "/api/seller/products", cup, withKey})
	download := server.begin(request{"GET", "/api/seller/products/bulk-export", "", owner}).reply(http.StatusOK)
	shoptest.Eventually(t, "no transaction is open", func() bool { return backends("xact_start IS NOT NULL") == 0 })
	if strings.Contains(server.log.String(), "/api/seller/products") {
		t.Fatal("one of the slow requests has ended, so the test shows nothing")
	}
	file, err := io.ReadAll(download)
	shoptest.Check(t, err)
	shoptest.Equal(t, "products in the file", strings.Count(string(file), ",Large,"), large)
	upload.finish().reply(http.StatusAccepted)
	edit.finish().reply(http.StatusCreated)

	// Sending orders waits for a lock without limit, so only its client's going can end it.
	token, err := operator.Create(t.Context(), m.Admin, "Storefront")
	shoptest.Check(t, err)
	blocker := m.Connect(t)
	_, err = blocker.Exec(t.Context(), "BEGIN; SELECT lock_orders('"+shop.SellerID.String()+"')")
	shoptest.Check(t, err)
	const sale = `{"orders": [{"external_id": "1", "lines": [{"sku": "MUG", "quantity": 2, "unit_price": "10"}]}]}`
	vanishing := server.begin(request{"POST", "/api/admin/sellers/shop/orders", sale, bearer(string(token))}).finish()
	shoptest.Eventually(t, "it waits", func() bool { return backends("wait_event = 'advisory'") == 1 })
	shoptest.Check(t, vanishing.Close())
	shoptest.Eventually(t, "its transaction has ended", func() bool { return backends("wait_event = 'advisory'") == 0 })
	shoptest.Check(t, blocker.Close(t.Context()))
	shoptest.Equal(t, "stock", dbtest.Value[int](t, m.Database, "SELECT stock FROM variants WHERE sku = 'MUG'"), 5)
	c.run("", 0, "ok      counters", "doctor")
}

func TestSIGTERMAnswersWhatIsUnderWayAndStopsPostgreSQL(t *testing.T) {
	t.Parallel()
	stratos, dir := withPrivateDatabase(t)
	server := stratos.serve()
	server.post("/signup", "shop_name=Shop&email=shop@example.com&password="+shoptest.Password)
	owner := server.cookie("shop@example.com")
	const mug = `{"title": "Last mug", "variants": [{"price": "2"}]}`
	underWay := server.begin(request{"POST", "/api/seller/products", mug, owner})
	shoptest.Check(t, server.cmd.Process.Signal(syscall.SIGTERM))
	shoptest.Eventually(t, "new requests are turned away", func() bool {
		status, _ := server.send(request{method: "GET", path: "/healthz"})
		return status == 0
	})
	underWay.finish().reply(http.StatusCreated)
	server.wait()
	if _, err := os.Stat(pidFile(dir)); err == nil {
		t.Error("PostgreSQL is still running")
	}
	assertContains(t, stratos.serve().expect(200, request{"GET", "/api/seller/products", "", owner}), "Last mug")
	stratos.run("", 0, "ok      counters", "doctor")
}

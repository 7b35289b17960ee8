package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"stratos/db/dbtest"
	"stratos/db/local"
	"stratos/internal/shoptest"
)

// cluster is a PostgreSQL that one test may crash. To Stratos it is someone else's server.
type cluster struct {
	installation
	dir    string
	direct string // its address, past any pooler
}

// newCluster has Stratos connect directly. The slow tests put PgBouncer between.
func newCluster(t *testing.T) *cluster {
	_, dir := withPrivateDatabase(t)
	c := &cluster{installation: installation{t: t}, dir: dir}
	c.startPostgres()
	c.connectTo(c.direct)
	const rights = "SELECT rolcreaterole AND NOT rolsuper FROM pg_roles WHERE rolname = current_user"
	restricted := dbtest.Value[bool](t, dbtest.Open(t, c.direct), rights)
	shoptest.Equal(t, "the owner may create roles, and is no superuser", restricted, true)
	return c
}

func (c *cluster) connectTo(address string) {
	c.settings = []string{"DATABASE_URL=" + address, "STRATOS_TRUSTED_PROXIES=127.0.0.1/32", "STRATOS_API_RATE=100000"}
}

func (c *cluster) startPostgres() {
	server, err := local.Start(c.t.Context(), local.Options{Dir: c.dir, Disposable: true})
	shoptest.Check(c.t, err)
	c.t.Cleanup(func() { shoptest.Check(c.t, server.Close()) })
	c.direct = server.URL(local.Owner)
}

func (c *cluster) market() *shoptest.Market { return shoptest.On(c.t, dbtest.Open(c.t, c.direct)) }

func pidFile(dir string) string { return filepath.Join(dir, "postgres", "data", "postmaster.pid") }

func signalPostgres(t *testing.T, dir string, signal syscall.Signal) {
	t.Helper()
	contents, err := os.ReadFile(pidFile(dir))
	shoptest.Check(t, err)
	pid, err := strconv.Atoi(strings.Fields(string(contents))[0])
	shoptest.Check(t, err)
	shoptest.Check(t, syscall.Kill(pid, signal))
}

// stopPostgres stops PostgreSQL: cleanly with SIGINT, and with SIGQUIT as a crash would.
func (c *cluster) stopPostgres(signal syscall.Signal) {
	signalPostgres(c.t, c.dir, signal)
	shoptest.Eventually(c.t, "PostgreSQL has stopped", func() bool {
		_, err := os.Stat(pidFile(c.dir))
		return err != nil
	})
}

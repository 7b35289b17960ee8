package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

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

// onEachCluster runs a test with Stratos connected directly, and again through PgBouncer.
func onEachCluster(t *testing.T, test func(*testing.T, *cluster)) {
	t.Parallel()
	for _, way := range []string{"direct", "pgbouncer"} {
		t.Run(way, func(t *testing.T) {
			_, dir := private(t)
			c := &cluster{installation: installation{t: t}, dir: dir}
			c.boot()
			address := c.direct
			if way == "pgbouncer" {
				address = c.bounce()
			}
			c.settings = []string{"DATABASE_URL=" + address, "STRATOS_TRUSTED_PROXIES=127.0.0.1/32", "STRATOS_API_RATE=100000"}
			const rights = "SELECT rolcreaterole AND NOT rolsuper FROM pg_roles WHERE rolname = current_user"
			shoptest.Equal(t, "the owner may create roles, and is no superuser", dbtest.Value[bool](t, dbtest.Open(t, c.direct), rights), true)
			test(t, c)
		})
	}
}

func (c *cluster) boot() {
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

// halt stops PostgreSQL: in good order with SIGINT, and with SIGQUIT as a crash would.
func (c *cluster) halt(signal syscall.Signal) {
	signalPostgres(c.t, c.dir, signal)
	shoptest.Eventually(c.t, "PostgreSQL has stopped", func() bool {
		_, err := os.Stat(pidFile(c.dir))
		return err != nil
	})
}

// bounce starts PgBouncer in transaction mode, on a socket beside PostgreSQL's.
// It hands out its connections in turn, so that state left on one would show.
func (c *cluster) bounce() (address string) {
	t, home := c.t, filepath.Join(c.dir, "postgres")
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program = "/usr/sbin/pgbouncer"
	}
	settings := filepath.Join(home, "pgbouncer.ini")
	shoptest.Check(t, os.WriteFile(settings, fmt.Appendf(nil, `[databases]
stratos = host=%[1]s user=stratos
[pgbouncer]
unix_socket_dir = %[1]s
listen_port = 6432
auth_type = any
pool_mode = transaction
default_pool_size = 10
server_round_robin = 1
server_login_retry = 1
query_wait_timeout = 20
`, home), 0o644))
	cmd := exec.Command(program, "--quiet", settings)
	if info, err := os.Stat(home); err == nil && os.Geteuid() == 0 {
		owner, _ := info.Sys().(*syscall.Stat_t)
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}}
	}
	cmd.Stderr = t.Output()
	shoptest.Check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait() // it reports the signal
	})
	address = strings.Replace(c.direct, "port=5432", "port=6432", 1)
	shoptest.Eventually(t, "PgBouncer answers", func() bool {
		conn, err := pgx.Connect(t.Context(), address)
		return err == nil && conn.Close(t.Context()) == nil
	})
	return address
}

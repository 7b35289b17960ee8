//go:build slow

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"stratos/internal/shoptest"
)

func TestSlowFaultsBehindPgBouncer(t *testing.T) {
	for name, test := range map[string]func(*testing.T, *cluster){
		"kills":         killsLoseNothing,
		"restarts":      restartsLoseNothing,
		"two processes": twoProcessesAgree,
		"backup":        backupUnderLoadRestores,
		"slow clients":  slowClientsKeepNoTransaction,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := newCluster(t)
			c.usePgBouncer()
			test(t, c)
		})
	}
}

// usePgBouncer starts PgBouncer in transaction mode, on a socket beside PostgreSQL's.
// It hands out its connections in turn, so that state left on one would show.
func (c *cluster) usePgBouncer() {
	t := c.t
	home := filepath.Join(c.dir, "postgres")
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
	address := strings.Replace(c.direct, "port=5432", "port=6432", 1)
	shoptest.Eventually(t, "PgBouncer answers", func() bool {
		conn, err := pgx.Connect(t.Context(), address)
		return err == nil && conn.Close(t.Context()) == nil
	})
	c.connectTo(address)
}

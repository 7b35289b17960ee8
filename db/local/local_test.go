package local

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// dataDir is not under t.TempDir, which the server's user could not enter.
func dataDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "stratos-test-") //nolint:usetesting // see above
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	check(t, os.Chmod(dir, 0o755))
	return dir
}

func start(t *testing.T, dir string) *Server {
	t.Helper()
	s, err := Start(t.Context(), Options{Dir: dir})
	check(t, err)
	t.Cleanup(func() { _ = s.cluster.stop() })
	return s
}

func query(t *testing.T, s *Server, sql string) (answer string) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), s.URL(Owner))
	check(t, err)
	defer conn.Close(t.Context())
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	check(t, err)
	return string(results[len(results)-1].Rows[0][0])
}

func TestClusterIsPrivateDurableAndStoppedByItsLastUser(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(dataDir(t), "a name with spaces, "+strings.Repeat("x", 100))
	first, second := start(t, dir), start(t, dir)
	t.Cleanup(func() { _ = os.RemoveAll(first.cluster.sockets) })
	const settings = `SELECT concat_ws('|',
		current_setting('listen_addresses'), current_setting('fsync'), current_setting('is_superuser'))`
	if got := query(t, first, settings); got != "|on|off" {
		t.Errorf("addresses, fsync and superuser are %q", got)
	}
	check(t, first.Close())
	if got := query(t, second, "SELECT 'still up'"); got != "still up" {
		t.Errorf("got %q", got)
	}
	check(t, second.Close())
	if pid := second.cluster.pid(); pid != 0 {
		t.Errorf("the server is still running as process %d", pid)
	}
}

func TestCommittedDataSurvivesKillingTheServer(t *testing.T) {
	t.Parallel()
	dir := dataDir(t)
	crashed := start(t, dir)
	query(t, crashed, "CREATE TABLE kept AS SELECT 'safe' AS word; SELECT 1")
	check(t, syscall.Kill(crashed.cluster.pid(), syscall.SIGKILL))
	check(t, crashed.inUse.Close())

	restarted := start(t, dir)
	if got := query(t, restarted, "SELECT word FROM kept"); got != "safe" {
		t.Errorf("got %q", got)
	}
	check(t, restarted.Close())
}

func TestClusterOfAnotherMajorVersionIsNamedAndLeftAlone(t *testing.T) {
	t.Parallel()
	dir := dataDir(t)
	c, err := locate(Options{Dir: dir})
	check(t, err)
	check(t, os.Mkdir(c.data, 0o700))
	marker := filepath.Join(c.data, "PG_VERSION")
	check(t, os.WriteFile(marker, []byte("11\n"), 0o600))

	_, err = Start(t.Context(), Options{Dir: dir})
	if err == nil || !strings.Contains(err.Error(), "is from PostgreSQL 11, but the programs here are PostgreSQL ") {
		t.Errorf("got %v", err)
	}
	_, err = os.Stat(marker)
	check(t, err)
}

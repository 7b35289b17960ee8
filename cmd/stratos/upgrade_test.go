package main

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/db/local"
	"stratos/internal/shoptest"
)

func dataVersion(t *testing.T, data string) string {
	t.Helper()
	version, err := os.ReadFile(filepath.Join(data, "PG_VERSION"))
	shoptest.Check(t, err)
	return strings.TrimSpace(string(version))
}

// It needs two major versions: the machine's own, and the newer one that "make test-postgres" puts on PATH.
func TestUpgradeMovesThePrivateServerToANewerMajor(t *testing.T) {
	t.Parallel()
	stratos, dir := withPrivateDatabase(t)
	data := filepath.Join(dir, "postgres", "data")
	before := installation{t, []string{"STRATOS_DATA_DIR=" + dir, "PATH=" + withoutNewestPostgres()}}
	before.run("", 0, "Restored", "restore", "../../db/testdata/first-release.backup")
	before.run("", 0, "no newer version is installed", "upgrade-postgres")
	oldMajor := dataVersion(t, data)
	if oldMajor == strconv.Itoa(local.NewestMajor(t.Context())) {
		t.Skip("only one major version of PostgreSQL is at hand")
	}

	server, err := local.Start(t.Context(), local.Options{Dir: dir})
	shoptest.Check(t, err)
	t.Run("while in use", func(t *testing.T) {
		dbtest.Open(t, server.URL(local.Owner)).Exec(t, "CREATE TABLE notes (); CREATE SCHEMA own CREATE TABLE sums ()")
		installation{t, stratos.settings}.run("", 1, "another Stratos process", "upgrade-postgres")
	})
	shoptest.Check(t, server.Close())
	stratos.run("", 1, "would stay behind (own.sums, public.notes)", "upgrade-postgres")
	shoptest.Equal(t, "version after a refusal", dataVersion(t, data), oldMajor)

	stratos.run("", 0, "from PostgreSQL "+oldMajor+" to ", "upgrade-postgres", "--force")
	shoptest.Equal(t, "version", dataVersion(t, data), strconv.Itoa(local.NewestMajor(t.Context())))
	kept, err := filepath.Glob(data + "?*")
	shoptest.Check(t, err)
	shoptest.Equal(t, "other clusters", len(kept), 1)
	shoptest.Equal(t, "version of the old data", dataVersion(t, kept[0]), oldMajor)
	stratos.run("", 0, "no newer version is installed", "upgrade-postgres")
	stratos.run("", 0, "ok      counters", "doctor")
	moved := stratos.serve()
	orders := request{"GET", "/api/seller/orders", "", moved.cookie("shop@example.com")}
	assertContains(t, moved.expect(200, orders), "jo@example.com")
}

// withoutNewestPostgres is PATH without the directory that "make test-postgres" adds.
func withoutNewestPostgres() string {
	dirs := filepath.SplitList(os.Getenv("PATH"))
	dirs = slices.DeleteFunc(dirs, func(dir string) bool { return strings.Contains(dir, "@embedded-postgres") })
	return strings.Join(dirs, string(filepath.ListSeparator))
}

func TestUpgradeLeavesSomeoneElsesServerAlone(t *testing.T) {
	t.Parallel()
	onDatabase(t, dbtest.Empty(t)).run("", 1, "only the private server", "upgrade-postgres")
}

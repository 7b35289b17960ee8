package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/shoptest"
)

func TestBackupTakenUnderLoadMovesToAnotherServer(t *testing.T) {
	t.Parallel()
	backupUnderLoadRestores(t, newCluster(t))
}

func backupUnderLoadRestores(t *testing.T, c *cluster) {
	file := filepath.Join(t.TempDir(), "stratos.backup")
	c.run("", 1, "has no Stratos data", "backup", file)
	c.run("", 1, "run stratos migrate", "doctor")
	server := c.serve()
	workload := startWorkload(c, server)
	owner := server.cookie("shop@example.com")
	workload.awaitProgress()
	c.run("", 0, "Backed up", "backup", file)
	workload.stop()
	c.run("", 1, "--force", "backup", file)
	c.run("", 1, "already has accounts", "restore", file)
	left, err := os.ReadDir(filepath.Dir(file))
	shoptest.Check(t, err)
	shoptest.Equal(t, "files left", len(left), 1)
	info, err := os.Stat(file)
	shoptest.Check(t, err)
	shoptest.Equal(t, "mode", info.Mode(), fs.FileMode(0o600))

	elsewhere := onDatabase(t, dbtest.Empty(t))
	elsewhere.run("", 1, "not a Stratos backup", "restore", "backup_test.go")
	elsewhere.run("", 0, "Restored", "restore", file)
	elsewhere.run("", 0, "ok      counters", "doctor")
	restored := elsewhere.serve()
	assertContains(t, restored.expect(200, request{"GET", "/api/seller/orders", "", owner}), "jo@example.com")
	const newKey = `{"name": "After", "scopes": ["orders:read"]}`
	restored.expect(201, request{"POST", "/api/seller/api-keys", newKey, owner})
}

func TestDatabaseThatCannotBeReachedIsNamedWithoutItsPassword(t *testing.T) {
	t.Parallel()
	for address, cause := range map[string]string{
		"postgres://stratos:hunter2@127.0.0.1:1/stratos":  "cannot reach the database",
		"postgres://stratos:hunter2/@127.0.0.1:1/stratos": "address is not valid",
	} {
		stratos := onDatabase(t, address)
		stratos.run("", 1, "FAILED  connection", "doctor")
		out, _ := stratos.command("serve").CombinedOutput()
		assertContains(t, string(out), cause)
		if strings.Contains(string(out), "hunter2") {
			t.Errorf("the password is in: %s", out)
		}
	}
}

func TestMistypedDataDirectoryIsNotTakenForANewOne(t *testing.T) {
	t.Parallel()
	stratos, dir := withPrivateDatabase(t)
	for _, command := range [][]string{
		{"doctor"},
		{"backup", filepath.Join(t.TempDir(), "copy")},
		{"tier", "set", "shop", "scale"},
		{"admin", "tokens"},
	} {
		stratos.run("", 1, "there is no database in", command...)
	}
	if _, err := os.Stat(filepath.Join(dir, "postgres")); err == nil {
		t.Error("a cluster was made")
	}
}

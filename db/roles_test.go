package db_test

import (
	"os"
	"regexp"
	"testing"

	"stratos/db/dbtest"
	"stratos/db/local"
	"stratos/internal/shoptest"
)

// ownServer is a private server for one test, which may be its superuser.
func ownServer(t *testing.T) *local.Server {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "stratos-test-") //nolint:usetesting // the server's user cannot enter t.TempDir
	shoptest.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	server, err := local.Start(t.Context(), local.Options{Dir: dir, Disposable: true})
	shoptest.Check(t, err)
	t.Cleanup(func() { shoptest.Check(t, server.Close()) })
	return server
}

func TestAdviceOnRolesWorksWhenItIsFollowed(t *testing.T) {
	t.Parallel()
	server := ownServer(t)
	superuser := dbtest.Open(t, asUser(t, server.URL("postgres"), "postgres"))
	createRoleIsEnough := dbtest.Value[bool](t, superuser, "SELECT current_setting('server_version_num')::int < 160000")
	statements := regexp.MustCompile(`(?m)^ +(.+;)$`)

	// The first user finds no roles, and the others find those that were made for the first.
	for _, user := range []struct {
		name, rights string
		needsAdvice  bool
	}{
		{"first", "NOCREATEROLE", true},
		{"Second-user", "NOCREATEROLE", true},
		{"third", "CREATEROLE", !createRoleIsEnough},
	} {
		quoted := `"` + user.name + `"`
		superuser.Exec(t, "CREATE ROLE "+quoted+" LOGIN "+user.rights)
		superuser.Exec(t, "CREATE DATABASE "+quoted+" OWNER "+quoted)
		d := dbtest.Open(t, asUser(t, server.URL(user.name), user.name))
		_, err := d.Migrate(t.Context())
		shoptest.Equal(t, user.name+" needs advice", err != nil, user.needsAdvice)
		if err != nil {
			t.Log(err)
			for _, statement := range statements.FindAllString(err.Error(), -1) {
				superuser.Exec(t, statement)
			}
			_, err = d.Migrate(t.Context())
			shoptest.Check(t, err)
		}
		shoptest.Equal(t, "the doctor's findings", diagnose(t, d), "")
	}
}

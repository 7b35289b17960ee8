// Package dbtest gives each test a migrated database of its own, on a private
// PostgreSQL or on the server that DATABASE_URL names.
package dbtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"stratos/db"
)

// shared is the server of this package's tests.
var shared *server

// Main is the body of a TestMain.
func Main(m *testing.M) {
	code, err := run(context.Background(), m)
	if err != nil {
		fmt.Fprintln(os.Stderr, "dbtest:", err)
		code = 1
	}
	os.Exit(code)
}

func run(ctx context.Context, m *testing.M) (code int, err error) {
	runTests := func(s *server) {
		shared = s
		code = m.Run()
	}
	if address := os.Getenv("DATABASE_URL"); address != "" {
		err = withExternalServer(ctx, address, runTests)
	} else {
		err = withPrivateServer(ctx, runTests)
	}
	return code, err
}

// Database is one test's database.
type Database struct {
	*db.DB
	URL   string
	owner *pgxpool.Pool // for Exec and Value, since a new connection costs far more than their queries
}

// New clones the template, and drops the clone when the test ends.
func New(t testing.TB) *Database {
	t.Helper()
	return Open(t, create(t, shared.template))
}

// Open connects to a database until the test ends.
func Open(t testing.TB, address string) *Database {
	t.Helper()
	d, err := db.Open(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.Close)
	owner, err := newPool(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(owner.Close)
	return &Database{DB: d, URL: address, owner: owner}
}

// Empty is the address of a database that has not been migrated.
func Empty(t testing.TB) string { return create(t, "template0") }

func create(t testing.TB, template string) string {
	t.Helper()
	name := newName()
	if err := shared.clone(t.Context(), name, template); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := shared.drop(context.Background(), name); err != nil {
			t.Error(err)
		}
	})
	return shared.urlOf(name)
}

// Connect opens a plain connection as the owner, to whom no policy applies.
func (d *Database) Connect(t testing.TB) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), d.URL)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// Exec runs SQL as the owner, to set up what no operation can. Settings that it changes do not last.
func (d *Database) Exec(t testing.TB, sql string, args ...any) {
	t.Helper()
	err := d.owner.AcquireFunc(t.Context(), func(conn *pgxpool.Conn) error {
		_, err := conn.Exec(t.Context(), sql, args...)
		_, resetErr := conn.Exec(t.Context(), "RESET ALL; RESET ROLE")
		return errors.Join(err, resetErr)
	})
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}

// Value runs a query for one value as the owner.
func Value[T any](t testing.TB, d *Database, sql string, args ...any) (value T) {
	t.Helper()
	if err := d.owner.QueryRow(t.Context(), sql, args...).Scan(&value); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return value
}

// newPool keeps working when a test changes the schema or restarts the server.
func newPool(ctx context.Context, address string) (*pgxpool.Pool, error) {
	config, err := pgxpool.ParseConfig(address)
	if err != nil {
		return nil, err
	}
	config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeDescribeExec
	config.ShouldPing = func(context.Context, pgxpool.ShouldPingParams) bool { return true }
	return pgxpool.NewWithConfig(ctx, config)
}

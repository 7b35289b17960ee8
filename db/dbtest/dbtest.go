// Package dbtest gives each test a migrated database of its own, on a private
// PostgreSQL or on the server that DATABASE_URL names.
package dbtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"stratos/db"
	"stratos/db/local"
)

var (
	serverURL string
	template  string
	cloning   sync.Mutex // a template can be copied by one session at a time
)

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
	if serverURL = os.Getenv("DATABASE_URL"); serverURL == "" {
		dir, err := os.MkdirTemp("/tmp", "stratos-test-")
		if err != nil {
			return 0, err
		}
		defer os.RemoveAll(dir)
		server, err := local.Start(ctx, local.Options{Dir: dir, Disposable: true})
		if err != nil {
			return 0, err
		}
		defer server.Close()
		serverURL = server.URL(local.Owner)
	}
	template = newName()
	if err := onServer(ctx, "CREATE DATABASE "+template); err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, onServer(ctx, "DROP DATABASE "+template)) }()
	d, err := db.Open(ctx, urlOf(template))
	if err != nil {
		return 0, err
	}
	_, err = d.Migrate(ctx)
	d.Close()
	if err != nil {
		return 0, err
	}
	return m.Run(), nil
}

// Database is one test's database.
type Database struct {
	*db.DB
	URL string
}

// New clones the template, and drops the clone when the test ends.
func New(t testing.TB) *Database {
	t.Helper()
	return Open(t, create(t, template))
}

// Open connects to a database until the test ends.
func Open(t testing.TB, address string) *Database {
	t.Helper()
	d, err := db.Open(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(d.Close)
	return &Database{DB: d, URL: address}
}

// Empty is the address of a database that has not been migrated.
func Empty(t testing.TB) string { return create(t, "template0") }

func create(t testing.TB, from string) string {
	t.Helper()
	name := newName()
	cloning.Lock()
	defer cloning.Unlock()
	if err := onServer(t.Context(), "CREATE DATABASE "+name+" TEMPLATE "+from); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		// Without FORCE, which may not end an autovacuum worker, this waits
		// for the connections that are closing.
		if err := onServer(context.Background(), "DROP DATABASE "+name); err != nil {
			t.Error(err)
		}
	})
	return urlOf(name)
}

// Connect opens a plain connection as the owner, whom no policy binds.
func (d *Database) Connect(t testing.TB) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), d.URL)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// Exec runs SQL as the owner, to set a scene that no operation can.
func (d *Database) Exec(t testing.TB, sql string, args ...any) {
	t.Helper()
	conn := d.Connect(t)
	defer conn.Close(t.Context())
	if _, err := conn.Exec(t.Context(), sql, args...); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}

// Value runs a query for one value as the owner.
func Value[T any](t testing.TB, d *Database, sql string, args ...any) (value T) {
	t.Helper()
	conn := d.Connect(t)
	defer conn.Close(t.Context())
	if err := conn.QueryRow(t.Context(), sql, args...).Scan(&value); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return value
}

func newName() string { return "stratos_test_" + strings.ToLower(rand.Text()) }

func onServer(ctx context.Context, sql string) error {
	conn, err := pgx.Connect(ctx, serverURL)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

func urlOf(database string) string {
	u, err := url.Parse(serverURL)
	if err != nil || u.Scheme == "" {
		return serverURL + " dbname=" + database
	}
	u.Path = "/" + database
	return u.String()
}

package dbtest

import (
	"context"
	"crypto/rand"
	"errors"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5/pgxpool"

	"stratos/db"
)

// server is a PostgreSQL with a migrated template.
type server struct {
	url      string
	pool     *pgxpool.Pool
	template string
	strategy string // a clause of CREATE DATABASE
}

// withExternalServer leaves nothing behind on the server, and does not touch the database that address names.
func withExternalServer(ctx context.Context, address string, fn func(*server)) (err error) {
	pool, err := newPool(ctx, address)
	if err != nil {
		return err
	}
	defer pool.Close()
	s := &server{url: address, pool: pool, template: newName()}
	if err := s.clone(ctx, s.template, "template0"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.drop(ctx, s.template)) }()
	if err := s.migrate(ctx, s.template); err != nil {
		return err
	}
	fn(s)
	return nil
}

func (s *server) clone(ctx context.Context, name, template string) error {
	_, err := s.pool.Exec(ctx, "CREATE DATABASE "+name+" TEMPLATE "+template+" "+s.strategy)
	return err
}

// drop waits for the connections that are closing. It does without FORCE, which may not end an autovacuum worker.
func (s *server) drop(ctx context.Context, name string) error {
	_, err := s.pool.Exec(ctx, "DROP DATABASE "+name)
	return err
}

func (s *server) migrate(ctx context.Context, name string) error {
	d, err := db.Open(ctx, s.urlOf(name))
	if err != nil {
		return err
	}
	defer d.Close()
	_, err = d.Migrate(ctx)
	return err
}

func (s *server) urlOf(database string) string {
	u, err := url.Parse(s.url)
	if err != nil || u.Scheme == "" {
		return s.url + " dbname=" + database
	}
	u.Path = "/" + database
	return u.String()
}

const namePrefix = "stratos_test_"

func newName() string { return namePrefix + strings.ToLower(rand.Text()) }

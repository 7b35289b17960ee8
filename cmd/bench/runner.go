package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/jackc/pgx/v5"

	"stratos/db/local"
)

// runner is one run's PostgreSQL, with its default settings and fsync on.
type runner struct {
	binary, dir string
	postgres    *local.Server
	databases   int
	markets     map[int]*market // by their size, once built
	missed      bool
}

func newRunner(ctx context.Context, binary string) (*runner, error) {
	dir, err := os.MkdirTemp("/tmp", "stratos-bench-")
	if err != nil {
		return nil, err
	}
	postgres, err := local.Start(ctx, local.Options{Dir: dir})
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return &runner{binary: binary, dir: dir, postgres: postgres, markets: map[int]*market{}}, nil
}

func (r *runner) close() {
	if err := errors.Join(r.postgres.Close(), os.RemoveAll(r.dir)); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
	}
}

// execute runs SQL on a database, and returns once it has.
func execute(ctx context.Context, url, sql string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
)

// These apply unless the URL sets pool_max_conns or connect_timeout.
const (
	defaultConnections = 20
	connectTimeout     = 5 * time.Second
)

// Open connects as the owner of the database. It does not migrate.
func Open(ctx context.Context, url string) (*DB, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil { // its text may contain the password
		return nil, errors.New("the database address is not valid: " +
			"write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultConnections
	}
	config.ConnConfig.ConnectTimeout = cmp.Or(config.ConnConfig.ConnectTimeout, connectTimeout)
	config.ConnConfig.Tracer = tracer{}
	d := &DB{shares: newShares(int(config.MaxConns)), maxWait: maxWait}
	if d.pooled, err = behindPooler(ctx, config.ConnConfig); err != nil {
		return nil, fmt.Errorf("cannot reach the database: %w", err)
	}
	if d.pooled && !strings.Contains(url, "default_query_exec_mode") {
		// A named statement would stay behind on the server's connection.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if d.pool, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	if d.queue, err = d.Jobs(&river.Config{}); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// behindPooler relies on a pooler greeting each client with a process id of its own making.
func behindPooler(ctx context.Context, config *pgx.ConnConfig) (bool, error) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return false, err
	}
	defer conn.Close(ctx)
	var backend int64
	err = conn.QueryRow(ctx, "SELECT pg_backend_pid()", pgx.QueryExecModeExec).Scan(&backend)
	return backend != int64(conn.PgConn().PID()), err
}

// Close waits for the transactions under way.
func (d *DB) Close() { d.pool.Close() }

// Connections tells how the pool is used.
func (d *DB) Connections() *pgxpool.Stat { return d.pool.Stat() }

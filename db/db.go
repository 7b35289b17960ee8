// Package db is the way to PostgreSQL. It exports no pool, only transactions
// that say who is acting, and row-level security holds each to what that party
// may see.
package db

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"

	"stratos/db/store"
)

// defaultConnections applies unless the URL sets pool_max_conns.
const defaultConnections = 20

// DB is one Stratos database.
type DB struct {
	pool  *pgxpool.Pool
	queue *river.Client[pgx.Tx] // only inserts
}

// Open connects as the owner of the database. It does not migrate.
func Open(ctx context.Context, url string) (*DB, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		return nil, fmt.Errorf("the database address is not valid: %w", err)
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultConnections
	}
	pool, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	d := &DB{pool: pool}
	if err = pool.Ping(ctx); err == nil {
		d.queue, err = d.Jobs(&river.Config{})
	}
	if err != nil {
		pool.Close()
		return nil, fmt.Errorf("cannot reach the database: %w", err)
	}
	return d, nil
}

// Close waits for the transactions under way.
func (d *DB) Close() { d.pool.Close() }

// Tx is a transaction under one of the restricted roles.
type Tx struct {
	*store.Queries
	tx     pgx.Tx
	queue  *river.Client[pgx.Tx]
	seller uuid.UUID
}

// SellerID is whom the transaction runs as, or uuid.Nil if that is no seller.
func (t *Tx) SellerID() uuid.UUID { return t.seller }

// Mode is how a transaction begins.
type Mode string

const (
	// Short gives up on a lock after a while, so that requests cannot pile up
	// behind an import until no connection is left.
	Short Mode = "BEGIN; SET LOCAL lock_timeout = '10s'"
	// Snapshot reads one unchanging view of the data.
	Snapshot Mode = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL enable_seqscan = off; SET LOCAL jit = off"
	// Bulk is for writes that may multiply a table's size. Plans made while it
	// was small, those of foreign key checks included, would scan it for every row.
	Bulk Mode = "BEGIN; SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS"
)

// Seller runs fn as one seller, and commits unless fn fails.
func (d *DB) Seller(ctx context.Context, seller uuid.UUID, mode Mode, fn func(*Tx) error) error {
	return d.run(ctx, string(mode)+"; SET LOCAL ROLE stratos_seller; SET LOCAL stratos.seller = '"+seller.String()+"'", func(tx *Tx) error {
		tx.seller = seller
		return fn(tx)
	})
}

// Visitor runs fn as someone who is not signed in.
func (d *DB) Visitor(ctx context.Context, fn func(*Tx) error) error {
	return d.run(ctx, string(Short)+"; SET LOCAL ROLE stratos_visitor", fn)
}

// Platform runs fn for sign-in, the console or housekeeping, across all sellers.
func (d *DB) Platform(ctx context.Context, fn func(*Tx) error) error {
	return d.run(ctx, string(Short)+"; SET LOCAL ROLE stratos_platform", fn)
}

// run sets the role in the same round trip as BEGIN and for this transaction
// only, so nothing stays on a connection that a pooler hands on.
func (d *DB) run(ctx context.Context, begin string, fn func(*Tx) error) error {
	return pgx.BeginTxFunc(ctx, d.pool, pgx.TxOptions{BeginQuery: begin}, func(tx pgx.Tx) error {
		return fn(&Tx{Queries: store.New(tx), tx: tx, queue: d.queue})
	})
}

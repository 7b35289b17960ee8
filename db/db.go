// Package db is the way to PostgreSQL. It exports no pool, only transactions
// that say who is acting, and row-level security limits each to what that party
// may see.
package db

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"

	"stratos/db/store"
)

// DB is one Stratos database.
type DB struct {
	pool   *pgxpool.Pool
	queue  *river.Client[pgx.Tx] // only inserts
	pooled bool                  // behind PgBouncer or the like

	shares  *shares
	maxWait time.Duration
}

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
	// Short gives up on a lock after a while. It also ends by itself if the
	// machine that began it has vanished.
	Short Mode = "BEGIN; SET LOCAL lock_timeout = '10s'; SET LOCAL idle_in_transaction_session_timeout = '2min'"
	// Snapshot reads one unchanging view of the data.
	Snapshot Mode = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; " +
		"SET LOCAL enable_seqscan = off; SET LOCAL jit = off"
	// Viewing is a Snapshot for an admin who looks at a shop. A suspension hides nothing from it.
	Viewing = Snapshot + "; SET LOCAL stratos.viewing = on"
	// Bulk is for writes that may multiply a table's size. Plans made while it
	// was small, those of foreign key checks included, would scan it for every row.
	Bulk Mode = "BEGIN; SET LOCAL enable_seqscan = off; SET LOCAL jit = off; DISCARD PLANS"
)

// acrossSellers is Short without JIT. A query over all sellers is estimated high
// enough to be compiled, which takes ten times as long as running it.
const acrossSellers = Short + "; SET LOCAL jit = off"

// Seller runs fn as one seller, and commits unless fn fails. The mode decides the lane.
func (d *DB) Seller(ctx context.Context, seller uuid.UUID, mode Mode, fn func(*Tx) error) error {
	return d.SellerIn(ctx, Turn{Seller: seller, Lane: mode.Lane(background)}, mode, fn)
}

// Lane is the one that the mode calls for, or else the usual one of the work.
func (m Mode) Lane(usual Lane) Lane {
	switch m {
	case Snapshot, Viewing:
		return Reads
	case Bulk:
		return Imports
	}
	return usual
}

// SellerIn is Seller with a choice of lane. If the turn does not come in time, Busy reports its error.
func (d *DB) SellerIn(ctx context.Context, turn Turn, mode Mode, fn func(*Tx) error) error {
	return d.run(ctx, opening{mode: mode, become: becomeSeller(turn.Seller), seller: turn.Seller, turn: turn}, fn)
}

// becomeSeller is the SQL that makes the rest of a transaction run as the seller.
func becomeSeller(seller uuid.UUID) string {
	return "SET LOCAL ROLE stratos_seller; SET LOCAL stratos.seller = '" + seller.String() + "'"
}

// Visitor runs fn as someone who is not signed in.
func (d *DB) Visitor(ctx context.Context, fn func(*Tx) error) error {
	return d.run(ctx, opening{mode: acrossSellers, become: "SET LOCAL ROLE stratos_visitor"}, fn)
}

// Platform runs fn for sign-in, the console or housekeeping, across all sellers.
func (d *DB) Platform(ctx context.Context, fn func(*Tx) error) error {
	return d.PlatformIn(ctx, Turn{}, fn)
}

// PlatformIn is Platform for work on one shop, which comes out of that shop's share of the connections.
func (d *DB) PlatformIn(ctx context.Context, turn Turn, fn func(*Tx) error) error {
	return d.run(ctx, opening{mode: acrossSellers, become: "SET LOCAL ROLE stratos_platform", turn: turn}, fn)
}

package db

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"stratos/db/store"
)

// PlatformRow runs each query for one row in a transaction of its own, as the
// platform, in one round trip. It is for what every request does, and for
// counters whose lock must not last through a second round trip for the commit.
func (d *DB) PlatformRow() *store.Queries { return d.PlatformRowIn(Turn{}) }

// PlatformRowIn is PlatformRow out of one shop's share of the connections.
func (d *DB) PlatformRowIn(turn Turn) *store.Queries { return store.New(singleRow{db: d, turn: turn}) }

type singleRow struct {
	db   *DB
	turn Turn
}

var errNotOneRow = errors.New("db: PlatformRow only runs queries for one row")

func (singleRow) Exec(context.Context, string, ...any) (pgconn.CommandTag, error) {
	return pgconn.CommandTag{}, errNotOneRow
}

func (singleRow) Query(context.Context, string, ...any) (pgx.Rows, error) { return nil, errNotOneRow }

// QueryRow relies on a batch being one implicit transaction.
func (s singleRow) QueryRow(ctx context.Context, sql string, args ...any) pgx.Row {
	return scanner(func(into ...any) error {
		conn, release, err := s.db.connect(ctx, s.turn)
		if err != nil {
			return err
		}
		defer release()
		var batch pgx.Batch
		var missing error // returned from the batch, it would drop the prepared statements
		batch.Queue("SELECT set_config('role', 'stratos_platform', true), set_config('lock_timeout', '10s', true)")
		batch.Queue(sql, args...).QueryRow(func(row pgx.Row) error {
			err := row.Scan(into...)
			if NoRows(err) {
				missing = err
				return nil
			}
			return err
		})
		return errors.Join(conn.SendBatch(ctx, &batch).Close(), missing)
	})
}

type scanner func(into ...any) error

func (s scanner) Scan(into ...any) error { return s(into...) }

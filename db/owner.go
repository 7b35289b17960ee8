package db

import (
	"context"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"
)

// noTimeouts lifts the limits that a managed server may put on every session.
const noTimeouts = "SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0"

// wholeSnapshot fails rather than let a policy hide a row, as one would from a user who is not the owner.
const wholeSnapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL row_security = off"

// asOwner runs fn past all policies. It is for backups and the doctor, and never leaves this package.
func (d *DB) asOwner(ctx context.Context, begin string, fn func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, d.pool, pgx.TxOptions{BeginQuery: begin + "; " + noTimeouts}, fn)
}

// table is as the server's catalog has it. Names are quoted for SQL, and a table's starts with its schema.
type table struct {
	Name    string
	Columns []string
	Parents []string // the other tables that it refers to
}

// readTables lists all that store data, each after those that it refers to.
func readTables(ctx context.Context, tx pgx.Tx) (ordered []table, err error) {
	rows, _ := tx.Query(ctx, `
		SELECT format('%s.%I', c.relnamespace::regnamespace, c.relname),
		       ARRAY(SELECT quote_ident(attname) FROM pg_attribute
		             WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
		       ARRAY(SELECT format('%s.%I', p.relnamespace::regnamespace, p.relname)
		             FROM pg_constraint k JOIN pg_class p ON p.oid = k.confrelid
		             WHERE k.conrelid = c.oid AND p.oid <> c.oid)
		FROM pg_class c
		WHERE c.relkind = 'r' AND c.relnamespace::regnamespace::text IN ('public', 'river')
		  AND c.relname NOT IN ('goose_db_version', 'river_migration')
		  AND NOT EXISTS (SELECT FROM pg_depend
		                  WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
		ORDER BY 1`)
	waiting, err := pgx.CollectRows(rows, pgx.RowToStructByPos[table])
	if err != nil {
		return nil, err
	}
	ready := func(t table) bool {
		return !slices.ContainsFunc(waiting, func(other table) bool { return slices.Contains(t.Parents, other.Name) })
	}
	for len(waiting) > 0 {
		next := slices.IndexFunc(waiting, ready)
		if next < 0 {
			return nil, fmt.Errorf("the foreign keys of %s form a cycle", waiting[0].Name)
		}
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return ordered, nil
}

package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"log/slog"
	"math"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	_ "stratos/db/migrations" // registers those that are written in Go
)

//go:embed migrations/*.sql
var migrations embed.FS

// migrationLock spells "stratos".
const migrationLock = 0x73747261746f73

// version is how far Stratos's own migrations and River's have run.
type version struct {
	Schema int64 `json:"schema"`
	Jobs   int   `json:"jobs"`
}

var latest = version{Schema: math.MaxInt64, Jobs: math.MaxInt}

// Migrate brings River's schema and Stratos's up to date, and tells how many of
// Stratos's migrations that took. Processes that start together take turns.
func (d *DB) Migrate(ctx context.Context) (applied int, err error) {
	err = d.withMigrationLock(ctx, func() error {
		applied, err = d.migrateTo(ctx, latest)
		return err
	})
	if err != nil {
		return 0, fmt.Errorf("migrating: %w", err)
	}
	return applied, nil
}

// withMigrationLock runs fn under the lock. The lock belongs to a transaction, so that it
// also works behind a pooler, and has a connection of its own, so that a pool of one is enough.
func (d *DB) withMigrationLock(ctx context.Context, fn func() error) error {
	conn, err := pgx.ConnectConfig(ctx, d.pool.Config().ConnConfig)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	err = pgx.BeginTxFunc(ctx, conn, pgx.TxOptions{BeginQuery: "BEGIN; " + noTimeouts}, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", migrationLock); err != nil {
			return err
		}
		return fn()
	})
	if pgError(err).Code == noPrivilege {
		return d.withAdvice(ctx, err)
	}
	return err
}

func (d *DB) migrateTo(ctx context.Context, to version) (applied int, err error) {
	if _, err := d.pool.Exec(ctx, "CREATE SCHEMA IF NOT EXISTS "+jobSchema); err != nil {
		return 0, err
	}
	jobs, own, err := d.migrators()
	if err != nil {
		return 0, err
	}
	defer own.Close()
	current, err := readVersion(ctx, d.pool)
	if err != nil {
		return 0, err
	}
	known := knownVersion(jobs, own)
	if current.Schema > known.Schema {
		return 0, fmt.Errorf("the database has schema version %d, but this Stratos knows only %d: "+
			"run the newer Stratos", current.Schema, known.Schema)
	}
	if target := min(to.Jobs, known.Jobs); current.Jobs < target {
		options := &rivermigrate.MigrateOpts{TargetVersion: target}
		if _, err := jobs.Migrate(ctx, rivermigrate.DirectionUp, options); err != nil {
			return 0, err
		}
	}
	if current.Schema > 0 {
		if err := d.renameZones(ctx); err != nil {
			return 0, fmt.Errorf("renaming time zones: %w", err)
		}
	}
	results, err := own.UpTo(ctx, to.Schema)
	return len(results), err
}

func (d *DB) migrators() (*rivermigrate.Migrator[pgx.Tx], *goose.Provider, error) {
	config := &rivermigrate.Config{Schema: jobSchema, Logger: slog.New(slog.DiscardHandler)}
	jobs, err := rivermigrate.New(riverpgxv5.New(d.pool), config)
	if err != nil {
		return nil, nil, err
	}
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return nil, nil, err
	}
	own, err := goose.NewProvider(goose.DialectPostgres, stdlib.OpenDBFromPool(d.pool), files)
	return jobs, own, err
}

func knownVersion(jobs *rivermigrate.Migrator[pgx.Tx], own *goose.Provider) version {
	sources := own.ListSources()
	steps := jobs.AllVersions()
	return version{Schema: sources[len(sources)-1].Version, Jobs: steps[len(steps)-1].Version}
}

// known is the version that this Stratos migrates to.
func (d *DB) known() (version, error) {
	jobs, own, err := d.migrators()
	if err != nil {
		return version{}, err
	}
	defer own.Close()
	return knownVersion(jobs, own), nil
}

type querier interface {
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
}

// readVersion writes nothing, and gives zeros for a database that was never migrated.
func readVersion(ctx context.Context, q querier) (v version, err error) {
	var hasOwn, hasJobs bool
	err = q.QueryRow(ctx, `
		SELECT to_regclass('public.goose_db_version') IS NOT NULL,
		       to_regclass('river.river_migration') IS NOT NULL`).Scan(&hasOwn, &hasJobs)
	if err == nil && hasOwn {
		err = q.QueryRow(ctx, "SELECT coalesce(max(version_id), 0) FROM public.goose_db_version").Scan(&v.Schema)
	}
	if err == nil && hasJobs {
		err = q.QueryRow(ctx, "SELECT coalesce(max(version), 0) FROM river.river_migration").Scan(&v.Jobs)
	}
	return v, err
}

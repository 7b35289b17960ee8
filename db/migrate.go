package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed migrations/*.sql
var migrations embed.FS

// migrationLock spells "stratos".
const migrationLock = 0x73747261746f73

// Migrate brings River's schema and Stratos's up to date, and tells how many of
// Stratos's migrations that took. Processes that start together take turns.
func (d *DB) Migrate(ctx context.Context) (applied int, err error) {
	// The lock belongs to a transaction, which also holds behind a pooler. It
	// has a connection of its own, so that a pool of one is enough.
	conn, err := pgx.ConnectConfig(ctx, d.pool.Config().ConnConfig)
	if err != nil {
		return 0, err
	}
	defer conn.Close(ctx)
	err = pgx.BeginFunc(ctx, conn, func(lock pgx.Tx) error {
		if _, err := lock.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", migrationLock); err != nil {
			return err
		}
		if err := d.migrateJobs(ctx); err != nil {
			return err
		}
		applied, err = d.migrateOwn(ctx)
		return err
	})
	if pgError(err).Code == "42501" {
		return 0, fmt.Errorf("the database user must own the database, and either have CREATEROLE or be a member of "+
			"the roles stratos_seller, stratos_visitor and stratos_platform: %w", err)
	}
	if err != nil {
		return 0, fmt.Errorf("migrating: %w", err)
	}
	return applied, nil
}

func (d *DB) migrateJobs(ctx context.Context) error {
	if _, err := d.pool.Exec(ctx, "CREATE SCHEMA IF NOT EXISTS "+jobSchema); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(riverpgxv5.New(d.pool), &rivermigrate.Config{Schema: jobSchema, Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

func (d *DB) migrateOwn(ctx context.Context) (int, error) {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return 0, err
	}
	provider, err := goose.NewProvider(goose.DialectPostgres, stdlib.OpenDBFromPool(d.pool), files)
	if err != nil {
		return 0, err
	}
	defer provider.Close()
	current, known, err := provider.GetVersions(ctx)
	if err != nil {
		return 0, err
	}
	if current > known {
		return 0, fmt.Errorf("the database has schema version %d, but this Stratos knows only %d: run the newer Stratos", current, known)
	}
	results, err := provider.Up(ctx)
	return len(results), err
}

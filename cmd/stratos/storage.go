package main

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"stratos/db"
	"stratos/db/local"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/text"
)

// storage is the settings that say where the data is.
type storage struct {
	DatabaseURL string `env:"DATABASE_URL" placeholder:"URL" help:"An existing PostgreSQL database. Without it, Stratos runs its own."`
	DataDir     string `env:"STRATOS_DATA_DIR" placeholder:"DIR" help:"Where Stratos keeps its own PostgreSQL (default: ~/.local/share/stratos, or /var/lib/stratos for root)."`
	Demo        bool   `env:"STRATOS_DEMO" help:"Use the demo: made-up shops in a data directory of their own."`

	mustExist bool
}

// flag makes another command use the same private database. It never includes DATABASE_URL, which is secret.
func (s storage) flag() string {
	if s.DatabaseURL != "" || s.DataDir == "" {
		return ""
	}
	return fmt.Sprintf(" --data-dir %q", s.DataDir)
}

// existing is for commands that should not take a mistyped data directory for a new one.
func (s storage) existing() storage {
	s.mustExist = true
	return s
}

// connect runs fn on the database, with the private PostgreSQL up for as long as that takes.
func (s storage) connect(ctx context.Context, fn func(*db.DB) error) (err error) {
	url := s.DatabaseURL
	if url == "" {
		server, startErr := s.startPrivate(ctx)
		if startErr != nil {
			return startErr
		}
		var watching sync.WaitGroup
		watch, stop := context.WithCancel(ctx)
		watching.Go(func() { server.Revive(watch) })
		defer func() {
			stop()
			watching.Wait()
			err = errors.Join(err, server.Close())
		}()
		url = server.URL(local.Owner)
	}
	d, err := db.Open(ctx, url)
	if err != nil {
		return err
	}
	defer d.Close()
	return fn(d)
}

func (s storage) startPrivate(ctx context.Context) (*local.Server, error) {
	dir, err := s.privateDir()
	if err != nil {
		return nil, err
	}
	return local.Start(ctx, local.Options{Dir: dir, MustExist: s.mustExist})
}

func (s storage) privateDir() (string, error) {
	if s.DataDir != "" {
		return s.DataDir, nil
	}
	dir, err := local.DefaultDir()
	if s.Demo {
		dir += "-demo"
	}
	return dir, err
}

// migrated is connect on a database that has been brought up to date.
func (s storage) migrated(ctx context.Context, fn func(*db.DB) error) error {
	return s.connect(ctx, func(d *db.DB) error {
		if _, err := d.Migrate(ctx); err != nil {
			return err
		}
		return fn(d)
	})
}

// asAdmin acts for whoever runs the command: reaching the database is proof enough.
func (s storage) asAdmin(ctx context.Context, fn func(access.Admin) error) error {
	return s.migrated(ctx, func(d *db.DB) error { return fn(access.NewAdmin(d, audit.CommandLine)) })
}

type migrateCmd struct{}

func (migrateCmd) Run(ctx context.Context, s storage) error {
	return s.connect(ctx, func(d *db.DB) error {
		applied, err := d.Migrate(ctx)
		if err == nil {
			fmt.Printf("The schema is up to date; %s applied.\n", text.Count(applied, "migration"))
		}
		return err
	})
}

package db

import (
	"context"
	"fmt"
	"iter"

	"github.com/jackc/pgx/v5"
)

// Finding is the outcome of one of the doctor's checks. The check passed if there are no problems.
type Finding struct {
	Check    string
	Looked   string // what was looked at
	Problems []string
}

// Examine checks the database and leaves it as it was. It stops at a schema that is not this release's.
func (d *DB) Examine(ctx context.Context) iter.Seq[Finding] {
	checks := []struct {
		name string
		run  func(context.Context, *Finding) error
	}{
		{"connection", d.checkConnection},
		{"migrations", d.checkMigrations},
		{"policies", d.checkPolicies},
		{"isolation", d.checkIsolation},
		{"counters", d.checkCounters},
	}
	return func(yield func(Finding) bool) {
		for _, check := range checks {
			f := Finding{Check: check.name}
			if err := check.run(ctx, &f); err != nil {
				f.problem("the check could not be made: %v", err)
			}
			if !yield(f) || check.name == "migrations" && len(f.Problems) > 0 {
				return
			}
		}
	}
}

func (f *Finding) problem(format string, args ...any) {
	f.Problems = append(f.Problems, fmt.Sprintf(format, args...))
}

func (d *DB) checkConnection(ctx context.Context, f *Finding) error {
	const oldest = 150000
	var number int
	var release, encoding, user, database string
	err := d.pool.QueryRow(ctx, `
		SELECT current_setting('server_version_num')::integer, split_part(current_setting('server_version'), ' ', 1),
		       current_setting('server_encoding'), current_user, current_database()`,
	).Scan(&number, &release, &encoding, &user, &database)
	if err != nil {
		return err
	}
	f.Looked = fmt.Sprintf("PostgreSQL %s, database %s, user %s", release, database, user)
	if d.pooled {
		f.Looked += ", behind a pooler"
	}
	if number < oldest {
		f.problem("Stratos needs PostgreSQL 15 or newer")
	}
	if encoding != "UTF8" {
		f.problem("the database's encoding is %s, and must be UTF8", encoding)
	}
	return nil
}

func (d *DB) checkMigrations(ctx context.Context, f *Finding) error {
	known, err := d.known()
	if err != nil {
		return err
	}
	current, err := readVersion(ctx, d.pool)
	if err != nil {
		return err
	}
	f.Looked = fmt.Sprintf("schema version %d of %d, jobs %d of %d",
		current.Schema, known.Schema, current.Jobs, known.Jobs)
	switch {
	case current.Schema > known.Schema:
		f.problem("a newer Stratos has migrated this database: run that one")
	case current.Schema < known.Schema || current.Jobs < known.Jobs:
		f.problem("migrations are waiting: run stratos migrate")
	default:
		rows, _ := d.pool.Query(ctx, `
			SELECT format('migration %s is not on record as applied', n) FROM generate_series(1, $1::bigint) n
			WHERE n NOT IN (SELECT version_id FROM goose_db_version)`, known.Schema)
		f.Problems, err = pgx.CollectRows(rows, pgx.RowTo[string])
	}
	return err
}

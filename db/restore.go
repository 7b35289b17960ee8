package db

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

var errInUse = errors.New("this database already has accounts, and a restore replaces nothing: " +
	"restore into a new database, or a new STRATOS_DATA_DIR")

// Archive is a backup whose checksums are right.
type Archive struct {
	Manifest
	files *zip.Reader
}

// OpenBackup reads all of a backup once, so that a damaged one is found before anything is written.
func OpenBackup(from io.ReaderAt, size int64) (a Archive, err error) {
	if a.files, err = zip.NewReader(from, size); err != nil {
		return a, errors.New("this is not a Stratos backup, or its end is cut off")
	}
	manifest, err := fs.ReadFile(a.files, manifestName)
	if err != nil || json.Unmarshal(manifest, &a.Manifest) != nil || a.Format == 0 {
		return a, errors.New("this is not a Stratos backup, or its manifest is damaged")
	}
	if a.Format > backupFormat {
		return a, errors.New("a newer Stratos made this backup: restore it with that")
	}
	for _, t := range a.Tables {
		err := a.read(t, func(r io.Reader) error {
			_, err := io.Copy(io.Discard, r)
			return err
		})
		if err != nil {
			return a, fmt.Errorf("the backup is damaged at %s: %w", t.Name, err)
		}
	}
	return a, nil
}

func (a Archive) read(t BackedUp, fn func(io.Reader) error) error {
	file, err := a.files.Open(t.file())
	if err != nil {
		return err
	}
	defer file.Close()
	return fn(file)
}

// Restore fills a database that has no accounts, wholly or not at all, and then
// brings it up to date. It names the tables that it left out for not being Stratos's.
func (d *DB) Restore(ctx context.Context, a Archive) (foreign []string, err error) {
	known, err := d.known()
	if err != nil {
		return nil, err
	}
	if a.Version.Schema > known.Schema || a.Version.Jobs > known.Jobs {
		return nil, fmt.Errorf("the backup has schema version %d, from a newer Stratos than this one: "+
			"restore it with that", a.Version.Schema)
	}
	err = d.withMigrationLock(ctx, func() error {
		current, err := readVersion(ctx, d.pool)
		if err != nil {
			return err
		}
		if current.Schema > 0 {
			if err := checkUnused(ctx, d.pool); err != nil {
				return err
			}
		}
		if current.Schema > a.Version.Schema || current.Jobs > a.Version.Jobs {
			return errors.New("this database has been migrated past the backup's schema: " +
				"restore into a new database, or a new STRATOS_DATA_DIR")
		}
		if _, err := d.migrateTo(ctx, a.Version); err != nil {
			return err
		}
		err = d.asOwner(ctx, string(Bulk)+"; "+copySettings, func(tx pgx.Tx) (err error) {
			foreign, err = a.load(ctx, tx)
			return err
		})
		if err != nil {
			return err
		}
		_, err = d.migrateTo(ctx, latest)
		return err
	})
	return foreign, err
}

func checkUnused(ctx context.Context, q querier) error {
	var used bool
	err := q.QueryRow(ctx, "SELECT EXISTS (SELECT FROM users) OR EXISTS (SELECT FROM operator_tokens)").Scan(&used)
	if err != nil {
		return err
	}
	if used {
		return errInUse
	}
	return nil
}

// load turns the triggers off meanwhile, because the counters come with the backup. Keys and checks stay on.
func (a Archive) load(ctx context.Context, tx pgx.Tx) (foreign []string, err error) {
	present, err := readTables(ctx, tx)
	if err != nil {
		return nil, err
	}
	var tables []BackedUp
	var names []string
	for _, t := range a.Tables {
		// Only names that the server has itself go into SQL.
		at := slices.IndexFunc(present, func(p table) bool { return p.Name == t.Name })
		if at < 0 {
			foreign = append(foreign, t.Name)
			continue
		}
		for _, column := range t.Columns {
			if !slices.Contains(present[at].Columns, column) {
				return nil, fmt.Errorf("the backup has a column %s in %s, which Stratos's migrations do not make",
					column, t.Name)
			}
		}
		tables = append(tables, t)
		names = append(names, t.Name)
	}
	each := func(statement string) (sql string) {
		for _, name := range names {
			sql += fmt.Sprintf(statement+";", name)
		}
		return sql
	}
	if _, err := tx.Exec(ctx, each("ALTER TABLE %s DISABLE TRIGGER USER")); err != nil {
		return nil, err
	}
	if err := checkUnused(ctx, tx); err != nil { // again, now that the tables are locked against writes
		return nil, err
	}
	if _, err := tx.Exec(ctx, "TRUNCATE "+strings.Join(names, ", ")); err != nil {
		return nil, err
	}
	for _, t := range tables {
		err := a.read(t, func(r io.Reader) error {
			rows, err := withPresentZones(t, r)
			if err != nil {
				return err
			}
			copied, err := tx.Conn().PgConn().CopyFrom(ctx, rows, "COPY "+t.target()+" FROM STDIN")
			if err == nil && copied.RowsAffected() != t.Rows {
				return fmt.Errorf("it has %d rows, and the manifest says %d", copied.RowsAffected(), t.Rows)
			}
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("restoring %s: %w", t.Name, err)
		}
	}
	for name, last := range a.Sequences {
		if _, err := tx.Exec(ctx, "SELECT setval(to_regclass($1), $2)", name, last); err != nil {
			return nil, err
		}
	}
	_, err = tx.Exec(ctx, each("ALTER TABLE %[1]s ENABLE TRIGGER USER; ANALYZE %[1]s"))
	return foreign, err
}

package db

import (
	"archive/zip"
	"compress/flate"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

// A backup is a ZIP archive of a manifest and, for each table, its rows in COPY's
// text format. It has no schema, because migrations make that. So it needs no
// pg_dump, and moves between major versions of PostgreSQL.
const (
	backupFormat = 1
	manifestName = "manifest.json"
	copySettings = "SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; " +
		"SET LOCAL extra_float_digits = 3; SET LOCAL client_encoding = UTF8"
)

// Manifest says what a backup contains.
type Manifest struct {
	Format    int              `json:"format"`
	TakenAt   time.Time        `json:"taken_at"`
	Version   version          `json:"version"`
	Tables    []BackedUp       `json:"tables"`
	Sequences map[string]int64 `json:"sequences"`
}

// BackedUp is one table of a backup.
type BackedUp struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
	Rows    int64    `json:"rows"`
}

func (b BackedUp) file() string { return b.Name + ".tsv" }

// target is the table as COPY names it, which takes no empty list of columns.
func (b BackedUp) target() string {
	if len(b.Columns) == 0 {
		return b.Name
	}
	return b.Name + " (" + strings.Join(b.Columns, ", ") + ")"
}

// Rows counts those of all tables.
func (m Manifest) Rows() (n int64) {
	for _, t := range m.Tables {
		n += t.Rows
	}
	return n
}

// Backup writes all data as it stood at one moment, and blocks no one meanwhile.
func (d *DB) Backup(ctx context.Context, to io.Writer) (m Manifest, err error) {
	archive := zip.NewWriter(to)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	m = Manifest{Format: backupFormat, TakenAt: time.Now().UTC().Truncate(time.Second)}
	add := func(name string) (io.Writer, error) {
		return archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: m.TakenAt})
	}
	err = d.asOwner(ctx, wholeSnapshot+"; "+copySettings, func(tx pgx.Tx) error {
		if m.Version, err = readVersion(ctx, tx); err != nil {
			return err
		}
		if m.Version.Schema == 0 {
			return errors.New("this database has no Stratos data: check DATABASE_URL and STRATOS_DATA_DIR")
		}
		tables, err := readTables(ctx, tx)
		if err != nil {
			return err
		}
		for _, t := range tables {
			b := BackedUp{Name: t.Name, Columns: t.Columns}
			w, err := add(b.file())
			if err != nil {
				return err
			}
			copied, err := tx.Conn().PgConn().CopyTo(ctx, w, "COPY "+b.target()+" TO STDOUT")
			if err != nil {
				return fmt.Errorf("copying %s: %w", t.Name, err)
			}
			b.Rows = copied.RowsAffected()
			m.Tables = append(m.Tables, b)
		}
		m.Sequences, err = readSequences(ctx, tx)
		return err
	})
	if err != nil {
		return m, err
	}
	w, err := add(manifestName)
	if err != nil {
		return m, err
	}
	if err := json.NewEncoder(w).Encode(m); err != nil {
		return m, err
	}
	return m, archive.Close()
}

// readSequences gives the last value of each sequence that has been used.
func readSequences(ctx context.Context, tx pgx.Tx) (map[string]int64, error) {
	rows, _ := tx.Query(ctx, `
		SELECT format('%I.%I', schemaname, sequencename), last_value FROM pg_sequences
		WHERE schemaname IN ('public', 'river') AND sequencename <> 'goose_db_version_id_seq'
		  AND last_value IS NOT NULL`)
	sequences := map[string]int64{}
	var name string
	var last int64
	_, err := pgx.ForEachRow(rows, []any{&name, &last}, func() error {
		sequences[name] = last
		return nil
	})
	return sequences, err
}

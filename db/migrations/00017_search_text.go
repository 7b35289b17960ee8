// Package migrations has the migrations that SQL cannot express. They change rows and never
// the schema, because sqlc and the doctor read only the SQL files beside them.
package migrations

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/pressly/goose/v3"

	"stratos/db/search"
)

// Goose takes the version from this file's name.
func init() { goose.AddMigrationContext(foldEveryScript, nil) }

// derivedColumn is worked out from a source, which may be its own earlier value.
type derivedColumn struct {
	table, name, source string
	derive              func(string) string
}

// foldEveryScript works search text and sort keys out again, which until now were folded only in Latin.
func foldEveryScript(ctx context.Context, tx *sql.Tx) error {
	if _, err := tx.ExecContext(ctx, "SET LOCAL statement_timeout = 0; SET LOCAL jit = off"); err != nil {
		return err
	}
	for _, column := range []derivedColumn{
		{"sellers", "search", "name", search.Text},
		{"users", "search", "email", search.Text},
		{"products", "search", "search", search.Text},
		{"products", "title_key", "title_key", search.SortKey},
		{"orders", "search", "search", search.Text},
		{"audit_log", "search", "actor", search.Text},
	} {
		if err := column.fill(ctx, tx); err != nil {
			return fmt.Errorf("%s.%s: %w", column.table, column.name, err)
		}
	}
	return nil
}

// fill passes over ASCII, which folds as it did. Turning the triggers off also
// locks the table against writes, so each row keeps its ctid until it is updated here.
func (c derivedColumn) fill(ctx context.Context, tx *sql.Tx) error {
	begin := fmt.Sprintf(`
		ALTER TABLE %[1]s DISABLE TRIGGER USER;
		DECLARE stale CURSOR FOR
		SELECT ctid::text, %[2]s FROM %[1]s WHERE octet_length(%[2]s) > char_length(%[2]s)`, c.table, c.source)
	update := fmt.Sprintf(`
		UPDATE %[1]s t SET %[2]s = fresh.value
		FROM unnest($1::text[]::tid[], $2::text[]) fresh (place, value)
		WHERE t.ctid = ANY ($1::text[]::tid[]) AND t.ctid = fresh.place AND t.%[2]s IS DISTINCT FROM fresh.value`,
		c.table, c.name)
	end := fmt.Sprintf("CLOSE stale; ALTER TABLE %[1]s ENABLE TRIGGER USER; ANALYZE %[1]s (%[2]s)", c.table, c.name)

	if _, err := tx.ExecContext(ctx, begin); err != nil {
		return err
	}
	for {
		places, values, err := c.nextBatch(ctx, tx)
		if err != nil {
			return err
		}
		if len(places) == 0 {
			break
		}
		if _, err := tx.ExecContext(ctx, update, places, values); err != nil {
			return err
		}
	}
	_, err := tx.ExecContext(ctx, end)
	return err
}

func (c derivedColumn) nextBatch(ctx context.Context, tx *sql.Tx) (places, values []string, err error) {
	rows, err := tx.QueryContext(ctx, "FETCH 1000 FROM stale")
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var place, source string
		if err := rows.Scan(&place, &source); err != nil {
			return nil, nil, err
		}
		places = append(places, place)
		values = append(values, c.derive(source))
	}
	return places, values, rows.Err()
}

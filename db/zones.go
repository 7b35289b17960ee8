package db

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"stratos/db/zone"
)

// renameZones gives each shop the present name of its time zone. It runs before the numbered
// migrations, because any that writes to a shop would fail on a name that the server has lost.
func (d *DB) renameZones(ctx context.Context) error {
	return d.asOwner(ctx, string(Bulk), func(tx pgx.Tx) error {
		rows, _ := tx.Query(ctx, "SELECT DISTINCT timezone FROM sellers")
		names, err := pgx.CollectRows(rows, pgx.RowTo[string])
		if err != nil {
			return err
		}
		for _, name := range names {
			present := zone.PresentName(name)
			if present == name {
				continue
			}
			_, err := tx.Exec(ctx, "UPDATE sellers SET timezone = $1 WHERE timezone = $2", present, name)
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// withPresentZones does the same to a table's rows in a backup, which could not be loaded otherwise.
func withPresentZones(t BackedUp, rows io.Reader) (io.Reader, error) {
	column := slices.Index(t.Columns, "timezone")
	if t.Name != "public.sellers" || column < 0 {
		return rows, nil
	}
	var changed bytes.Buffer
	lines := bufio.NewReader(rows)
	for {
		line, err := lines.ReadString('\n')
		if errors.Is(err, io.EOF) {
			changed.WriteString(line)
			return &changed, nil
		}
		if err != nil {
			return nil, err
		}
		// COPY escapes the tabs and line breaks inside values.
		values := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if column < len(values) {
			values[column] = zone.PresentName(values[column])
		}
		changed.WriteString(strings.Join(values, "\t") + "\n")
	}
}

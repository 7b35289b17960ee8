package feed

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"stratos/internal/bulk/sheet"
)

// WriteFailed writes, as UTF-8 CSV, the header and the rows whose numbers are
// keys of reasons. Uploaded again it is read like the original, with the same
// Signature. The reasons go in the first column, so that a row with too many
// cells keeps them all.
func WriteFailed(w io.Writer, file File, opts Options, reasons map[int]string) error {
	j, err := start(context.Background(), file, opts, false)
	if err != nil {
		return err
	}
	defer j.close()
	columns := []sheet.Column{{Name: reasonsHeader}}
	for _, column := range j.layout.Columns {
		columns = append(columns, sheet.Column{Name: guardPlain(column.Header, title)})
	}
	out, err := sheet.NewCSV(w, columns)
	if err != nil {
		return err
	}
	var cells []string
	for left := len(reasons); left > 0; {
		row, err := j.sheet.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		reason, failed := reasons[row.Number]
		if !failed {
			continue
		}
		cells, left = append(cells[:0], guardPlain(reason, title)), left-1
		for i, place := range j.places {
			cells = append(cells, harmless(row.Cells[place], meanings[j.layout.Columns[i].Field].slot, row.IsNumeric(place)))
		}
		if extra := row.Cells[len(j.sheet.Header):]; slices.ContainsFunc(extra, func(cell string) bool { return cell != "" }) {
			for _, cell := range extra {
				cells = append(cells, harmless(cell, noSlot, false))
			}
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	return out.Close()
}

// harmless keeps what a cell reads as, faults included, while making sure that
// a spreadsheet neither runs it nor rounds it.
func harmless(cell string, s slot, numeric bool) string {
	cell = strings.TrimSpace(strings.ToValidUTF8(cell, "\uFFFD"))
	switch {
	case numeric && numberSlots.has(s):
		return unmistakable(cell)
	case isSpreadsheetError(cell), codeSlots.has(s) && isRounded(cell):
		return cell
	case strings.HasPrefix(cell, "-") && strings.Trim(cell[1:], "0123456789.,") == "":
		return cell
	}
	return guardPlain(unguard(cell, s), s)
}

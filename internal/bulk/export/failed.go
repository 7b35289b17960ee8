package export

import (
	"errors"
	"io"
	"slices"
	"strings"

	"stratos/internal/bulk/scan"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
)

// WriteFailed copies, as UTF-8 CSV, the header and the rows whose numbers are
// keys of reasons. Uploaded again, the copy is read like the original, with the
// same Signature. The reasons go in the first column, so that a row with too
// many cells keeps them all.
func WriteFailed(to io.Writer, rows *sheet.Reader, plan *scan.Plan, reasons map[int]string) error {
	columns := []sheet.Column{{Name: scan.ReasonsHeader}}
	for _, column := range plan.Layout.Columns {
		columns = append(columns, sheet.Column{Name: value.EscapeCSV(column.Header, value.Text)})
	}
	out, err := sheet.NewCSV(to, columns)
	if err != nil {
		return err
	}
	var cells []string
	for written := 0; written < len(reasons); {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		reason, failed := reasons[row.Number]
		if !failed {
			continue
		}
		cells = append(cells[:0], value.EscapeCSV(reason, value.Text))
		for i, position := range plan.Positions {
			kind := plan.Layout.Columns[i].Field.Key().ValueKind()
			cells = append(cells, copyCell(row.Cells[position], kind, row.IsNumeric(position)))
		}
		extra := row.Cells[len(rows.Header):]
		if slices.ContainsFunc(extra, func(cell string) bool { return cell != "" }) {
			for _, cell := range extra {
				cells = append(cells, copyCell(cell, value.Text, false))
			}
		}
		if err := out.Write(cells); err != nil {
			return err
		}
		written++
	}
	return out.Close()
}

// copyCell keeps what a cell reads as, errors included, while making sure that a
// spreadsheet neither runs it nor rounds it.
func copyCell(cell string, kind value.Kind, fromNumberCell bool) string {
	cell = strings.TrimSpace(strings.ToValidUTF8(cell, "\uFFFD"))
	isNegativeNumber := strings.HasPrefix(cell, "-") && strings.Trim(cell[1:], "0123456789.,") == ""
	switch {
	case fromNumberCell && kind == value.Numeric:
		return value.Unambiguous(cell)
	case value.IsSpreadsheetError(cell), value.IsRoundedCode(cell, kind), isNegativeNumber:
		return cell
	}
	return value.EscapeCSV(value.Unescape(cell, kind), kind)
}

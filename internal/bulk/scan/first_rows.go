package scan

import (
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
)

// firstRows gives the cells of the rows right below the header, in the order of p.Positions.
func (p *Plan) firstRows(rows *sheet.Reader) [][]string {
	var first [][]string
	for _, row := range rows.Peek(sampleRows) {
		cells := make([]string, len(p.Positions))
		for i, position := range p.Positions {
			cells[i] = strings.TrimSpace(row.Cells[position])
		}
		first = append(first, cells)
	}
	return first
}

// skipNotes reads past the rows with which a platform explains its columns.
func (p *Plan) skipNotes(rows *sheet.Reader) {
	const maxNotes = 5
	if p.Dialect.IsNote == nil {
		return
	}
	for _, row := range rows.Peek(maxNotes) {
		cell := func(key record.Key) string {
			for _, column := range p.cells {
				if column.key == key {
					return strings.TrimSpace(row.Cells[column.position])
				}
			}
			return ""
		}
		if row.Number > rows.HeaderRow+maxNotes || !p.Dialect.IsNote(cell) {
			return
		}
		if _, err := rows.Next(); err != nil {
			return // reading the rows will meet the error again
		}
	}
}

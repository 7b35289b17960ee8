package sheet

import (
	"slices"
	"strings"
)

// lookahead gives the rows that Peek has read, and then those of their source.
type lookahead struct {
	source
	rows []Row
	err  error // met after the rows
}

func (l *lookahead) next() (Row, error) {
	if len(l.rows) > 0 {
		row := l.rows[0]
		l.rows[0] = Row{}
		l.rows = l.rows[1:]
		return row, nil
	}
	if l.err != nil {
		return Row{}, l.err
	}
	return l.source.next()
}

// Peek gives up to n of the rows that Next will give, and fewer of very large
// ones. An error is left for Next to meet.
func (r *Reader) Peek(n int) []Row {
	ahead, started := r.rows.(*lookahead)
	if !started {
		ahead = &lookahead{source: r.rows}
		r.rows = ahead
	}
	for size := 0; len(ahead.rows) < n && ahead.err == nil && size < maxRowBytes; {
		var row Row
		row, ahead.err = nextFilled(ahead.source)
		if ahead.err != nil {
			break
		}
		cells := make([]string, max(len(row.Cells), len(r.Header)))
		for i, cell := range row.Cells {
			cells[i] = strings.Clone(cell)
			size += len(cell)
		}
		row.Cells = cells
		row.Numeric = slices.Clone(row.Numeric)
		ahead.rows = append(ahead.rows, row)
	}
	return slices.Clone(ahead.rows[:min(n, len(ahead.rows))])
}

package sheet

import (
	"slices"
	"strings"
)

// headerReach is how many filled rows may stand above the header.
const headerReach = 50

// candidate is the likeliest header of one way to read a file.
type candidate struct {
	row   int // 0 when there are no rows
	known int // cells that are columns' names
	width int
	alike int // rows with as many cells as the header
}

// beats compares two ways to read a file.
func (c candidate) beats(d candidate) bool {
	rank := func(c candidate) []int { return []int{min(c.width, 2), c.known, c.alike, c.width} }
	return slices.Compare(rank(c), rank(d)) > 0
}

// findHeader takes the first row with the most known names. Where no row has
// two, it takes the first that is about as full as the fullest.
func findHeader(rows source, known func(string) bool) (candidate, error) {
	var seen []candidate
	var filled []int
	for len(seen) < headerReach {
		row, err := nextFilled(rows)
		if isEnd(err) || err != nil && len(seen) > 0 {
			break // reading the rows will meet the error again
		} else if err != nil {
			return candidate{}, err
		}
		c, full := candidate{row: row.Number, width: len(row.Cells)}, 0
		for _, cell := range row.Cells {
			if strings.TrimSpace(cell) != "" {
				full++
				if len(cell) < 200 && known(cell) {
					c.known++
				}
			}
		}
		seen, filled = append(seen, c), append(filled, full)
	}
	if len(seen) == 0 {
		return candidate{}, nil
	}
	best := slices.MaxFunc(seen, func(a, b candidate) int { return a.known - b.known })
	if best.known < 2 {
		most := slices.Max(filled)
		best = seen[slices.IndexFunc(filled, func(n int) bool { return n*2 > most })]
	}
	for _, c := range seen {
		if c.width == best.width {
			best.alike++
		}
	}
	return best, nil
}

// takeHeader reads up to and including the header.
func (r *Reader) takeHeader(header candidate) error {
	if header.row == 0 {
		return faultf(0, "The file is empty. Add a header row and a row for each product.")
	}
	for r.HeaderRow < header.row {
		row, err := nextFilled(r.rows)
		if isEnd(err) {
			return faultf(header.row, "The header row cannot be read. Look for a quote in it that is never closed.")
		} else if err != nil {
			return err
		}
		r.Header, r.HeaderRow = nil, row.Number
		for _, cell := range trimEnd(row.Cells) {
			r.Header = append(r.Header, strings.Clone(strings.TrimSpace(cell)))
		}
	}
	if wrapped(r.Header) {
		return faultf(r.HeaderRow, "Each row is packed into one cell, as happens when a spreadsheet opens a CSV file with the wrong separator and saves it. "+
			"Upload the original file, or split the cells with Text to Columns.")
	}
	return nil
}

// wrapped spots a header line that was made one cell, and maybe split again.
func wrapped(header []string) bool {
	if len(header) == 1 {
		return strings.Count(header[0], ",") > 1 || strings.Count(header[0], ";") > 1
	}
	first, last := header[0], strings.TrimRight(header[len(header)-1], ",;")
	return strings.HasPrefix(first, `"`) && strings.Count(first, `"`)%2 == 1 && strings.HasSuffix(last, `"`) && strings.Count(last, `"`)%2 == 1
}

package sheet

import (
	"slices"
	"strings"

	"stratos/internal/support/text"
)

// maxHeaderDepth is how many filled rows are searched for the header.
const maxHeaderDepth = 50

// candidate is the likeliest header of one way to read a file.
type candidate struct {
	row       int // 0 when there are no rows
	known     int // cells that are columns' names
	width     int
	sameWidth int // rows with as many cells as the header
	// cells and below are the header's text and that of the next row, cut short.
	cells, below []string
}

// betterThan compares two ways to read a file.
func (c candidate) betterThan(d candidate) bool {
	rank := func(c candidate) []int { return []int{min(c.width, 2), c.known, c.sameWidth, c.width} }
	return slices.Compare(rank(c), rank(d)) > 0
}

// findHeader takes the first row with the most known names. Where no row has
// two, it takes the first that is about as full as the fullest.
func findHeader(rows source, known func(string) bool) (candidate, error) {
	var seen []candidate
	var filled []int
	for len(seen) < maxHeaderDepth {
		row, err := nextFilled(rows)
		if isEOF(err) || err != nil && len(seen) > 0 {
			break // reading the rows will meet the error again
		}
		if err != nil {
			return candidate{}, err
		}
		c := candidate{row: row.Number, width: len(row.Cells), cells: excerpt(row.Cells)}
		full := 0
		for _, cell := range row.Cells {
			if strings.TrimSpace(cell) != "" {
				full++
				if len(cell) < 200 && known(cell) {
					c.known++
				}
			}
		}
		if len(seen) > 0 {
			seen[len(seen)-1].below = c.cells
		}
		if hasFlags(row.Cells) {
			c.known = 0
		}
		seen = append(seen, c)
		filled = append(filled, full)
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
			best.sameWidth++
		}
	}
	return best, nil
}

// excerpt copies the start of each cell, so that it outlasts its row.
func excerpt(cells []string) []string {
	const length = 200
	var copied []string
	for _, cell := range trimEnd(cells) {
		copied = append(copied, strings.Clone(text.Cut(strings.TrimSpace(cell), length)))
	}
	return copied
}

// hasFlags spots a product's row by its zeros and ones. Its words, such as
// "visible" and "Color", could outnumber the known names in a foreign header.
func hasFlags(cells []string) bool {
	flags := 0
	for _, cell := range cells {
		if cell == "0" || cell == "1" {
			flags++
		}
	}
	return flags >= 2
}

// readHeader reads up to and including the header.
func (r *Reader) readHeader(header candidate) error {
	if header.row == 0 {
		return fileErrorf(0, "The file is empty. Add a header row and a row for each product.")
	}
	for r.HeaderRow < header.row {
		row, err := nextFilled(r.rows)
		if isEOF(err) {
			return fileErrorf(header.row, "The header row cannot be read. Look for a quote in it that is never closed.")
		}
		if err != nil {
			return err
		}
		r.Header = nil
		r.HeaderRow = row.Number
		for _, cell := range trimEnd(row.Cells) {
			r.Header = append(r.Header, strings.Clone(strings.TrimSpace(cell)))
		}
	}
	if isPackedInOneCell(r.Header) {
		return fileErrorf(r.HeaderRow, "Each row is packed into one cell, "+
			"as happens when a spreadsheet opens a CSV file with the wrong separator and saves it. "+
			"Upload the original file, or split the cells with Text to Columns.")
	}
	return nil
}

// isPackedInOneCell spots a header line that was made one cell, and maybe split again.
func isPackedInOneCell(header []string) bool {
	if len(header) == 1 {
		return strings.Count(header[0], ",") > 1 || strings.Count(header[0], ";") > 1
	}
	first := header[0]
	last := strings.TrimRight(header[len(header)-1], ",;")
	opensQuote := strings.HasPrefix(first, `"`) && strings.Count(first, `"`)%2 == 1
	closesQuote := strings.HasSuffix(last, `"`) && strings.Count(last, `"`)%2 == 1
	return opensQuote && closesQuote
}

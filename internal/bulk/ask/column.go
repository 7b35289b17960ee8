package ask

import (
	"slices"
	"strings"
	"unicode"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// Column is one column of a file.
type Column struct {
	Header   string
	Position int // in a row
	Field    record.Field
	// Use says what a column is used for besides its Field, if anything.
	Use string

	index int
	hint  hint
	seen  profile
	// rivalOf is the column that is read where this one might be. differs says
	// that on some row this one has another value.
	rivalOf *Column
	differs bool
}

// maxDistinct is the most values that a column of states is taken to have.
const maxDistinct = 6

// profile counts the kinds of value in a column.
type profile struct {
	filled, numbers, nonZero, withSign int
	words                              int // cells with letters that are no amount
	yes, no                            int
	long                               bool     // some cell is too long for a title
	distinct                           []string // up to one more than maxDistinct
}

func (p *profile) add(cell string) {
	const shortCell, longCell = 40, 300
	if cell == "" || value.IsPlaceholder(cell) || value.IsSpreadsheetError(cell) {
		return
	}
	p.filled++
	if len(p.distinct) <= maxDistinct {
		if sample := excerpt(cell); !slices.Contains(p.distinct, sample) {
			p.distinct = append(p.distinct, strings.Clone(sample))
		}
	}
	if len(cell) > shortCell {
		p.words++
		p.long = p.long || len(cell) > longCell || strings.Contains(cell, "</")
		return
	}
	if yes, known := value.IsActive(cell); known && yes {
		p.yes++
	} else if known {
		p.no++
	}
	switch shape := value.ShapeOf(cell); {
	case shape.Number:
		p.numbers++
		if !shape.Zero {
			p.nonZero++
		}
		if shape.Currency {
			p.withSign++
		}
	case strings.ContainsFunc(cell, unicode.IsLetter):
		p.words++
	}
}

// excerpt is a cell as a question shows it.
func excerpt(cell string) string {
	const length = 60
	return text.Cut(text.Line(cell[:min(len(cell), 8*length)]), length)
}

func (p *profile) mostlyNumbers() bool { return p.numbers*2 > p.filled }

// onlyYesOrNo is true for a column of 0 and 1 too.
func (p *profile) onlyYesOrNo() bool { return p.filled > 0 && p.yes+p.no == p.filled }

func (p *profile) hasValue(list wordList) bool {
	return len(p.distinct) <= maxDistinct && slices.ContainsFunc(p.distinct, func(cell string) bool {
		return list.has(dialect.HeaderKey(cell))
	})
}

func (c *Column) cell(row []string) string { return strings.TrimSpace(row[c.Position]) }

func (c *Column) observe(row []string) {
	cell := c.cell(row)
	c.seen.add(cell)
	if c.rivalOf != nil && !c.differs && cell != "" && cell != c.rivalOf.cell(row) {
		c.differs = !value.ShapeOf(cell).Zero
	}
}

func (c *Column) unread() bool { return c.Field == record.Unused }

func (c *Column) samples() []string {
	const shown = 4
	return slices.Clone(c.seen.distinct[:min(len(c.seen.distinct), shown)])
}

// name is the column as a sentence refers to it.
func (c *Column) name() string {
	if c.Header == "" {
		return "column " + sheet.ColumnName(c.Position)
	}
	return value.Quote(c.Header)
}

// hintFromValues gives a topic to a column whose header suggests none.
func (c *Column) hintFromValues() {
	switch {
	case c.hint.topic != noTopic:
	case c.seen.withSign*2 > c.seen.filled:
		c.hint.topic = aboutPrice
	case c.seen.hasValue(soldOutValues):
		c.hint.topic = aboutStock
	case c.seen.hasValue(hiddenValues):
		c.hint.topic = aboutVisibility
	}
}

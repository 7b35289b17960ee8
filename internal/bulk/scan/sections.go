package scan

import (
	"slices"
	"strings"
	"unicode"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// sections finds the headings between the rows of a price list. A heading is a row
// with text in one cell and no price, and is the category of the rows below it.
type sections struct {
	// allowed has the positions in which a lone cell is a heading. It is nil for a file that has none.
	allowed []bool
	// inCodes is the position of the SKUs, where only words that are no code make a heading.
	inCodes int
	// read has the positions of the columns that have a field.
	read    []int
	current string
}

// headingFields are where a heading may stand. Elsewhere a lone cell may be a variant or a
// picture of the product above.
var headingFields = []record.Field{record.Unused, "category", "brand", "sku", "barcode"}

func (p *Plan) findSections(first []sheet.Row) sections {
	s := sections{inCodes: noColumn}
	price := p.positionOf(record.Price, record.SalePrice)
	title := p.positionOf(record.Title, record.Description)
	if p.Dialect.Exported || price == noColumn || title == noColumn || p.source.Has(record.Handle, record.SourceID) {
		return s
	}
	s.allowed = make([]bool, slices.Max(p.Positions)+1)
	for i, column := range p.Layout.Columns {
		s.allowed[p.Positions[i]] = slices.Contains(headingFields, column.Field)
		if column.Field != record.Unused {
			s.read = append(s.read, p.Positions[i])
		}
	}
	s.inCodes = p.positionOf(record.SKU)
	s.allowed[title] = titlesHaveHeadings(first, title, price, s.inCodes)
	return s
}

// titlesHaveHeadings tells headings in the column of titles from products that have no price yet.
func titlesHaveHeadings(rows []sheet.Row, title, price, sku int) bool {
	isLone := func(row sheet.Row) bool { return loneCell(row.Cells) == title }
	var lone, marked, abovePrices, priced, pricedMarked, withCode int
	for i, row := range rows {
		switch {
		case isLone(row):
			lone++
			if isMarkedAsHeading(row.Cells[title]) {
				marked++
			}
			if i+1 < len(rows) && strings.TrimSpace(rows[i+1].Cells[price]) != "" {
				abovePrices++
			}
		case strings.TrimSpace(row.Cells[price]) != "":
			priced++
			if isMarkedAsHeading(row.Cells[title]) {
				pricedMarked++
			}
			if sku != noColumn && strings.TrimSpace(row.Cells[sku]) != "" || countFilled(row.Cells) > 3 {
				withCode++
			}
		}
	}
	if abovePrices == 0 || abovePrices*2 < lone {
		return false
	}
	standOut := marked*2 > lone && pricedMarked*2 < priced
	startsWithOne := isLone(rows[0])
	othersAreFuller := withCode == priced
	return standOut || startsWithOne && (lone > 1 || othersAreFuller) || lone > 1 && othersAreFuller
}

// isMarkedAsHeading spots "PAPER" and "Paper:".
func isMarkedAsHeading(cell string) bool {
	cell = strings.TrimSpace(cell)
	inCapitals := strings.ContainsFunc(cell, unicode.IsUpper) && !strings.ContainsFunc(cell, unicode.IsLower)
	return inCapitals || strings.HasSuffix(cell, ":")
}

func countFilled(cells []string) (count int) {
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			count++
		}
	}
	return count
}

// loneCell gives the position of a row's only filled cell, or noColumn.
func loneCell(cells []string) int {
	position := noColumn
	for i, cell := range cells {
		if strings.TrimSpace(cell) == "" {
			continue
		}
		if position != noColumn {
			return noColumn
		}
		position = i
	}
	return position
}

// apply skips a heading, and gives any other row with no category that of the heading above it.
func (s *sections) apply(row sheet.Row, r *record.Record) {
	const maxHeading = 80
	if s.allowed == nil || r.Skipped() {
		return
	}
	heading := s.headingIn(row)
	switch {
	case heading == "":
		if s.current != "" && r.Filled(record.Title) && !r.Filled(record.Category) {
			r.Put(record.Category, s.current)
		}
	case text.Len(heading) > maxHeading:
		r.Skip = record.Skip{Message: value.Quote(heading) + " looks like a note, so it was skipped."}
	default:
		s.current = strings.Clone(heading)
		r.Skip = record.Skip{Message: value.Quote(heading) + " was read as a section heading: the category of the " +
			"rows below it. If it is a product, give it a price."}
	}
}

// hasOnlyCode reports whether, of the columns that are read, only that of the SKUs is filled.
func (s *sections) hasOnlyCode(row sheet.Row) bool {
	for _, position := range s.read {
		filled := strings.TrimSpace(row.Cells[position]) != ""
		if filled != (position == s.inCodes) {
			return false
		}
	}
	return s.inCodes != noColumn
}

func (s *sections) headingIn(row sheet.Row) string {
	position := loneCell(row.Cells)
	if s.hasOnlyCode(row) { // a remark in an unread column may stand beside such a heading
		position = s.inCodes
	}
	if position == noColumn || position >= len(s.allowed) || !s.allowed[position] || row.Damage != "" {
		return ""
	}
	heading := strings.Trim(text.Line(row.Cells[position]), " :*=-–—")
	isCode := position == s.inCodes && !strings.Contains(heading, " ") && strings.ContainsAny(heading, "0123456789-_")
	if isCode || !strings.ContainsFunc(heading, unicode.IsLetter) || value.IsSpreadsheetError(heading) {
		return ""
	}
	return heading
}

package scan

import (
	"strings"
	"unicode"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
)

var totalWords = value.NewWords("total|totals|grand total|subtotal|sub total|sub-total|sum|total amount|total value|" +
	"total stock|total items|summe|gesamt|gesamtsumme|zwischensumme|insgesamt|somme|sous-total|total général|" +
	"total ht|total ttc|totales|suma|total geral|soma|totale|totale generale|totaal|subtotaal|razem|celkem|summa|" +
	"i alt|yhteensä|összesen|toplam|итого|всего|разом|всього")

func isTotalWord(cell string) bool {
	const longest = 24
	return cell != "" && len(cell) < longest && totalWords.Has(strings.TrimRight(cell, " :."))
}

// skipNonProduct skips a row of sums and a dividing line.
func (c *converter) skipNonProduct(row sheet.Row, r *record.Record) {
	const sums = " looks like a row of sums, so it was skipped. If it is a product, give it "
	title := r.Get(record.Title)
	switch {
	case title == "":
		if position := c.totalWordIn(row, r); position != noColumn {
			r.Skip = record.Skip{Message: value.Quote(row.Cells[position]) + sums + "a title."}
		}
	case r.Filled(record.Handle):
	case !r.Filled(record.SKU) && (!r.Filled(record.Description) || c.source.TitleGuessed) && isTotalWord(title):
		r.Skip = record.Skip{About: record.Title, Message: value.Quote(title) + sums + "a handle or a SKU."}
	case !r.Filled(record.VariantKeys...) && !strings.ContainsFunc(title, dialect.IsLetterOrDigit):
		r.Skip = record.Skip{About: record.Title, Message: value.Quote(title) +
			" looks like a dividing line, so it was skipped. If it is a product, give it a price."}
	}
}

// totalWordIn gives the position of the word in a row that has only numbers besides, or noColumn.
func (c *converter) totalWordIn(row sheet.Row, r *record.Record) int {
	if r.HasOptions() {
		return noColumn
	}
	position := noColumn
	for i, cell := range row.Cells {
		cell = strings.TrimSpace(cell)
		switch {
		case !strings.ContainsFunc(cell, unicode.IsLetter):
		case position == noColumn && isTotalWord(cell):
			position = i
		case position == noColumn || !value.ShapeOf(cell).Number:
			return noColumn
		}
	}
	// In a file with no titles, "total" may be the handle of the product to change.
	if position != noColumn && !c.source.Has(record.Title) && row.Cells[position] == r.Get(record.Handle) {
		return noColumn
	}
	return position
}

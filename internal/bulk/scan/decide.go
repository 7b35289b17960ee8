package scan

import (
	"slices"

	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
)

// decide settles what the fields of p.Layout leave open, by the answers or else by the first rows.
func (p *Plan) decide(first []sheet.Row, answers ask.Answers) {
	file := ask.File{
		Signature: p.Layout.Signature,
		Currency:  p.source.Currency,
		Exported:  p.Dialect.Exported,
		Mapped:    p.mappedBySeller,
		Answers:   answers,
	}
	for i, column := range p.Layout.Columns {
		file.Columns = append(file.Columns,
			&ask.Column{Header: column.Header, Position: p.Positions[i], Field: column.Field})
	}
	for _, row := range first {
		file.FirstRows = append(file.FirstRows, row.Cells)
	}
	p.reading = ask.Decide(file)
	for i, column := range file.Columns {
		if p.Layout.Dialect == dialect.StratosName && column.Field != p.Layout.Columns[i].Field {
			p.Layout.Dialect = "" // a few of its headers happen to be Stratos's
		}
		p.Layout.Columns[i].Field = column.Field
		p.Layout.Columns[i].Use = column.Use
	}
	p.source.TitleGuessed = p.reading.TitleGuessed
	p.source.DashIsZero = p.reading.DashIsZero
}

// Questions are what the columns leave in doubt, once Read has had every row.
func (p *Plan) Questions(found record.Findings) ask.Questions { return p.reading.Questions(found) }

// positionOf gives the position of the first key that has a column, or noColumn.
func (p *Plan) positionOf(keys ...record.Key) int {
	for _, key := range keys {
		if i := slices.IndexFunc(p.cells, func(c cellColumn) bool { return c.key == key }); i >= 0 {
			return p.cells[i].position
		}
	}
	return noColumn
}

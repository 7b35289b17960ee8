package scan

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// sampleRows is how many rows the samples in a Layout come from.
const sampleRows = 50

// Sample reads the first rows only to fill in the samples of p.Layout.
func (p *Plan) Sample(rows *sheet.Reader) error {
	for range sampleRows {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		p.addSamples(row)
	}
	return nil
}

// Read adds a record for each row to an empty table, and fills in the samples of
// p.Layout. It tells progress how much is done, from 0 to 1.
func (p *Plan) Read(ctx context.Context, rows *sheet.Reader, table *record.Table, progress func(float64)) error {
	table.Source = p.source
	converter := converter{plan: p, header: rows.Header, source: &table.Source, sections: p.sections}
	current, previous := new(record.Record), new(record.Record)
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if table.Len() < sampleRows {
			p.addSamples(row)
		}
		if table.Len()%record.BatchRows == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			progress(rows.Done())
		}
		current, previous = previous, current
		converter.convert(row, current, previous)
		for _, name := range p.Dialect.ParentNames(current) {
			if name != "" && table.Parents.Len() < 2*sheet.MaxRows {
				table.Parents.Add(digest.Of(name), int32(table.Len()))
			}
		}
		if err := table.Add(current); err != nil {
			return err
		}
	}
}

// addSamples keeps a few different values of each column.
func (p *Plan) addSamples(row sheet.Row) {
	const samples, length = 3, 60
	for i, position := range p.Positions {
		column := &p.Layout.Columns[i]
		if len(column.Samples) == samples {
			continue
		}
		cell := row.Cells[position]
		start := cell[:min(len(cell), 8*length)]
		sample := text.Cut(text.Line(start), length)
		if sample != "" && !slices.Contains(column.Samples, sample) {
			column.Samples = append(column.Samples, strings.Clone(sample))
		}
	}
}

// Warnings are about the whole file, once Read has filled the table.
func (p *Plan) Warnings(table *record.Table) []record.Problem {
	var warnings []record.Problem
	warn := func(column, message string) {
		warning := record.Problem{Column: column, Message: message}
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	if p.Dialect.Warning != "" && !p.mappedBySeller {
		warn("", p.Dialect.Warning)
	}
	if table.Len() == 0 {
		warn("", "The file has a header but no rows, so there is nothing to import.")
	}
	for key := range record.NumKeys {
		if table.Source.Style(key).Column == value.BothMarks {
			warn(table.Source.Header(key), "This column has both decimal points and decimal commas. "+
				"Each number was read by its own; check them, or use one kind.")
		}
	}
	// A platform's export always has spare columns, but in a seller's own sheet
	// an unused one may be misspelt.
	if unused := p.unusedColumns(); len(unused) > 0 && !p.Dialect.Exported && !p.mappedBySeller {
		warn("", "These columns were not imported: "+strings.Join(unused, ", ")+
			". To import one, rename it or match it to a field.")
	}
	return warnings
}

// unusedColumns names those that have values and no field.
func (p *Plan) unusedColumns() []string {
	var names []string
	for i, column := range p.Layout.Columns {
		switch {
		case column.IsUsed(), len(column.Samples) == 0:
		case column.Header == "":
			names = append(names, sheet.ColumnName(p.Positions[i]))
		default:
			names = append(names, value.Quote(column.Header))
		}
	}
	if more := len(names) - maxListed; more > 0 {
		names = append(names[:maxListed], fmt.Sprintf("and %d more", more))
	}
	return names
}

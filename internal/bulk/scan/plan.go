// Package scan turns the rows of a sheet into records. NewPlan decides from the
// header how each column is read, and Plan.Read fills a record.Table.
package scan

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"unicode"

	"stratos/internal/bulk/ask"
	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/platform"
	"stratos/internal/bulk/record"
	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// ReasonsHeader heads the column that a download of failed rows adds. Reading ignores it.
const ReasonsHeader = "Import problem"

// firstRows is how many rows the likeliest choices go by.
const firstRows = 200

// maxListed bounds the errors about a header, and the unused columns in a warning.
const maxListed = 20

// Layout is how a file was understood. Its JSON form is stored with the import.
type Layout struct {
	Format   string   `json:"format"`   // "CSV", "TSV", "XLSX", "XML"
	Encoding string   `json:"encoding"` // empty where there is no choice
	Dialect  string   `json:"dialect"`  // "Shopify"; empty for any other sheet
	Columns  []Column `json:"columns"`
	// Signature is the same for files whose headers differ only in case and spacing.
	Signature string `json:"signature"`
	// Lookalike names what the file seems to be, if no dialect reads it: "Ecwid's export".
	Lookalike string `json:"lookalike,omitempty"`
	// Sheets are the names of the sheets that were read, in a workbook that has several.
	Sheets []string `json:"sheets,omitempty"`
	// Questions are what the file leaves in doubt, answered or not.
	Questions ask.Questions `json:"questions,omitempty"`
}

// Origin says what kind of file this is, in a sentence, or gives "" if that cannot be told.
func (l Layout) Origin() string {
	switch {
	case l.Lookalike != "":
		return "The file looks like " + l.Lookalike + ", which Stratos reads only by the names of its columns."
	case l.Dialect != "" && l.Dialect != dialect.StratosName:
		return "The file was read as an export from " + l.Dialect + "."
	}
	return ""
}

// Column is one column of a file.
type Column struct {
	Header  string       `json:"header"`
	Field   record.Field `json:"field"`
	Samples []string     `json:"samples"` // a few values, cut short
	// Use says what an answer, or a likeliest choice, uses a column with no Field for.
	Use string `json:"use,omitempty"`
}

// IsUsed reports whether the column has any effect.
func (c Column) IsUsed() bool { return c.Field != record.Unused || c.Use != "" }

// Plan is how each column of a file is read.
type Plan struct {
	Dialect *dialect.Dialect
	Layout  Layout
	// Positions gives, for each of Layout.Columns, its index in a row.
	Positions []int
	// Errors are about the header. With any, the rows cannot be read.
	Errors []record.Problem

	mappedBySeller bool
	source         record.Source
	cells          []cellColumn
	options        []optionColumns
	reading        *ask.Reading
	sections       sections
}

// cellColumn is a column that fills a cell of each record.
type cellColumn struct {
	position int
	key      record.Key
	header   string
}

// optionColumns are the columns that make one option of each record.
type optionColumns struct {
	namePosition, valuePosition int    // or noColumn
	name                        string // set where the header is the option's name
	valueHeader                 string
}

const noColumn = -1

// NewPlan reads a file's header and looks at its first rows. The mapping is the seller's own
// choice of field for each column, in the file's order; nil means recognise the columns.
func NewPlan(rows *sheet.Reader, mapping []record.Field, answers ask.Answers, currency money.Currency) *Plan {
	p := &Plan{mappedBySeller: mapping != nil}
	var headers []string
	for position, header := range rows.Header {
		header = text.Line(text.Cut(header, product.MaxLine))
		if dialect.HeaderKey(header) != dialect.HeaderKey(ReasonsHeader) {
			headers = append(headers, value.Unescape(header, value.Text))
			p.Positions = append(p.Positions, position)
		}
	}
	p.Dialect = platform.All.RecogniseFile(headers, p.firstRows(rows))
	p.source = record.Source{Currency: currency, Exported: p.Dialect.Exported, Semicolons: rows.Delimiter == ';'}
	p.Layout = Layout{
		Format:    rows.Format,
		Encoding:  rows.Encoding,
		Dialect:   p.Dialect.Name,
		Signature: signature(headers),
	}
	if !p.Dialect.Exported {
		p.Layout.Lookalike = dialect.Lookalike(headers)
	}

	if mapping != nil && !record.ValidMapping(mapping, len(headers)) {
		p.fail(0, "", "The chosen match of columns does not fit this file's %s. Match them again.",
			text.Count(len(headers), "column"))
		mapping = nil
	}
	if mapping == nil {
		mapping = p.Dialect.Fields(headers, currency)
	}
	for i, header := range headers {
		p.Layout.Columns = append(p.Layout.Columns, Column{Header: header, Field: mapping[i], Samples: []string{}})
	}
	first := rows.Peek(firstRows)
	p.decide(first, answers)
	p.assignColumns(rows.HeaderRow)
	p.skipNotes(rows)
	p.sections = p.findSections(first)
	return p
}

// signature is stored with remembered columns, so how it is made must not change.
func signature(headers []string) string {
	onlyCurrencySigns := func(r rune) rune {
		if unicode.Is(unicode.Sc, r) {
			return r
		}
		return -1
	}
	hash := sha256.New()
	for _, header := range headers {
		hash.Write([]byte(dialect.HeaderKey(header) + strings.Map(onlyCurrencySigns, header) + "\n"))
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// assignColumns says where in a record each column goes.
func (p *Plan) assignColumns(headerRow int) {
	var named []optionColumns
	taken := map[record.Field]int{}
	for i, column := range p.Layout.Columns {
		field := column.Field
		if earlier, seen := taken[field.WithoutUnit()]; seen && !field.Repeatable() {
			p.fail(headerRow, column.Header,
				"Columns %s and %s would both be read as %s. Remove one, or choose which to import.",
				p.describeColumn(earlier), p.describeColumn(i), field.Label())
			continue
		}
		taken[field.WithoutUnit()] = i

		number, part := field.Option()
		switch {
		case number > 0 && part == "name":
			p.numberedOption(number).namePosition = p.Positions[i]
		case number > 0:
			option := p.numberedOption(number)
			option.valuePosition = p.Positions[i]
			option.valueHeader = column.Header
		case field == record.NamedOption:
			named = append(named, optionColumns{
				namePosition:  noColumn,
				valuePosition: p.Positions[i],
				name:          dialect.OptionName(column.Header),
				valueHeader:   column.Header,
			})
		case field != record.Unused:
			p.assignCell(headerRow, p.Positions[i], column)
		}
	}
	p.options = append(p.options, named...)
	p.source.OptionColumns = len(p.options)
	if !p.source.Has(record.Handle, record.Title, record.SKU, record.SourceID, record.VariantID) {
		p.fail(headerRow, "", "No column says which product a row is. "+
			"Name one of them title, handle or sku in a header row, or match the columns yourself.")
	}
}

// numberedOption keeps the gaps in the numbers, so that an option with no name
// can go by its number.
func (p *Plan) numberedOption(number int) *optionColumns {
	for len(p.options) < number {
		p.options = append(p.options, optionColumns{namePosition: noColumn, valuePosition: noColumn})
	}
	return &p.options[number-1]
}

func (p *Plan) assignCell(headerRow, position int, column Column) {
	key := column.Field.Key()
	p.cells = append(p.cells, cellColumn{position: position, key: key, header: column.Header})
	p.source.AddColumn(key, column.Header)
	if key == record.Weight {
		p.source.WeightUnit = column.Field.Unit()
	}
	if other := dialect.OtherCurrency(column.Header, p.source.Currency); key.IsMoney() && other != "" {
		p.fail(headerRow, column.Header,
			"This column is in %s, but your shop sells in %s. Convert the amounts and change the header.",
			other, p.source.Currency)
	}
}

// describeColumn gives `B ("Price")`.
func (p *Plan) describeColumn(i int) string {
	return fmt.Sprintf("%s (%s)", sheet.ColumnName(p.Positions[i]), value.Quote(p.Layout.Columns[i].Header))
}

func (p *Plan) fail(row int, column, format string, args ...any) {
	if len(p.Errors) < maxListed {
		p.Errors = append(p.Errors, record.Problem{Row: row, Column: column, Message: fmt.Sprintf(format, args...)})
	}
}

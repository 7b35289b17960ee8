package feed

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"stratos/internal/bulk/sheet"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// reasonsHeader heads the column that WriteFailed adds, and that reading leaves out.
const reasonsHeader = "Import problem"

// plan is how each column of a file is read.
type plan struct {
	dialect *dialect
	layout  Layout
	// places gives, for each of layout.Columns, its index in a row.
	places  []int
	sources []cellSource
	options []optionSource
	has     slotSet
	headers [slots]string // of each slot's first column
	// unit is that of the weight column, if its header says it.
	unit   string
	errors []Problem
}

type cellSource struct {
	place  int
	slot   slot
	header string
	joined bool // an earlier column fills the same slot
}

// optionSource has -1 for a column that the file lacks.
type optionSource struct {
	namePlace, valuePlace int
	name                  string // where the header is the name
	header                string
}

func newPlan(rows *sheet.Reader, opts Options) *plan {
	p := &plan{layout: Layout{Format: rows.Format, Encoding: rows.Encoding}}
	var headers []string
	signature := sha256.New()
	for place, header := range rows.Header {
		if header = text.Line(text.Cut(header, product.MaxLine)); headerKey(header) != headerKey(reasonsHeader) {
			header = unguard(header, title)
			headers, p.places = append(headers, header), append(p.places, place)
			signature.Write([]byte(headerKey(header) + strings.Map(keepCurrencySign, header) + "\n"))
		}
	}
	p.dialect = recognise(headers)
	p.layout.Dialect, p.layout.Signature = p.dialect.name, hex.EncodeToString(signature.Sum(nil)[:16])

	fields := opts.Mapping
	if fields != nil && (len(fields) != len(headers) || slices.ContainsFunc(fields, func(f Field) bool { return !f.Valid() })) {
		p.refuse(0, "", "The chosen match of columns does not fit this file's %s. Match them again.", text.Count(len(headers), "column"))
		fields = nil
	}
	if fields == nil {
		fields = p.dialect.match(headers, opts.Currency)
	}
	for i, header := range headers {
		p.layout.Columns = append(p.layout.Columns, Column{Header: header, Field: fields[i], Samples: []string{}})
	}
	p.assign(rows.HeaderRow, opts.Currency)
	return p
}

func keepCurrencySign(r rune) rune {
	if unicode.Is(unicode.Sc, r) {
		return r
	}
	return -1
}

// match gives each header a field. Of several for one field the best named
// wins, and equals are all kept for assign to refuse. Common names fill in
// plain fields that a platform's own columns leave open.
func (d *dialect) match(headers []string, currency money.Currency) []Field {
	const addedColumn, otherCurrency, withoutUnit = 10_000, 100_000, 100
	const addable = 1<<title | 1<<description | 1<<brand | 1<<sku | 1<<barcode | 1<<price | 1<<compareAt | 1<<stock | 1<<currencyCode
	names, best := make([]name, len(headers)), map[Field]int{}
	for i, header := range headers {
		n, found := d.lookUp(header)
		if !found {
			if n, found = common.lookUp(header); !found || !slotSet(addable).has(meanings[n.field].slot) {
				continue
			}
			n.rank += addedColumn
		}
		if moneySlots.has(meanings[n.field].slot) && foreignCurrency(header, currency) != "" {
			n.rank += otherCurrency
		}
		if n.field == "weight" {
			n.rank += withoutUnit
		}
		if rank, seen := best[n.field.rival()]; !seen || n.rank < rank {
			best[n.field.rival()] = n.rank
		}
		names[i] = n
	}
	fields := make([]Field, len(headers))
	for i, n := range names {
		if n.field.repeatable() || n.rank == best[n.field.rival()] {
			fields[i] = n.field
		}
	}
	// Of one weight in several units, any will do.
	for i, f := range fields {
		if f.rival() == "weight" && slices.ContainsFunc(fields[:i], func(g Field) bool { return g != f && g.rival() == "weight" }) {
			fields[i] = Unused
		}
	}
	if d.complete != nil {
		d.complete(headers, fields)
	}
	return fields
}

// rival is the same for fields that fill the same slot.
func (f Field) rival() Field {
	if meanings[f].slot == weight {
		return "weight"
	}
	return f
}

func (p *plan) assign(headerRow int, currency money.Currency) {
	numbered, first := map[int]optionSource{}, map[Field]int{}
	var named []optionSource
	for i, column := range p.layout.Columns {
		place, m := p.places[i], meanings[column.Field]
		if j, seen := first[column.Field.rival()]; seen && !column.Field.repeatable() {
			p.refuse(headerRow, column.Header, "Columns %s (%s) and %s (%s) would both be read as %s. Remove one, or choose which to import.",
				sheet.ColumnName(p.places[j]), quote(p.layout.Columns[j].Header), sheet.ColumnName(place), quote(column.Header), column.Field.Label())
			continue
		}
		first[column.Field.rival()] = i
		switch n, part := column.Field.option(); {
		case n > 0:
			o := cmp.Or(numbered[n], optionSource{namePlace: -1, valuePlace: -1})
			if part == "name" {
				o.namePlace = place
			} else {
				o.valuePlace, o.header = place, column.Header
			}
			numbered[n] = o
		case column.Field == namedOption:
			named = append(named, optionSource{namePlace: -1, valuePlace: place, name: optionName(column.Header), header: column.Header})
		case m.slot != noSlot:
			p.sources = append(p.sources, cellSource{place: place, slot: m.slot, header: column.Header, joined: p.has.has(m.slot)})
			p.has, p.headers[m.slot], p.unit = p.has|1<<m.slot, cmp.Or(p.headers[m.slot], column.Header), cmp.Or(p.unit, m.unit)
			if other := foreignCurrency(column.Header, currency); moneySlots.has(m.slot) && other != "" {
				p.refuse(headerRow, column.Header, "This column is in %s, but your shop sells in %s. Convert the amounts and change the header.", other, currency)
			}
		}
	}
	// Gaps are kept, so that an option with no name can go by its number.
	for n := range slices.Max(append(slices.Collect(maps.Keys(numbered)), 0)) {
		p.options = append(p.options, cmp.Or(numbered[n+1], optionSource{namePlace: -1, valuePlace: -1}))
	}
	p.options = append(p.options, named...)
	if p.has&(1<<handle|1<<title|1<<sku|1<<sourceID|1<<variantID) == 0 {
		p.refuse(headerRow, "", "No column says which product a row is. Name one of them title, handle or sku in a header row, or match the columns yourself.")
	}
}

// optionName makes "Age group" of "g:age_group".
func optionName(header string) string {
	name := text.Line(strings.ReplaceAll(strings.TrimPrefix(strings.ToLower(header), "g:"), "_", " "))
	return strings.TrimSuffix(text.Sentence(strings.TrimRight(name, " *:")), ".")
}

func (p *plan) refuse(row int, column, format string, args ...any) {
	if len(p.errors) < mostFileProblems {
		p.errors = append(p.errors, Problem{Row: row, Column: column, Message: fmt.Sprintf(format, args...)})
	}
}

// sample keeps a few different values of each column.
func (p *plan) sample(row sheet.Row) {
	const samples, length = 3, 60
	for i, place := range p.places {
		if c := &p.layout.Columns[i]; len(c.Samples) < samples {
			cell := row.Cells[place]
			if value := text.Cut(text.Line(cell[:min(len(cell), 8*length)]), length); value != "" && !slices.Contains(c.Samples, value) {
				c.Samples = append(c.Samples, strings.Clone(value))
			}
		}
	}
}

// quote shows a value in a message.
func quote(value string) string {
	const length = 60
	value = text.Line(value)
	if short := text.Cut(value, length); short != value {
		value = short + "…"
	}
	return `"` + value + `"`
}

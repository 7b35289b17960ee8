package feed

import (
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"stratos/internal/bulk/sheet"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Format is a kind of file that products can be written as.
type Format string

// CSV and XLSX have Stratos's own columns; Shopify is a CSV with Shopify's.
const (
	CSV     Format = "csv"
	XLSX    Format = "xlsx"
	Shopify Format = "shopify"
)

// ContentType is the format's media type.
func (f Format) ContentType() string {
	if f == XLSX {
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return "text/csv; charset=utf-8"
}

// Extension ends a file's name, after the dot: "csv" or "xlsx".
func (f Format) Extension() string {
	if f == XLSX {
		return "xlsx"
	}
	return "csv"
}

// Writer streams products into a file that Read takes back unchanged.
type Writer interface {
	Write(p product.Product) error
	// Close finishes the file, and leaves open what it was written to.
	Close() error
	// Discard gives up the file unfinished. It does nothing after Close.
	Discard()
}

// NewWriter starts a file.
func NewWriter(w io.Writer, format Format, currency money.Currency) (Writer, error) {
	e := &exporter{currency: currency, guard: guardPlain, rowsOf: (*exporter).writeOwn}
	open := sheet.NewCSV
	var columns []sheet.Column
	for _, field := range ownColumns {
		columns = append(columns, sheet.Column{Name: string(field), Numeric: numberSlots.has(meanings[field].slot)})
	}
	switch format {
	case CSV:
	case XLSX:
		open, e.guard, e.cellUnits = sheet.NewWorkbook, guardTyped, sheet.MaxWorkbookCell-2*len(pieceMark)-1
	case Shopify:
		columns, e.rowsOf = shopifyColumns(), (*exporter).writeShopify
	default:
		return nil, fmt.Errorf("feed: unknown format %q", format)
	}
	var err error
	e.out, err = open(w, columns)
	return e, err
}

type exporter struct {
	out      sheet.Writer // nil once finished
	currency money.Currency
	guard    func(string, slot) string
	rowsOf   func(*exporter, product.Product) error
	// cellUnits, unless 0, is how many UTF-16 units of a value go in one cell.
	cellUnits int
	row       []string
}

func (e *exporter) Write(p product.Product) error {
	if e.out == nil {
		return io.ErrClosedPipe
	}
	return e.rowsOf(e, p)
}

func (e *exporter) Close() error {
	out := e.out
	if e.out = nil; out == nil {
		return nil
	}
	return out.Close()
}

func (e *exporter) Discard() { e.out = nil }

func (e *exporter) writeOwn(p product.Product) error {
	descriptions, tagLists, imageLists := e.pieces(p.Description), e.pieces(text.JoinList(p.Tags)), e.pieces(joinImages(p.Images))
	for i := range max(len(p.Variants), len(descriptions), len(tagLists), len(imageLists)) {
		var first product.Product
		if i == 0 {
			first = p
		}
		v := at(p.Variants, i)
		e.start(p.Handle, first.Title, at(descriptions, i), string(first.Status), first.Brand, first.Category, at(tagLists, i), at(imageLists, i))
		e.addOptions(first.Options, v.Options)
		e.row = append(e.row, e.guard(v.SKU, sku), e.guard(v.Barcode, barcode), e.amount(v.Price), e.amount(v.CompareAt), digits(v.Stock), digits(v.WeightGrams))
		if err := e.out.Write(e.row); err != nil {
			return err
		}
	}
	return nil
}

// start begins a row with cells of text.
func (e *exporter) start(cells ...string) {
	e.row = e.row[:0]
	for _, cell := range cells {
		e.row = append(e.row, e.guard(cell, title))
	}
}

func (e *exporter) addOptions(names, values []string) {
	for k := range product.MaxOptions {
		e.row = append(e.row, e.guard(at(names, k), title), e.guard(at(values, k), title))
	}
}

// pieces cuts a value that is too long for one cell, for joinPieces to mend.
func (e *exporter) pieces(value string) []string {
	if e.cellUnits == 0 || len(value) <= e.cellUnits {
		return []string{value}
	}
	var pieces []string
	start := ""
	for {
		end, units := 0, 0
		for end < len(value) && units < e.cellUnits {
			_, size := utf8.DecodeRuneInString(value[end:])
			end, units = end+size, units+1+size/utf8.UTFMax
		}
		if end == len(value) {
			return append(pieces, start+value)
		}
		pieces, start, value = append(pieces, start+value[:end]+pieceMark), pieceMark, value[end:]
	}
}

func (e *exporter) amount(a *money.Amount) string {
	if a == nil {
		return ""
	}
	return e.currency.Decimal(*a)
}

func digits(n *int32) string {
	if n == nil {
		return ""
	}
	return strconv.Itoa(int(*n))
}

// at gives the zero value past the end of a list.
func at[T any](list []T, i int) (item T) {
	if i < len(list) {
		item = list[i]
	}
	return item
}

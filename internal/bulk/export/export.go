// Package export writes the files that sellers download: their products, a
// template, and the failed rows of an import. An import reads each of them.
package export

import (
	"fmt"
	"io"
	"strconv"

	"stratos/internal/bulk/sheet"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
	"stratos/internal/support/money"
)

// Format is a kind of file that products can be written as.
type Format string

// CSV and XLSX have Stratos's own columns; Shopify is a CSV with Shopify's.
const (
	CSV     Format = "csv"
	XLSX    Format = "xlsx"
	Shopify Format = "shopify"
)

// Valid reports whether f is one of the formats.
func (f Format) Valid() bool { return f == CSV || f == XLSX || f == Shopify }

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

// Writer streams products into a file. Importing that file changes nothing.
type Writer struct {
	out      sheet.Writer
	format   Format
	currency money.Currency
	row      []string
}

// NewWriter starts a file. To give it up unfinished, leave out Close.
func NewWriter(to io.Writer, format Format, currency money.Currency) (*Writer, error) {
	w := &Writer{format: format, currency: currency}
	var err error
	switch format {
	case CSV:
		w.out, err = sheet.NewCSV(to, stratosColumns())
	case XLSX:
		w.out, err = sheet.NewWorkbook(to, stratosColumns())
	case Shopify:
		w.out, err = sheet.NewCSV(to, shopifyColumns())
	default:
		err = fmt.Errorf("export: unknown format %q", format)
	}
	return w, err
}

// Write adds the rows of one product.
func (w *Writer) Write(p product.Product) error {
	if w.format == Shopify {
		return w.writeShopify(p)
	}
	return w.writeStratos(p)
}

// Close finishes the file, and leaves open what it was written to.
func (w *Writer) Close() error { return w.out.Close() }

// add appends cells that need no escaping to the row.
func (w *Writer) add(cells ...string) { w.row = append(w.row, cells...) }

func (w *Writer) addEscaped(kind value.Kind, cells ...string) {
	for _, cell := range cells {
		if w.format == XLSX {
			w.add(value.EscapeWorkbook(cell, kind))
		} else {
			w.add(value.EscapeCSV(cell, kind))
		}
	}
}

func (w *Writer) addOptions(names, values []string) {
	for k := range product.MaxOptions {
		w.addEscaped(value.Text, at(names, k), at(values, k))
	}
}

func (w *Writer) endRow() error {
	err := w.out.Write(w.row)
	w.row = w.row[:0]
	return err
}

func (w *Writer) amount(a *money.Amount) string {
	if a == nil {
		return ""
	}
	return w.currency.Decimal(*a)
}

func count(n *int32) string {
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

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

// CSV and XLSX have Stratos's own columns; Shopify is a CSV with Shopify's,
// and ShopifyZIP an archive of such files, each small enough for Shopify.
const (
	CSV        Format = "csv"
	XLSX       Format = "xlsx"
	Shopify    Format = "shopify"
	ShopifyZIP Format = "shopify-zip"
)

// Valid reports whether f is one of the formats.
func (f Format) Valid() bool { return f == CSV || f == XLSX || f == Shopify || f == ShopifyZIP }

// ContentType is the format's media type.
func (f Format) ContentType() string {
	switch f {
	case XLSX:
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	case ShopifyZIP:
		return "application/zip"
	}
	return "text/csv; charset=utf-8"
}

// Extension ends a file's name, after the dot: "csv", "xlsx" or "zip".
func (f Format) Extension() string {
	switch f {
	case XLSX:
		return "xlsx"
	case ShopifyZIP:
		return "zip"
	}
	return "csv"
}

// Writer streams products into a file. Importing that file changes nothing.
type Writer struct {
	// Origin, such as "https://example.com", starts the addresses of uploaded
	// pictures in a file for Shopify, which fetches them.
	Origin string

	parts    *zipParts // nil unless the format is ShopifyZIP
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
	case ShopifyZIP:
		w.parts, err = newZipParts(to, shopifyColumns(), ShopifyMaxBytes)
		w.out = w.parts
	default:
		err = fmt.Errorf("export: unknown format %q", format)
	}
	return w, err
}

// Write adds the rows of one product.
func (w *Writer) Write(p product.Product) error {
	switch w.format {
	case Shopify:
		return w.writeShopify(p)
	case ShopifyZIP:
		if err := w.writeShopify(p); err != nil {
			return err
		}
		return w.parts.endProduct()
	}
	return w.writeStratos(p)
}

// Close finishes the file, and leaves open what it was written to.
func (w *Writer) Close() error { return w.out.Close() }

// add appends cells that need no escaping to the row.
func (w *Writer) add(cells ...string) { w.row = append(w.row, cells...) }

func (w *Writer) addEscaped(kind value.Kind, cells ...string) {
	for _, cell := range cells {
		switch w.format {
		case CSV:
			w.add(value.EscapeCSV(cell, kind))
		case XLSX:
			w.add(value.EscapeWorkbook(cell, kind))
		default:
			w.add(escapeShopify(cell, kind))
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

// Package dialect describes a way of writing a catalog: which headers it uses,
// and how its rows make products. It has the dialects of Stratos's own files and
// of any other sheet. Those of other platforms are in the package platform.
package dialect

import (
	"cmp"
	"slices"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/catalog/product"
)

// Dialect is one platform's way of writing a catalog.
type Dialect struct {
	Name string // empty for a sheet from no known platform
	// Exported files have a decimal point, and may have more decimals than the currency.
	Exported bool
	// WeightUnit is the unit of a weight that names none.
	WeightUnit string
	// SaleCanBeFree says that a sale price of 0 is meant. Elsewhere it means no sale.
	SaleCanBeFree bool
	// MissingOptionValue stands in for an option that one variant lacks. If it is empty, that is an error.
	MissingOptionValue string
	// Titles says how rows with no handle or id share a product.
	Titles TitleRule
	// AddsVariants says that the file gives options to products from an earlier one.
	// A product's only variant becomes the first row's, and the rows' ids replace the stored ones.
	AddsVariants bool
	// Warning is about every file that is read in this dialect.
	Warning string

	// Signs tell this platform's files from others. Each is a list of headers,
	// separated by "|", and a file must have all the headers of any one list.
	Signs []string
	// Columns lists each field's headers, separated by "|", the best first. "#"
	// stands for a number, and a last "*" for any ending.
	Columns map[record.Field]string
	// Priority decides between dialects that know equally many of a file's columns. The highest wins.
	Priority int

	// The hooks are optional, and run in this order.

	// RecogniseRows is for files whose headers alone may not tell. It gives the
	// dialect to read a file in, or nil if its first rows are not this platform's.
	RecogniseRows func(d *Dialect, headers []string, rows [][]string) *Dialect
	// IsNote spots the rows right below the header that only explain the columns.
	IsNote func(cell func(record.Key) string) bool
	// MatchByPosition finds the columns that are known by their position, not their name.
	MatchByPosition func(headers []string, fields []record.Field)
	// PrepareRecord brings one record into the common form. previous is the record above it.
	PrepareRecord func(r, previous *record.Record)
	// NamesAsParent gives the texts by which other records' Parent cells refer to r.
	NamesAsParent func(r *record.Record) []string
	// ReshapeGroup brings one group of records into the common form. It may add, drop and reorder them.
	ReshapeGroup func(p Product) []*record.Record

	index headerIndex
}

// TitleRule says when rows with the same title are one product.
type TitleRule int

// The rules apply only to rows with option values, and with no handle or id.
const (
	VariantsShareTitle TitleRule = iota // always
	ItemsShareTitle                     // until their options repeat, which starts another product
	RowsStandAlone                      // never
)

// Product is the records of one product, for a dialect to reshape.
type Product struct {
	Records []*record.Record
	Stored  *product.Product // nil for a new product
	Parser  *record.Parser   // takes the errors and warnings
	Clock   *value.Clock
}

// New makes a dialect ready for use.
func New(d Dialect) *Dialect {
	d.index = newHeaderIndex(d.Columns)
	return &d
}

// Prepare brings one record into the form that is the same for every platform.
// previous is the record above it, or an empty one.
func (d *Dialect) Prepare(r, previous *record.Record) {
	if d.PrepareRecord != nil {
		d.PrepareRecord(r, previous)
	}
}

// ParentNames gives the texts by which other records' Parent cells refer to r.
func (d *Dialect) ParentNames(r *record.Record) []string {
	if d.NamesAsParent == nil {
		return nil
	}
	return d.NamesAsParent(r)
}

// Reshape does what needs several records at once, such as listing a product's
// variants. It handles each group of the product's records on its own.
func (d *Dialect) Reshape(p Product) []*record.Record {
	if d.ReshapeGroup == nil {
		return p.Records
	}
	rest := p.Records
	slices.SortStableFunc(rest, func(a, b *record.Record) int { return cmp.Compare(a.Group, b.Group) })
	var reshaped []*record.Record
	for len(rest) > 0 {
		size := 1
		for size < len(rest) && rest[size].Group == rest[0].Group {
			size++
		}
		p.Records = slices.Clip(rest[:size])
		rest = rest[size:]
		reshaped = append(reshaped, d.ReshapeGroup(p)...)
	}
	return reshaped
}

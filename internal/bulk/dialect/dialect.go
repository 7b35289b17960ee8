// Package dialect knows how each platform writes a catalog: which headers it
// uses, and how its rows make products.
//
// Each platform is one file, which passes a Dialect to register. Nothing else
// lists the platforms.
package dialect

import (
	"cmp"
	"slices"

	"stratos/internal/bulk/record"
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

	// signs tell this platform's files from others. Each is a list of headers,
	// separated by "|", and a file must have all the headers of any one list.
	signs []string
	// columns lists each field's headers, separated by "|", the best first. "#"
	// stands for a number, and a last "*" for any ending.
	columns map[record.Field]string
	// priority decides between dialects that know equally many of a file's columns. The highest wins.
	priority int

	// The hooks are optional, and run in this order.

	// matchByPosition finds the columns that are known by their position, not their name.
	matchByPosition func(headers []string, fields []record.Field)
	// prepare brings one record into the common form. previous is the record above it.
	prepare func(r, previous *record.Record)
	// parentNames gives the texts by which other records' Parent cells refer to r.
	parentNames func(r *record.Record) []string
	// reshape brings one group of records into the common form. It may add, drop and reorder them.
	reshape func(p Product) []*record.Record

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
}

// platforms are the registered dialects, the highest priority first.
var platforms []*Dialect

// register adds a platform. Its file calls it from init.
func register(d Dialect) {
	platforms = append(platforms, indexed(d))
	slices.SortFunc(platforms, func(a, b *Dialect) int {
		return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.Name, b.Name))
	})
}

func indexed(d Dialect) *Dialect {
	d.index = newHeaderIndex(d.columns)
	return &d
}

// Prepare brings one record into the form that is the same for every platform.
// previous is the record above it, or an empty one.
func (d *Dialect) Prepare(r, previous *record.Record) {
	if d.prepare != nil {
		d.prepare(r, previous)
	}
}

// ParentNames gives the texts by which other records' Parent cells refer to r.
func (d *Dialect) ParentNames(r *record.Record) []string {
	if d.parentNames == nil {
		return nil
	}
	return d.parentNames(r)
}

// Reshape does what needs several records at once, such as listing a product's
// variants. It handles each group of the product's records on its own.
func (d *Dialect) Reshape(p Product) []*record.Record {
	if d.reshape == nil {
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
		reshaped = append(reshaped, d.reshape(p)...)
	}
	return reshaped
}

// Package record has the types that the stages of an import pass to each other.
// A Record is one row of a file, with its cells under names that are the same
// for every platform. A Table stores all the records of a file.
package record

import (
	"fmt"
	"slices"
	"strings"
)

// Problem is an error or a warning. Row is 0 when it is about the whole file.
type Problem struct {
	Row     int    `json:"row"`
	Column  string `json:"column"`
	Message string `json:"message"` // names the value and the fix
}

// Record is one row. A cell can be absent, empty or filled: an absent cell
// leaves the stored value alone, and an empty one clears it.
type Record struct {
	Row     int // as a spreadsheet numbers it
	Options []Option
	// ProductOnly marks a row that describes a product and is none of its variants.
	ProductOnly bool
	// Skip, if it has a message, leaves the row's product out of the import.
	Skip   Skip
	Errors []Problem
	// Damaged are the cells that cannot be read and decide nothing. They count as absent.
	Damaged []DamagedCell
	// Group is the same for the rows that the file itself puts in one product.
	// The match stage sets it.
	Group int32

	cells   [NumKeys]string
	present [NumKeys]bool
}

// Option is one option of a variant, such as Size M.
type Option struct {
	Name, Value string
	Column      string // the header of the value's column
}

// Filled reports whether the option has a value.
func (o Option) Filled() bool { return o.Value != "" }

// Skip is a warning about the cell that keeps a product from being imported.
type Skip struct {
	About   Key
	Message string
}

// DamagedCell is a warning about a cell that was left out.
type DamagedCell struct {
	Key             Key
	Column, Message string
}

// Reset empties r for another row, and keeps its memory.
func (r *Record) Reset(row int) { *r = Record{Row: row, Options: r.Options[:0]} }

// Get gives a cell's text, which is "" if the cell is empty or absent.
func (r *Record) Get(k Key) string { return r.cells[k] }

// Put makes a cell present, even with an empty text.
func (r *Record) Put(k Key, text string) {
	r.cells[k] = text
	r.present[k] = true
}

// Set changes a cell. An empty text leaves an absent cell absent.
func (r *Record) Set(k Key, text string) {
	r.cells[k] = text
	if text != "" {
		r.present[k] = true
	}
}

// Remove makes cells absent.
func (r *Record) Remove(keys ...Key) {
	for _, k := range keys {
		r.cells[k] = ""
		r.present[k] = false
	}
}

// Has reports whether any of the cells is present, even if it is empty.
func (r *Record) Has(keys ...Key) bool {
	for _, k := range keys {
		if r.present[k] {
			return true
		}
	}
	return false
}

// Filled reports whether any of the cells has text.
func (r *Record) Filled(keys ...Key) bool {
	for _, k := range keys {
		if r.cells[k] != "" {
			return true
		}
	}
	return false
}

// Skipped reports whether the row's product is left out of the import.
func (r *Record) Skipped() bool { return r.Skip.Message != "" }

// HasOptions reports whether any option has a value.
func (r *Record) HasOptions() bool { return slices.ContainsFunc(r.Options, Option.Filled) }

// Combination is the same for two rows whose option values differ only in case.
func (r *Record) Combination() string {
	var values []string
	for _, o := range r.Options {
		if o.Filled() {
			values = append(values, o.Value)
		}
	}
	return strings.ToLower(strings.Join(values, "\n"))
}

// Fail adds an error about one of the row's columns.
func (r *Record) Fail(column, format string, args ...any) {
	r.Errors = append(r.Errors, Problem{Row: r.Row, Column: column, Message: fmt.Sprintf(format, args...)})
}

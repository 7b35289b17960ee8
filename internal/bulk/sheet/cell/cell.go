// Package cell is what the readers of workbooks share, so that a cell reads the
// same in XLSX, XLS and ODS.
package cell

import "errors"

// Limits on one row.
const (
	MaxColumns = 1_000
	MaxBytes   = 1 << 20 // of one cell
)

const (
	// NoResult stands for a formula whose result was not saved with the workbook.
	NoResult = "#NO-RESULT!"
	// OtherError stands for a formula's error that Excel has no name for.
	OtherError = "#ERROR!"
)

// What can be wrong with a workbook of any format.
var (
	ErrDamaged   = errors.New("the workbook is damaged")
	ErrEncrypted = errors.New("the workbook is encrypted")
	ErrTooLarge  = errors.New("a cell is too large")
)

// Cell is a cell that is not empty.
type Cell struct {
	Column  int // from 0
	Text    string
	Numeric bool // its point is a decimal point
}

// Sink takes the visible sheets of a workbook, one after another.
type Sink interface {
	StartSheet(name string)
	// AddRows takes count equal rows, the first of which has that number, from 1.
	// Rows may come in any order, and one row in several parts. It does not keep cells.
	AddRows(number, count int, cells []Cell) error
}

// Bool writes a yes or no as a spreadsheet shows it.
func Bool(b bool) string {
	if b {
		return "TRUE"
	}
	return "FALSE"
}

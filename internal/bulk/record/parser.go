package record

import (
	"fmt"

	"stratos/internal/bulk/value"
	"stratos/internal/support/money"
)

// Parser reads typed values from the records of one product, and collects their
// problems, each with its row and column. A value is nil for an empty cell, and
// for a cell with an error.
type Parser struct {
	Source           *Source
	Errors, Warnings []Problem
}

// Fail adds an error about a cell.
func (p *Parser) Fail(r *Record, k Key, format string, args ...any) {
	p.FailColumn(r, p.Source.Header(k), format, args...)
}

// FailColumn is Fail for a column that has no key, such as an option's.
func (p *Parser) FailColumn(r *Record, column, format string, args ...any) {
	p.Errors = append(p.Errors, Problem{Row: r.Row, Column: column, Message: fmt.Sprintf(format, args...)})
}

// Warn adds a warning about a cell.
func (p *Parser) Warn(r *Record, k Key, format string, args ...any) {
	p.WarnColumn(r, p.Source.Header(k), format, args...)
}

// WarnColumn is Warn for a column that has no key.
func (p *Parser) WarnColumn(r *Record, column, format string, args ...any) {
	p.Warnings = append(p.Warnings, Problem{Row: r.Row, Column: column, Message: fmt.Sprintf(format, args...)})
}

// Amount reads a cell as money.
func (p *Parser) Amount(r *Record, k Key) *money.Amount {
	return Report(p, r, k, value.Amount(r.Get(k), p.Source.Currency, p.Source.Style(k)))
}

// Count reads a cell, or one item of a list in it, as a number of pieces.
func (p *Parser) Count(r *Record, k Key, text string) *int32 {
	return Report(p, r, k, value.Count(text, p.Source.Style(k)))
}

// YesNo reads a cell as yes or no.
func (p *Parser) YesNo(r *Record, k Key) *bool {
	return Report(p, r, k, value.YesNo(r.Get(k)))
}

// Report adds the problems of a cell's result to p, and gives its value.
func Report[T any](p *Parser, r *Record, k Key, result value.Result[T]) *T {
	if result.Warning != "" {
		p.Warn(r, k, "%s", result.Warning)
	}
	if result.Error != "" {
		p.Fail(r, k, "%s", result.Error)
	}
	return result.Value
}

package record

import (
	"stratos/internal/bulk/value"
	"stratos/internal/support/money"
)

// Source is what is known about the file that some records came from.
type Source struct {
	Currency   money.Currency // the shop's
	Exported   bool           // a platform wrote the file, not a person
	Semicolons bool           // it is a CSV with semicolons
	// OptionColumns is how many options the file has columns for.
	OptionColumns int
	// WeightUnit is the unit that the header of the weights names, if any.
	WeightUnit string
	// CountsInStock says that the "In stock" column has counts, not just 0 and 1.
	CountsInStock bool
	// TitleGuessed says that no column is named as the titles, so only new products get theirs from the file.
	TitleGuessed bool
	// DashIsZero says that a dash for a new variant's stock means 0, and not that it is untracked.
	DashIsZero bool

	columns                             [NumKeys]sourceColumn
	priceMark, numberMark, thousandMark value.Mark
}

// Findings are what merging a file's products found. Some questions matter only for new products.
type Findings struct {
	NewWithoutPrice     bool
	NewWithDashForStock bool
	NewWithGuessedTitle bool
}

type sourceColumn struct {
	present     bool
	header      string
	decimalMark value.Mark
}

// AddColumn notes that the file has a column for a key.
func (s *Source) AddColumn(k Key, header string) {
	column := &s.columns[k]
	column.present = true
	if column.header == "" {
		column.header = header
	}
}

// Has reports whether the file has a column for any of the keys.
func (s *Source) Has(keys ...Key) bool {
	for _, k := range keys {
		if s.columns[k].present {
			return true
		}
	}
	return false
}

// FirstOf gives the first key that the file has a column for, or else the last.
func (s *Source) FirstOf(keys ...Key) Key {
	for _, k := range keys {
		if s.Has(k) {
			return k
		}
	}
	return keys[len(keys)-1]
}

// Header is that of the first column for a key, or empty if there is none.
func (s *Source) Header(k Key) string { return s.columns[k].header }

// ObserveNumber learns from a cell which decimal mark the file uses.
func (s *Source) ObserveNumber(k Key, cell string) {
	decimal, thousands := value.MarksOf(cell)
	s.columns[k].decimalMark = s.columns[k].decimalMark.With(decimal)
	s.numberMark = s.numberMark.With(decimal)
	s.thousandMark = s.thousandMark.With(thousands)
	if k.IsMoney() {
		s.priceMark = s.priceMark.With(decimal)
	}
}

// Style is how the numbers under a key are to be read, by all that was observed.
func (s *Source) Style(k Key) value.Style {
	return value.Style{
		Column:     s.columns[k].decimalMark,
		Prices:     s.priceMark,
		Numbers:    s.numberMark,
		Thousands:  s.thousandMark,
		Semicolons: s.Semicolons,
		Exported:   s.Exported,
	}
}

package sheet

import (
	"slices"
	"strings"

	"stratos/internal/support/text"
)

// book is a workbook of any format, as far as choosing a sheet goes.
type book interface {
	// sheetNames lists the visible sheets, in order.
	sheetNames() []string
	// openSheet starts on the rows of the sheet with an index in sheetNames. It may be
	// called several times for a sheet. Only the latest source is read any further.
	openSheet(index int) (source, *window, error)
}

// Tab is a visible sheet of a workbook that has any rows.
type Tab struct {
	Name   string
	Header []string
	// FirstRow is the first row below the header, or nil if there is none.
	FirstRow []string
	// Known counts the header's cells that are columns' names.
	Known int
	// Read says that the Reader gives this sheet's rows.
	Read bool
	// Offset is added to the numbers of its rows, if it is read below another sheet.
	Offset int

	index  int
	header candidate
}

// SameHeader reports whether two sheets have the same columns in the same order.
func (t Tab) SameHeader(other Tab) bool {
	return slices.EqualFunc(t.Header, other.Header, strings.EqualFold)
}

// openBook lists a workbook's sheets, and starts on those that opts chooses.
func (r *Reader) openBook(b book, opts Options) error {
	for index, name := range b.sheetNames() {
		t, err := inspectTab(b, index, opts.IsHeader)
		if err != nil {
			return err
		}
		if t.header.row > 0 {
			t.Name = text.Line(name)
			r.Tabs = append(r.Tabs, t)
		}
	}
	if len(r.Tabs) == 0 {
		return r.readHeader(candidate{})
	}
	chosen := []int{likeliestTab(r.Tabs)}
	if opts.ChooseTabs != nil {
		chosen = opts.ChooseTabs(r.Tabs, chosen[0])
	}
	stack := &stackedTabs{reader: r, book: b}
	for _, i := range chosen {
		r.Tabs[i].Read = true
		stack.waiting = append(stack.waiting, r.Tabs[i])
	}
	first := stack.waiting[0]
	if err := stack.openNext(); err != nil {
		return err
	}
	r.rows = stack
	return r.readHeader(first.header)
}

func inspectTab(b book, index int, isHeader func(string) bool) (Tab, error) {
	rows, _, err := b.openSheet(index)
	if err != nil {
		return Tab{}, err
	}
	header, err := findHeader(rows, isHeader)
	return Tab{Header: header.cells, FirstRow: header.below, Known: header.known, index: index, header: header}, err
}

// likeliestTab prefers a sheet with rows below its header, and then the most known columns.
func likeliestTab(tabs []Tab) int {
	rank := func(t Tab) []int { return []int{min(t.Known, 1), min(len(t.FirstRow), 1), t.Known} }
	best := 0
	for i, t := range tabs {
		if slices.Compare(rank(t), rank(tabs[best])) > 0 {
			best = i
		}
	}
	return best
}

// stackedTabs gives the rows of sheets with one header as if each stood below the last.
type stackedTabs struct {
	reader  *Reader
	book    book
	waiting []Tab
	rows    source
	offset  int // what is added to the present sheet's row numbers
	skipTo  int // the header's row, in each sheet but the first
	last    int // the number of the latest row with any cells
}

func (s *stackedTabs) openNext() (err error) {
	t := s.waiting[0]
	s.waiting = s.waiting[1:]
	if s.rows != nil {
		const round = 1000
		s.offset = (s.last/round + 1) * round
		s.skipTo = t.header.row
		s.reader.Tabs[slices.IndexFunc(s.reader.Tabs, func(u Tab) bool { return u.index == t.index })].Offset = s.offset
	}
	s.rows, s.reader.window, err = s.book.openSheet(t.index)
	return err
}

func (s *stackedTabs) next() (Row, error) {
	for {
		row, err := s.rows.next()
		switch {
		case isEOF(err) && len(s.waiting) > 0:
			if err := s.openNext(); err != nil {
				return Row{}, err
			}
		case err != nil:
			return row, err
		case row.Number > s.skipTo:
			row.Number += s.offset
			if len(row.Cells) > 0 {
				s.last = row.Number
			}
			return row, nil
		}
	}
}

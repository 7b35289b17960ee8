// Package sheettest reads a file as an import does, for the tests of the workbook readers.
package sheettest

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"stratos/internal/bulk/sheet"
)

// File is a file as it was read.
type File struct {
	*sheet.Reader
	t testing.TB
	// Rows has "number:cell|cell" for the header and the first rows. A numeric cell starts with "=".
	Rows    []string
	Refusal string
}

// Read fails the test at any error that is not the file's fault.
func Read(t testing.TB, content, encoding string) File {
	t.Helper()
	const maxRows = 100
	opts := sheet.Options{Encoding: encoding, IsHeader: func(s string) bool { return s == "title" || s == "price" }}
	r, err := sheet.Open(t.Context(), io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), opts)
	t.Cleanup(r.Close) // Open gives a reader with its error too
	f := File{Reader: r, t: t, Rows: []string{line(sheet.Row{Number: r.HeaderRow, Cells: r.Header})}}
	for err == nil && len(f.Rows) < maxRows {
		var row sheet.Row
		if row, err = r.Next(); err == nil {
			f.Rows = append(f.Rows, line(row))
		}
	}
	if fileErr, ok := errors.AsType[*sheet.FileError](err); ok {
		f.Refusal = fileErr.Message
	} else if err != nil && !errors.Is(err, io.EOF) {
		t.Fatalf("%v is not a FileError", err)
	}
	return f
}

func line(row sheet.Row) string {
	cells := slices.Clone(row.Cells)
	for i := range cells {
		if row.IsNumeric(i) {
			cells[i] = "=" + cells[i]
		}
	}
	return fmt.Sprintf("%d:%s", row.Number, strings.Join(cells, "|"))
}

// Want checks that the file was read, and has these rows.
func (f File) Want(rows ...string) {
	f.t.Helper()
	if f.Refusal != "" || !slices.Equal(f.Rows, rows) {
		f.t.Errorf("got  %.300q %s\nwant %.300q", f.Rows, f.Refusal, rows)
	}
}

// WantRefusal checks that the file was refused with these words.
func (f File) WantRefusal(words string) {
	f.t.Helper()
	if !strings.Contains(f.Refusal, words) {
		f.t.Errorf("the refusal is %q, want one with %q", f.Refusal, words)
	}
}

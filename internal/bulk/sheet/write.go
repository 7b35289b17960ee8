package sheet

import (
	"bufio"
	"io"
	"strings"
)

// Writer writes rows below a header. Neither kind keeps more than a small
// buffer, and neither closes what it writes to.
type Writer interface {
	Write(cells []string) error
	// Close finishes the file.
	Close() error
}

// Column is one column of a file being written.
type Column struct {
	Name string
	// Numeric cells have a plain decimal, or nothing.
	Numeric bool
}

type csvWriter struct{ out *bufio.Writer }

// NewCSV writes UTF-8 with the byte-order mark and line ends that Excel wants.
// Unlike encoding/csv it leaves line breaks inside a cell as they are.
func NewCSV(w io.Writer, columns []Column) (Writer, error) {
	c := csvWriter{bufio.NewWriterSize(w, 64<<10)}
	if _, err := c.out.WriteString("\uFEFF"); err != nil {
		return nil, err
	}
	return c, c.Write(names(columns))
}

func (c csvWriter) Write(cells []string) error {
	line := c.out.AvailableBuffer()
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		// Semicolons and tabs are quoted for spreadsheets that split at them.
		if strings.ContainsAny(cell, "\",;\t\r\n") {
			line = appendAll(line, `"`, strings.ReplaceAll(cell, `"`, `""`), `"`)
		} else {
			line = append(line, cell...)
		}
	}
	_, err := c.out.Write(append(line, "\r\n"...))
	return err
}

func (c csvWriter) Close() error { return c.out.Flush() }

func names(columns []Column) []string {
	header := make([]string, len(columns))
	for i, column := range columns {
		header[i] = column.Name
	}
	return header
}

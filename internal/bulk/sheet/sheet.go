// Package sheet turns the bytes of a CSV, XLSX, XLS, ODS or XML file into rows of
// text, and rows into files. Memory stays bounded whatever the file's size.
package sheet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"stratos/internal/bulk/sheet/cell"
	"stratos/internal/bulk/sheet/xls"
	"stratos/internal/support/text"
)

// Limits on one file.
const (
	MaxBytes         = 500 << 20
	MaxRows          = 1_000_000 // below the header, not counting empty ones
	MaxColumns       = cell.MaxColumns
	MaxCellBytes     = cell.MaxBytes
	MaxUnpackedBytes = 2 << 30 // of a workbook

	maxRowBytes = 2 * MaxCellBytes
)

// FileError is something wrong with the file itself, in words for its owner. Any
// other error from this package is a failure to read.
type FileError struct {
	Row     int // 0 for the whole file
	Message string
}

func (f *FileError) Error() string { return f.Message }

func fileErrorf(row int, format string, args ...any) *FileError {
	return &FileError{Row: row, Message: fmt.Sprintf(format, args...)}
}

// Row is one row that is not empty. Its slices last until the next is read, and
// its strings keep a large buffer in memory: clone what is kept.
type Row struct {
	Number int // as a spreadsheet shows it
	// Cells has at least one cell for each column of the header.
	Cells []string
	// Numeric marks a workbook's number cells, whose point is a decimal point.
	Numeric []bool
	// Damage says why the cells cannot be trusted, if so.
	Damage string
}

// IsNumeric reports whether the file itself says that a cell is a number.
func (r Row) IsNumeric(column int) bool { return column < len(r.Numeric) && r.Numeric[column] }

// Options says how to open a file.
type Options struct {
	// Encoding is the Name of one of Encodings; empty means detect it.
	Encoding string
	// IsHeader reports whether a cell is a known column's name. That tells the
	// header row from any titles above it.
	IsHeader func(cell string) bool
	// DetectFromStart detects the encoding from the start of the file alone.
	DetectFromStart bool
	// ChooseTabs gives the indexes of the sheets to read: at least one, and all
	// with the same header. If it is nil, the likeliest is read.
	ChooseTabs func(tabs []Tab, likeliest int) []int
}

// Reader gives the rows below a file's header.
type Reader struct {
	Format    string // such as "CSV", "XLSX" or "XML"
	Encoding  string // empty for a workbook
	Delimiter byte   // 0 unless the format is CSV or TSV
	Header    []string
	HeaderRow int
	Tabs      []Tab // of a workbook
	Warnings  []string

	file   *trackedFile
	rows   source
	window *window
	spool  Spool
	count  int
}

// source gives every row, empty ones included, and then io.EOF.
type source interface{ next() (Row, error) }

// Open recognises the format by the content and finds the header. With an error, the
// Reader still says what was found out, and needs no Close.
func Open(ctx context.Context, file *io.SectionReader, opts Options) (*Reader, error) {
	r := &Reader{file: &trackedFile{ctx: ctx, file: file}}
	if opts.IsHeader == nil {
		opts.IsHeader = func(string) bool { return false }
	}
	if err := r.open(io.NewSectionReader(r.file, 0, file.Size()), opts); err != nil {
		r.Close()
		return r, r.file.cause(err)
	}
	return r, nil
}

func (r *Reader) open(file *io.SectionReader, opts Options) error {
	if file.Size() > MaxBytes {
		return fileErrorf(0, "The file is larger than %d MB. Split it into smaller files.", MaxBytes>>20)
	}
	start := make([]byte, min(file.Size(), 4096))
	if _, err := io.ReadFull(fromStart(file), start); err != nil {
		return err
	}
	if strings.HasPrefix(string(start), "PK\x03\x04") {
		return r.openWorkbook(file, opts)
	}
	if xls.Recognise(string(start)) {
		return r.openXLS(file, opts)
	}
	if err := checkSupported(string(start)); err != nil {
		return err
	}
	return r.openText(file, start, opts)
}

func (r *Reader) openText(file *io.SectionReader, start []byte, opts Options) error {
	enc, err := r.chooseEncoding(file, start, opts)
	r.Encoding = enc.Name
	if err != nil {
		return err
	}
	r.window = enc.window(file)
	if err := r.window.fill(); err != nil {
		return err
	}
	r.window.text = strings.TrimLeft(r.window.text, "\uFEFF")
	head := strings.TrimSpace(r.window.text[:min(len(r.window.text), 4096)])
	switch {
	case looksBinary(head):
		return fileErrorf(0, "This is not a spreadsheet or a text file, or its encoding is not %s. "+
			"Save it as CSV UTF-8 or XLSX.", enc.Name)
	case looksLikeJSON.MatchString(head):
		return fileErrorf(0, "This is a JSON file. Export your products as CSV or XLSX instead.")
	case looksLikeXML.MatchString(head):
		return r.openMerchant(func() *window { return enc.window(file) })
	}
	return r.openDelimited(opts.IsHeader)
}

// Next gives the next row that is not empty, and then io.EOF.
func (r *Reader) Next() (Row, error) {
	row, err := nextFilled(r.rows)
	if err != nil {
		return Row{}, r.file.cause(err)
	}
	r.count++
	if r.count > MaxRows {
		return Row{}, tooManyRows()
	}
	if width := len(trimEnd(row.Cells)); width > len(r.Header) && row.Damage == "" {
		row.Damage = r.tooManyCells(width, row.Cells[width-1])
	}
	for len(row.Cells) < len(r.Header) {
		row.Cells = append(row.Cells, "")
	}
	return row, nil
}

func (r *Reader) tooManyCells(width int, last string) string {
	fix := "Give that column a name in the header, or empty the cell."
	if r.Delimiter != 0 {
		fix = fmt.Sprintf("Put quotes around any value that contains a %s, or name the extra column.",
			delimiterNames[r.Delimiter])
	}
	return fmt.Sprintf("This row has %d cells but the header has %d, so %q is in no column. %s",
		width, len(r.Header), text.Cut(last, 40), fix)
}

// Done is roughly how much of the file has been read, from 0 to 1.
func (r *Reader) Done() float64 { return r.window.done() }

// Close frees the buffers, and the temporary file that a workbook may need. It
// may be called more than once.
func (r *Reader) Close() {
	r.spool.Close()
	r.rows = nil
	r.window = nil
}

func nextFilled(rows source) (Row, error) {
	for {
		row, err := rows.next()
		if err != nil {
			return row, err
		}
		for _, value := range row.Cells {
			if len(value) > MaxCellBytes {
				return row, cellTooLarge(row.Number)
			}
		}
		width := len(trimEnd(row.Cells))
		if width > MaxColumns {
			return row, tooManyColumns(row.Number)
		}
		if width > 0 {
			return row, nil
		}
	}
}

func trimEnd(cells []string) []string {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func cellTooLarge(row int) *FileError {
	return fileErrorf(row, "A cell has more than %d MB, or its row more than %d MB. "+
		"Shorten it, and look for a quote that is never closed.",
		MaxCellBytes>>20, maxRowBytes>>20)
}

func tooManyRows() *FileError {
	return fileErrorf(0, "The file has more than %s rows. Split it into smaller files.", text.Number(MaxRows))
}

func tooManyColumns(row int) *FileError {
	return fileErrorf(row, "The file has more than %s columns. Delete the ones that you don't need.",
		text.Number(MaxColumns))
}

func isEOF(err error) bool { return errors.Is(err, io.EOF) }

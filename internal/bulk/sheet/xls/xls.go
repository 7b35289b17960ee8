// Package xls reads the cells of the binary workbooks of Excel 5 to 2003, whose
// formats are called BIFF5 and BIFF8.
//
// It reads the file once from start to end, and sets no memory aside for a count
// or a size that the file states.
package xls

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"golang.org/x/text/encoding"

	"stratos/internal/bulk/sheet/cell"
)

// What can be wrong with a file, besides the errors of package cell.
var (
	ErrNoWorkbook   = errors.New("xls: the container has no workbook")
	ErrTooOld       = errors.New("xls: the format is older than BIFF5")
	ErrTooManyTexts = errors.New("xls: the table of texts is too long")
)

const (
	maxTexts  = 4_000_000
	maxStyles = 1 << 16
	maxSheets = 1_000

	biff5 = 0x0500
	biff8 = 0x0600
)

// TextStore keeps the workbook's table of texts, which may be too large for memory.
type TextStore interface {
	Add(text []byte) (at uint32, err error)
	Get(at uint32) (string, error)
}

// Info is what reading found out about the file.
type Info struct {
	// Excel95 is set for BIFF5, whose text is in a code page and not in Unicode.
	Excel95 bool
	// GuessedEncoding is set if such a file names no known code page, and has letters outside ASCII.
	GuessedEncoding bool
}

type book struct {
	*records
	info     Info
	encoding encoding.Encoding
	from1904 bool
	formats  map[int]cell.Format // by id
	styles   []int               // the id of each one's format
	sheets   []sheetEntry
	texts    TextStore
	textAt   []uint32
	units    []uint16 // a buffer for one text
}

type sheetEntry struct {
	name   string
	offset int64
}

// Read gives the visible worksheets to sink. An encoding that is not nil
// overrules the code page of an Excel 95 file.
func Read(file *io.SectionReader, enc encoding.Encoding, texts TextStore, sink cell.Sink) (Info, error) {
	stream, err := workbookStream(file)
	if err != nil {
		return Info{}, err
	}
	b := &book{records: newRecords(stream), encoding: enc, formats: map[int]cell.Format{}, texts: texts}
	if err := b.readVersion(); err != nil {
		return b.info, err
	}
	if err := b.readGlobals(); err != nil {
		return b.info, err
	}
	slices.SortFunc(b.sheets, func(x, y sheetEntry) int { return cmp.Compare(x.offset, y.offset) })
	for _, entry := range b.sheets {
		b.skipTo(entry.offset)
		sink.StartSheet(entry.name)
		w := worksheet{book: b, sink: sink}
		if err := w.read(); err != nil {
			return b.info, err
		}
	}
	return b.info, nil
}

func (b *book) readVersion() error {
	const olderBOF = 0x09 // with the version in the high byte
	if !b.next() || b.kind&0xFF != olderBOF {
		return cell.ErrDamaged
	}
	if b.kind != bofRecord {
		return ErrTooOld
	}
	version := b.uint16()
	if version != biff5 && version != biff8 {
		return ErrTooOld
	}
	b.info.Excel95 = version == biff5
	return nil
}

// readGlobals reads what stands before the first sheet.
func (b *book) readGlobals() error {
	for b.next() {
		switch b.kind {
		case eofRecord:
			return nil
		case filePassRecord:
			return cell.ErrEncrypted
		case date1904Record:
			b.from1904 = b.uint16() == 1
		case codePageRecord:
			if b.encoding == nil {
				b.encoding = codePage(b.uint16())
			}
		case formatRecord:
			b.readFormat()
		case xfRecord:
			b.readStyle()
		case boundSheetRecord:
			b.readSheetEntry()
		case sstRecord:
			if err := b.readTexts(); err != nil {
				return err
			}
		}
	}
	return cell.ErrDamaged
}

func (b *book) readFormat() {
	id := int(b.uint16())
	var length int
	if b.info.Excel95 {
		length = int(b.uint8())
	} else {
		length = int(b.uint16())
	}
	b.formats[id] = cell.ParseFormat(id, b.text(length))
}

func (b *book) readStyle() {
	b.skip(2) // the font
	if len(b.styles) < maxStyles {
		b.styles = append(b.styles, int(b.uint16()))
	}
}

func (b *book) readSheetEntry() {
	offset := int64(b.uint32())
	visible := b.uint8()&0x03 == 0
	isWorksheet := b.uint8() == 0 // and not a chart or macros
	name := b.text(int(b.uint8()))
	if visible && isWorksheet && len(b.sheets) < maxSheets {
		b.sheets = append(b.sheets, sheetEntry{name: name, offset: offset})
	}
}

// readTexts goes by the data and not by the stated counts, which some writers get wrong.
func (b *book) readTexts() error {
	b.skip(8)
	for b.more() {
		if len(b.textAt) == maxTexts {
			return ErrTooManyTexts
		}
		at, err := b.texts.Add([]byte(b.text(int(b.uint16()))))
		if err != nil {
			return err
		}
		b.textAt = append(b.textAt, at)
	}
	return nil
}

func (b *book) format(style uint16) cell.Format {
	if int(style) >= len(b.styles) {
		return cell.Format{}
	}
	id := b.styles[style]
	if f, defined := b.formats[id]; defined {
		return f
	}
	return cell.ParseFormat(id, "")
}

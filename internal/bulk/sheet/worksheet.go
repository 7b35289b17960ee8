package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"stratos/internal/bulk/sheet/cell"
)

// NoResult stands for a formula whose result was not saved with the workbook.
const NoResult = cell.NoResult

// worksheet gives the rows of one sheet of a workbook.
type worksheet struct {
	*xmlReader
	book *workbook
	row  Row
	size int
}

func (b *workbook) worksheet(t tab) (*worksheet, error) {
	m, err := b.open(t.part)
	return &worksheet{xmlReader: m, book: b}, err
}

func (w *worksheet) next() (Row, error) {
	for {
		t, err := w.xmlReader.next()
		switch {
		case err != nil:
		case t.starts("row"):
			number, _ := strconv.ParseInt(t.attribute("r"), 10, 31)
			w.row.Number = max(int(number), w.row.Number+1)
			w.clearCells()
			w.size = 0
		case t.starts("c"):
			err = w.cell(t)
		case t.kind == closing && t.name == "row":
			row := w.row
			w.clearCells()
			return row, nil
		}
		if err != nil {
			return Row{}, asFileError(err)
		}
	}
}

func (w *worksheet) clearCells() {
	w.row.Cells = w.row.Cells[:0]
	w.row.Numeric = w.row.Numeric[:0]
}

func (w *worksheet) addCell(value string, numeric bool) {
	w.row.Cells = append(w.row.Cells, value)
	w.row.Numeric = append(w.row.Numeric, numeric)
}

func (w *worksheet) cell(start token) error {
	var found cellReader
	value, err := w.content(start, found.keep)
	if err != nil {
		return err
	}
	kind := start.attribute("t")
	numeric := false
	switch {
	case value == "" && found.formula && (kind != "str" || !found.value):
		value = NoResult
	case value == "":
	case kind == "s":
		value, err = w.book.shared.get(value)
	case kind == "b":
		value = cell.Bool(value == "1" || value == "true")
	case kind == "" || kind == "n":
		value, numeric = w.book.number(value, start.attribute("s"))
	default:
		value = decodeText(value)
	}
	column := max(columnOf(start.attribute("r")), len(w.row.Cells))
	w.size += len(value)
	if w.size > maxRowBytes {
		return cellTooLarge(w.row.Number)
	}
	if err != nil || column >= MaxColumns && value == "" {
		return err
	}
	if column >= MaxColumns {
		return tooManyColumns(w.row.Number)
	}
	for len(w.row.Cells) < column {
		w.addCell("", false)
	}
	w.addCell(value, numeric)
	return nil
}

// cellReader picks a cell's value from among its formula and phonetic guides.
type cellReader struct{ formula, value, phonetic bool }

func (c *cellReader) keep(t token) bool {
	switch t.name {
	case "f":
		c.formula = true
	case "rPh":
		c.phonetic = t.kind == opening
	case "v", "t":
		c.value = true
		return t.kind == opening && !c.phonetic
	}
	return false
}

// columnOf turns "C7" into 2, and no reference into -1.
func columnOf(reference string) int {
	column := 0
	for i := 0; i < len(reference) && reference[i] >= 'A' && reference[i] <= 'Z' && column <= MaxColumns; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1
}

// ColumnName turns 2 into "C".
func ColumnName(column int) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if column < len(letters) {
		return letters[column : column+1]
	}
	return ColumnName(column/26-1) + ColumnName(column%26)
}

var (
	encodedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
	encodedRun       = regexp.MustCompile(`(` + encodedCharacter.String() + `)+`)
)

// decodeText resolves the "_x000D_" by which a workbook stores what XML cannot.
// Each is a unit of UTF-16, so an emoji takes two.
func decodeText(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return encodedRun.ReplaceAllStringFunc(s, func(codes string) string {
		var units []uint16
		for ; codes != ""; codes = codes[len("_x0000_"):] {
			n, _ := strconv.ParseUint(codes[2:6], 16, 16)
			units = append(units, uint16(n))
		}
		return string(utf16.Decode(units))
	})
}

// sharedStrings reads a workbook's table of texts only as far as it is used.
type sharedStrings struct {
	*xmlReader
	spool *Spool
	at    []uint32
}

const maxSharedStrings = 16 * MaxRows

func tooManyTexts() *FileError {
	return fileErrorf(0, "The workbook has too many different texts. Save it as CSV, or split it into smaller files.")
}

func (s *sharedStrings) get(index string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(index))
	if err != nil || i < 0 || s.xmlReader == nil {
		return "", damagedWorkbook()
	}
	if i >= maxSharedStrings {
		return "", tooManyTexts()
	}
	for len(s.at) <= i {
		if err := s.readOne(); isEOF(err) {
			return "", damagedWorkbook()
		} else if err != nil {
			return "", err
		}
	}
	return s.spool.Get(s.at[i])
}

func (s *sharedStrings) readOne() error {
	for {
		t, err := s.next()
		if err != nil {
			return err
		}
		if t.starts("si") {
			value, err := s.content(t, new(cellReader).keep)
			if err != nil {
				return err
			}
			at, err := s.spool.Add([]byte(decodeText(value)))
			s.at = append(s.at, at)
			return err
		}
	}
}

package sheet

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"stratos/internal/bulk/sheet/cell"
	"stratos/internal/support/text"
)

// maxStoredRows bounds the rows of all sheets together, as each takes 12 bytes of memory.
const maxStoredRows = 2 * MaxRows

// storedBook keeps the sheets of an XLS or ODS file in a spool. Those formats
// have all sheets in one stream, which is then read only once.
type storedBook struct {
	spool  *Spool
	names  []string
	sheets [][]storedRows
	full   bool  // it takes no more sheets
	rows   int   // with repeated ones
	bytes  int64 // with repeated ones
	buffer []byte
}

// storedRows is one row or a part of one, which may be repeated.
type storedRows struct {
	number, count int32
	at            uint32
}

// storedCellBytes stand before each cell's text: its column, whether it is numeric, and its length.
const storedCellBytes = 2 + 1 + 4

func (b *storedBook) StartSheet(name string) {
	const maxNameLength = 100
	b.full = len(b.names) == maxSheets
	if !b.full {
		b.names = append(b.names, strings.Clone(text.Cut(name, maxNameLength)))
		b.sheets = append(b.sheets, nil)
	}
}

func (b *storedBook) AddRows(number, count int, cells []cell.Cell) error {
	isFilled := func(c cell.Cell) bool { return strings.TrimSpace(c.Text) != "" }
	if b.full || !slices.ContainsFunc(cells, isFilled) {
		return nil
	}
	b.buffer = b.buffer[:0]
	for _, c := range cells {
		numeric := byte(0)
		if c.Numeric {
			numeric = 1
		}
		b.buffer = binary.LittleEndian.AppendUint16(b.buffer, uint16(min(c.Column, MaxColumns)))
		b.buffer = append(b.buffer, numeric)
		b.buffer = binary.LittleEndian.AppendUint32(b.buffer, uint32(len(c.Text)))
		b.buffer = append(b.buffer, c.Text...)
	}
	b.rows += count
	b.bytes += int64(count) * int64(len(b.buffer))
	if b.rows > maxStoredRows {
		return tooManyRows()
	}
	if b.bytes > MaxUnpackedBytes {
		return unpackedTooLarge()
	}
	at, err := b.spool.Add(b.buffer)
	current := &b.sheets[len(b.sheets)-1]
	*current = append(*current, storedRows{number: int32(number), count: int32(count), at: at})
	return err
}

func (b *storedBook) sheetNames() []string { return b.names }

func (b *storedBook) openSheet(index int) (source, *window, error) {
	rows := b.sheets[index]
	slices.SortStableFunc(rows, func(x, y storedRows) int { return cmp.Compare(x.number, y.number) })
	progress := &window{size: int64(len(rows))}
	return &storedSheet{spool: b.spool, unread: rows, progress: progress}, progress, nil
}

// storedSheet gives the rows of one sheet of a storedBook.
type storedSheet struct {
	spool    *Spool
	unread   []storedRows
	repeats  int32 // how often the first unread row has been given
	progress *window
	row      Row
}

func (s *storedSheet) next() (Row, error) {
	if len(s.unread) == 0 {
		return Row{}, io.EOF
	}
	first := s.unread[0]
	s.row = Row{Number: int(first.number) + int(s.repeats), Cells: s.row.Cells[:0], Numeric: s.row.Numeric[:0]}
	parts := 0
	size := 0
	for ; parts < len(s.unread) && s.unread[parts].number == first.number; parts++ {
		stored, err := s.spool.Get(s.unread[parts].at)
		if err != nil {
			return Row{}, err
		}
		size += len(stored)
		if size > maxRowBytes {
			return Row{}, cellTooLarge(s.row.Number)
		}
		s.placeCells(stored)
	}
	s.repeats++
	if s.repeats == first.count {
		s.repeats = 0
		s.unread = s.unread[parts:]
		s.progress.read += int64(parts)
	}
	return s.row, nil
}

func (s *storedSheet) placeCells(stored string) {
	for stored != "" {
		head := []byte(stored[:storedCellBytes])
		column := int(binary.LittleEndian.Uint16(head))
		end := storedCellBytes + int(binary.LittleEndian.Uint32(head[3:]))
		for len(s.row.Cells) <= column {
			s.row.Cells = append(s.row.Cells, "")
			s.row.Numeric = append(s.row.Numeric, false)
		}
		s.row.Cells[column] = stored[storedCellBytes:end]
		s.row.Numeric[column] = head[2] == 1
		stored = stored[end:]
	}
}

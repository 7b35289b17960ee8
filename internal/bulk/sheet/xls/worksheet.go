package xls

import (
	"cmp"
	"math"

	"stratos/internal/bulk/sheet/cell"
)

// worksheet reads the cells of one sheet, and passes on together those that follow each other in a row.
type worksheet struct {
	*book
	sink  cell.Sink
	row   int // from 0
	cells []cell.Cell
	size  int
	// awaitsText is set while the last cell is a formula whose text is still to come.
	awaitsText bool
}

func (w *worksheet) read() error {
	if !w.next() || w.kind != bofRecord {
		return cell.ErrDamaged
	}
	depth := 1 // a chart within the sheet has a start, an end and cells of its own
	for w.next() {
		switch {
		case w.kind == bofRecord:
			depth++
		case w.kind == eofRecord && depth == 1:
			return w.flush()
		case w.kind == eofRecord:
			depth--
		case depth == 1:
			if err := w.readRecord(); err != nil {
				return err
			}
		}
	}
	return cell.ErrDamaged
}

func (w *worksheet) readRecord() error {
	switch w.kind {
	case numberRecord, rkRecord, mulRKRecord, labelRecord, rStringRecord, labelSSTRecord, boolErrRecord, formulaRecord:
		return w.readCell()
	case stringRecord:
		if w.awaitsText {
			last := &w.cells[len(w.cells)-1]
			last.Text = w.text(int(w.uint16()))
			w.size += len(last.Text)
			w.awaitsText = false
		}
	}
	return nil
}

func (w *worksheet) readCell() error {
	kind := w.kind
	row := int(w.uint16())
	column := int(w.uint16())
	style := w.uint16()
	if row != w.row || len(w.cells) >= cell.MaxColumns || w.size >= cell.MaxBytes {
		if err := w.flush(); err != nil {
			return err
		}
	}
	w.row = row
	w.awaitsText = false

	switch kind {
	case numberRecord:
		w.addNumber(column, style, math.Float64frombits(w.uint64()))
	case rkRecord, mulRKRecord:
		w.addNumber(column, style, unpackNumber(w.uint32()))
		const styleAndNumber = 6
		for kind == mulRKRecord && len(w.data) >= styleAndNumber {
			column++
			style = w.uint16()
			w.addNumber(column, style, unpackNumber(w.uint32()))
		}
	case labelRecord, rStringRecord:
		w.addText(column, w.text(int(w.uint16())))
	case labelSSTRecord:
		return w.addSharedText(column, int(w.uint32()))
	case boolErrRecord:
		value := w.uint8()
		isError := w.uint8() != 0
		w.addText(column, boolOrError(value, isError))
	case formulaRecord:
		w.addResult(column, style, w.uint64())
	}
	return nil
}

// addResult reads a formula's saved result. It is a number unless its two highest bytes are 0xFF.
func (w *worksheet) addResult(column int, style uint16, result uint64) {
	const (
		textResult  = 0
		boolResult  = 1
		errorResult = 2
	)
	if result>>48 != 0xFFFF {
		w.addNumber(column, style, math.Float64frombits(result))
		return
	}
	switch kind := uint8(result); kind {
	case textResult:
		w.addText(column, cell.NoResult)
		w.awaitsText = true
	case boolResult, errorResult:
		w.addText(column, boolOrError(uint8(result>>16), kind == errorResult))
	}
}

func (w *worksheet) addSharedText(column, index int) error {
	if index >= len(w.textAt) {
		return cell.ErrDamaged
	}
	text, err := w.texts.Get(w.textAt[index])
	w.addText(column, text)
	return err
}

func (w *worksheet) addText(column int, text string) {
	if text != "" {
		w.cells = append(w.cells, cell.Cell{Column: column, Text: text})
		w.size += len(text)
	}
}

func (w *worksheet) addNumber(column int, style uint16, n float64) {
	text, numeric := w.format(style).Text(n, w.from1904)
	w.cells = append(w.cells, cell.Cell{Column: column, Text: text, Numeric: numeric})
}

func (w *worksheet) flush() error {
	err := w.sink.AddRows(w.row+1, 1, w.cells)
	w.cells = w.cells[:0]
	w.size = 0
	return err
}

// unpackNumber reads an RkNumber: 30 bits of an integer or of a float's high end, and two flags.
func unpackNumber(packed uint32) float64 {
	const (
		hundredthsFlag = 0x01
		integerFlag    = 0x02
	)
	n := math.Float64frombits(uint64(packed&^0x03) << 32)
	if packed&integerFlag != 0 {
		n = float64(int32(packed) >> 2)
	}
	if packed&hundredthsFlag != 0 {
		n /= 100
	}
	return n
}

var errorNames = map[uint8]string{
	0x00: "#NULL!",
	0x07: "#DIV/0!",
	0x0F: "#VALUE!",
	0x17: "#REF!",
	0x1D: "#NAME?",
	0x24: "#NUM!",
	0x2A: "#N/A",
}

func boolOrError(value uint8, isError bool) string {
	if isError {
		return cmp.Or(errorNames[value], cell.OtherError)
	}
	return cell.Bool(value != 0)
}

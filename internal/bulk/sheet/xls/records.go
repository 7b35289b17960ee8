package xls

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

// The kinds of record that are read, named as in Microsoft's [MS-XLS].
const (
	formulaRecord    = 0x0006
	eofRecord        = 0x000A
	date1904Record   = 0x0022
	filePassRecord   = 0x002F
	continueRecord   = 0x003C
	codePageRecord   = 0x0042
	boundSheetRecord = 0x0085
	mulRKRecord      = 0x00BD
	rStringRecord    = 0x00D6
	xfRecord         = 0x00E0
	sstRecord        = 0x00FC
	labelSSTRecord   = 0x00FD
	numberRecord     = 0x0203
	labelRecord      = 0x0204
	boolErrRecord    = 0x0205
	stringRecord     = 0x0207
	rkRecord         = 0x027E
	formatRecord     = 0x041E
	bofRecord        = 0x0809
)

const headerBytes = 4

// records reads a stream of records, forwards only. Reading past the end of a
// record or of the stream gives zeros and sets broken, which stays set.
type records struct {
	stream *bufio.Reader
	offset int64 // of the next record
	kind   uint16
	data   []byte // what is unread of the current record
	broken bool
	buffer [math.MaxUint16]byte
}

func newRecords(stream io.Reader) *records {
	return &records{stream: bufio.NewReaderSize(stream, 16<<10)}
}

// next moves to the next record, and reports whether all is well so far.
func (r *records) next() bool {
	header := r.read(headerBytes)
	r.kind = binary.LittleEndian.Uint16(header)
	r.data = r.read(int(binary.LittleEndian.Uint16(header[2:])))
	return !r.broken
}

func (r *records) read(n int) []byte {
	if _, err := io.ReadFull(r.stream, r.buffer[:n]); err != nil {
		r.broken = true
	}
	r.offset += int64(n)
	return r.buffer[:n]
}

// skipTo moves forwards to an offset in the stream.
func (r *records) skipTo(offset int64) {
	if _, err := r.stream.Discard(int(offset - r.offset)); err != nil {
		r.broken = true
	}
	r.offset = offset
}

// more reports whether the record has more data, here or in a Continue record after it.
func (r *records) more() bool {
	for len(r.data) == 0 && !r.broken {
		header, err := r.stream.Peek(headerBytes)
		if err != nil || binary.LittleEndian.Uint16(header) != continueRecord {
			return false
		}
		r.next()
	}
	return !r.broken
}

func (r *records) uint8() uint8 {
	if !r.more() {
		r.broken = true
		return 0
	}
	b := r.data[0]
	r.data = r.data[1:]
	return b
}

func (r *records) uint16() uint16 {
	low := r.uint8()
	return uint16(low) | uint16(r.uint8())<<8
}

func (r *records) uint32() uint32 {
	low := r.uint16()
	return uint32(low) | uint32(r.uint16())<<16
}

func (r *records) uint64() uint64 {
	low := r.uint32()
	return uint64(low) | uint64(r.uint32())<<32
}

func (r *records) skip(n int) {
	for n > 0 && r.more() {
		step := min(n, len(r.data))
		r.data = r.data[step:]
		n -= step
	}
	if n > 0 {
		r.broken = true
	}
}

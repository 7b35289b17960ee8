package record

import (
	"context"

	"stratos/internal/bulk/digest"
	"stratos/internal/bulk/sheet"
)

// A batch of records ends at whichever of these it reaches first.
const (
	BatchRows  = 1000
	BatchBytes = 4 << 20
)

// Table stores the records of one file, and gives them back by their index. A
// large table is in a temporary file, with 8 bytes of memory for each record.
// The zero value is empty.
type Table struct {
	Source Source
	// Parents gives the index of the record that a Parent cell refers to.
	Parents digest.Map

	spool   sheet.Spool
	offsets []uint32 // where each record is in the spool
	rows    []int32  // each record's Row
	buffer  []byte
	batch   []Record
}

// Len is the number of records.
func (t *Table) Len() int { return len(t.offsets) }

// Row is the Row of the record with an index.
func (t *Table) Row(index int32) int { return int(t.rows[index]) }

// Add stores a copy of r.
func (t *Table) Add(r *Record) error {
	t.buffer = r.encode(t.buffer[:0])
	offset, err := t.spool.Add(t.buffer)
	if err != nil {
		return err
	}
	t.offsets = append(t.offsets, offset)
	t.rows = append(t.rows, int32(r.Row))
	return nil
}

// Load reads a record into r, and gives its size in bytes.
func (t *Table) Load(index int32, r *Record) (int, error) {
	encoded, err := t.spool.Get(t.offsets[index])
	if err != nil {
		return 0, err
	}
	r.decode(t.Row(index), encoded)
	return len(encoded), nil
}

// Batch is some records with their indexes. Its memory is reused for the next batch.
type Batch struct {
	Indexes []int32
	Records []Record
}

// EachBatch visits, in order, the records whose index is wanted.
func (t *Table) EachBatch(ctx context.Context, wanted func(index int32) bool, visit func(Batch) error) error {
	if len(t.batch) < min(BatchRows, t.Len()) {
		t.batch = make([]Record, min(BatchRows, t.Len()))
	}
	var indexes []int32
	bytes := 0
	for i := range int32(t.Len()) {
		if wanted(i) {
			size, err := t.Load(i, &t.batch[len(indexes)])
			if err != nil {
				return err
			}
			indexes = append(indexes, i)
			bytes += size
		}
		full := len(indexes) == len(t.batch) || bytes > BatchBytes
		last := int(i) == t.Len()-1
		if len(indexes) == 0 || !full && !last {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(Batch{Indexes: indexes, Records: t.batch[:len(indexes)]}); err != nil {
			return err
		}
		indexes = indexes[:0]
		bytes = 0
	}
	return nil
}

// Close frees the temporary file. It may be called more than once.
func (t *Table) Close() { t.spool.Close() }

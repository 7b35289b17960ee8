package record

import "encoding/binary"

// encode appends r in a Table's own binary form, which lasts for one reading
// of a file. Row and Group are left out.
func (r *Record) encode(b []byte) []byte {
	for k := range NumKeys {
		if r.present[k] {
			b = append(b, byte(k))
			b = appendText(b, r.cells[k])
		}
	}
	b = append(b, byte(NumKeys)) // ends the cells

	var productOnly byte
	if r.ProductOnly {
		productOnly = 1
	}
	b = append(b, productOnly, byte(r.Skip.About))
	b = appendText(b, r.Skip.Message)

	b = binary.AppendUvarint(b, uint64(len(r.Options)))
	for _, o := range r.Options {
		b = appendText(b, o.Name)
		b = appendText(b, o.Value)
		b = appendText(b, o.Column)
	}
	b = binary.AppendUvarint(b, uint64(len(r.Damaged)))
	for _, cell := range r.Damaged {
		b = append(b, byte(cell.Key))
		b = appendText(b, cell.Column)
		b = appendText(b, cell.Message)
	}
	for _, problem := range r.Errors {
		b = appendText(b, problem.Column)
		b = appendText(b, problem.Message)
	}
	return b
}

func appendText(b []byte, s string) []byte {
	b = binary.AppendUvarint(b, uint64(len(s)))
	return append(b, s...)
}

func (r *Record) decode(row int, encoded string) {
	r.Reset(row)
	d := decoder{data: encoded}
	for k := Key(d.byte()); k != NumKeys; k = Key(d.byte()) {
		r.Put(k, d.text())
	}
	r.ProductOnly = d.byte() == 1
	r.Skip = Skip{About: Key(d.byte()), Message: d.text()}
	for range d.number() {
		r.Options = append(r.Options, Option{Name: d.text(), Value: d.text(), Column: d.text()})
	}
	for range d.number() {
		r.Damaged = append(r.Damaged, DamagedCell{Key: Key(d.byte()), Column: d.text(), Message: d.text()})
	}
	for d.at < len(d.data) {
		r.Errors = append(r.Errors, Problem{Row: row, Column: d.text(), Message: d.text()})
	}
}

// decoder reads from a string, so that a record's cells share its memory.
type decoder struct {
	data string
	at   int
}

func (d *decoder) byte() byte {
	d.at++
	return d.data[d.at-1]
}

// number reads what binary.AppendUvarint wrote.
func (d *decoder) number() int {
	n := 0
	for shift := 0; ; shift += 7 {
		c := d.byte()
		n |= int(c&0x7F) << shift
		if c < 0x80 {
			return n
		}
	}
}

func (d *decoder) text() string {
	size := d.number()
	d.at += size
	return d.data[d.at-size : d.at]
}

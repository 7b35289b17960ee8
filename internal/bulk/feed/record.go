package feed

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// record is one row, with its cells sorted into slots.
type record struct {
	number int
	// has holds the slots that the file gives, even as an empty cell. The others
	// leave stored values alone.
	has     slotSet
	cells   [slots]string
	options []option
	// heading marks a row that describes a product and is none of its variants.
	heading bool
	errors  []Problem
	family  int32
}

type option struct {
	name, value string
	column      string // the header of the value's column
}

// put changes a cell. An empty value does not make an absent column present.
func (r *record) put(s slot, value string) {
	if r.cells[s] = value; value != "" {
		r.has |= 1 << s
	}
}

// drop makes columns absent.
func (r *record) drop(set slotSet) {
	r.has &^= set
	for ; set != 0; set &= set - 1 {
		r.cells[bits.TrailingZeros64(uint64(set))] = ""
	}
}

// fills reports whether any of the slots has a value.
func (r *record) fills(set slotSet) bool {
	for set &= r.has; set != 0; set &= set - 1 {
		if r.cells[bits.TrailingZeros64(uint64(set))] != "" {
			return true
		}
	}
	return false
}

func (r *record) hasOptions() bool {
	return slices.ContainsFunc(r.options, func(o option) bool { return o.value != "" })
}

func (r *record) combination() string {
	var values []string
	for _, o := range r.options {
		if o.value != "" {
			values = append(values, o.value)
		}
	}
	return strings.ToLower(strings.Join(values, "\n"))
}

// skip has the row's product left out, with a warning about one of its cells.
func (r *record) skip(about slot, message string) {
	r.put(skipReason, string(rune(about))+message)
}

func (r *record) skipped() (about slot, message string) {
	if reason := r.cells[skipReason]; reason != "" {
		return slot(reason[0]), reason[1:]
	}
	return noSlot, ""
}

// skipKind skips the row if it is one of these kinds of product.
func (r *record) skipKind(kinds ...string) bool {
	own := strings.ToLower(r.cells[kind])
	if !slices.ContainsFunc(kinds, func(k string) bool { return strings.Contains(own, k) }) {
		return false
	}
	name := "This"
	if r.cells[title] != "" {
		name = quote(r.cells[title])
	}
	r.skip(kind, fmt.Sprintf("%s is a product of the kind %s, which Stratos does not sell, so it was skipped. To sell it, add it as a product with its own price.",
		name, quote(r.cells[kind])))
	return true
}

// pack appends r in the form that unpack reads.
func (r *record) pack(b []byte) []byte {
	number := func(n uint64) { b = binary.AppendUvarint(b, n) }
	put := func(values ...string) {
		for _, s := range values {
			b = append(binary.AppendUvarint(b, uint64(len(s))), s...)
		}
	}
	has := r.has
	if r.heading {
		has |= 1 << noSlot
	}
	number(uint64(has))
	for set := r.has; set != 0; set &= set - 1 {
		put(r.cells[bits.TrailingZeros64(uint64(set))])
	}
	number(uint64(len(r.options)))
	for _, o := range r.options {
		put(o.name, o.value, o.column)
	}
	for _, e := range r.errors {
		put(e.Column, e.Message)
	}
	return b
}

func (r *record) unpack(number int, packed unpacker) {
	has := slotSet(packed.number())
	*r = record{number: number, has: has &^ (1 << noSlot), heading: has.has(noSlot), options: r.options[:0]}
	for set := r.has; set != 0; set &= set - 1 {
		r.cells[bits.TrailingZeros64(uint64(set))] = packed.text()
	}
	for range packed.number() {
		r.options = append(r.options, option{name: packed.text(), value: packed.text(), column: packed.text()})
	}
	for packed != "" {
		r.errors = append(r.errors, Problem{Row: number, Column: packed.text(), Message: packed.text()})
	}
}

type unpacker string

func (u *unpacker) number() (n uint64) {
	for shift := 0; ; shift += 7 {
		c := (*u)[0]
		*u, n = (*u)[1:], n|uint64(c&0x7F)<<shift
		if c < 0x80 {
			return n
		}
	}
}

func (u *unpacker) text() string {
	size := u.number()
	s := (*u)[:size]
	*u = (*u)[size:]
	return string(s)
}

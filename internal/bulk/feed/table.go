package feed

import (
	"hash/maphash"
	"math/bits"
)

// key is a 64-bit digest of some strings. Among the million of one file, two
// collide about once in thirty million files, and the seed is secret.
type key uint64

var seed = maphash.MakeSeed()

func keyOf(parts ...string) key {
	var sum uint64
	for _, part := range parts {
		sum = bits.RotateLeft64(sum, 21)*0x9E3779B97F4A7C15 + maphash.String(seed, part)
	}
	return key(max(sum, 1))
}

// table maps keys to small numbers in 15 bytes an entry when sized ahead, where
// Go's map takes up to 36. The zero value is empty.
type table struct {
	keys   []key
	values []int32
	used   int
	// expected is how many entries to make room for once there is one.
	expected int
}

func (t *table) grow() {
	size := max(t.expected, t.used*3/2)*5/4 + 8
	grown := table{keys: make([]key, size), values: make([]int32, size)}
	for i, old := range t.keys {
		if old != 0 {
			grown.add(old, t.values[i])
		}
	}
	*t = grown
}

// place is where k is, or would go.
func (t *table) place(k key) int {
	i, _ := bits.Mul64(uint64(k), uint64(len(t.keys)))
	for t.keys[i] != 0 && t.keys[i] != k {
		if i++; i == uint64(len(t.keys)) {
			i = 0
		}
	}
	return int(i)
}

func (t *table) get(k key) (value int32, found bool) {
	if t.used == 0 {
		return 0, false
	}
	i := t.place(k)
	return t.values[i], t.keys[i] == k
}

// add stores a value unless k has one, and gives the one that k then has.
func (t *table) add(k key, value int32) int32 { return *t.entry(k, value) }

// entry is add with a pointer, which lasts until another key is added.
func (t *table) entry(k key, initial int32) *int32 {
	if t.used >= len(t.keys)*7/8 {
		t.grow()
	}
	i := t.place(k)
	if t.keys[i] == 0 {
		t.keys[i], t.values[i] = k, initial
		t.used++
	}
	return &t.values[i]
}

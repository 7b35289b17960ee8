// Package digest is a compact map for the keys of a large file. It stores a
// 64-bit digest of each key instead of the key's text.
package digest

import (
	"hash/maphash"
	"math/bits"
)

// Key is the digest of some strings, and never 0. Among the million keys of one
// file, two collide about once in thirty million files. The seed is random, so
// a file cannot be made to collide.
type Key uint64

var seed = maphash.MakeSeed()

// Of gives the key for a list of strings. Their order matters.
func Of(parts ...string) Key {
	var sum uint64
	for _, part := range parts {
		sum = bits.RotateLeft64(sum, 21)*0x9E3779B97F4A7C15 + maphash.String(seed, part)
	}
	return Key(max(sum, 1))
}

// Map maps keys to small numbers. It takes 15 bytes an entry when its size is
// known ahead, where Go's map takes up to 36. The zero value is an empty map.
type Map struct {
	keys     []Key
	values   []int32
	used     int
	expected int
}

// NewMap makes room for the expected number of entries when the first is added.
func NewMap(expected int) Map { return Map{expected: expected} }

// Len is the number of entries.
func (m *Map) Len() int { return m.used }

// Get gives a key's value.
func (m *Map) Get(k Key) (value int32, found bool) {
	if m.used == 0 {
		return 0, false
	}
	i := m.position(k)
	return m.values[i], m.keys[i] == k
}

// Has reports whether a key has a value.
func (m *Map) Has(k Key) bool {
	_, found := m.Get(k)
	return found
}

// Add stores a value unless the key has one, and gives the value that it then has.
func (m *Map) Add(k Key, value int32) int32 { return *m.entry(k, value) }

// Set stores a value in place of any other.
func (m *Map) Set(k Key, value int32) { *m.entry(k, value) = value }

// Increase adds to a key's value, which starts at 0, and gives the sum.
func (m *Map) Increase(k Key, by int32) int32 {
	value := m.entry(k, 0)
	*value += by
	return *value
}

// entry points to a key's value until another key is added.
func (m *Map) entry(k Key, initial int32) *int32 {
	if m.used >= len(m.keys)*7/8 {
		m.grow()
	}
	i := m.position(k)
	if m.keys[i] == 0 {
		m.keys[i] = k
		m.values[i] = initial
		m.used++
	}
	return &m.values[i]
}

// position is where k is, or would go.
func (m *Map) position(k Key) int {
	size := uint64(len(m.keys))
	i, _ := bits.Mul64(uint64(k), size)
	for m.keys[i] != 0 && m.keys[i] != k {
		i++
		if i == size {
			i = 0
		}
	}
	return int(i)
}

func (m *Map) grow() {
	size := max(m.expected, m.used*3/2)*5/4 + 8
	grown := Map{keys: make([]Key, size), values: make([]int32, size)}
	for i, k := range m.keys {
		if k != 0 {
			grown.Add(k, m.values[i])
		}
	}
	*m = grown
}

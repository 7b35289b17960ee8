// Package jsonlimit counts the values of a JSON text before anything is built from
// them. Three bytes of JSON can become hundreds in memory, so a limit on bytes is not enough.
package jsonlimit

import (
	"io"

	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// These are far above what any request needs, so that lesser excesses get their field's own message.
const (
	maxItems = 10_000 // in one array or object
	maxDepth = 32
)

// counter follows just enough of the syntax to count. The parser that comes after it finds the mistakes.
type counter struct {
	maxValues int
	values    int
	items     []int // so far, in each array or object that is open
	inString  bool
	escaped   bool
}

func (c *counter) count(data []byte) error {
	for _, b := range data {
		switch {
		case c.escaped:
			c.escaped = false
		case c.inString:
			c.escaped = b == '\\'
			c.inString = b != '"'
		case b == '"':
			c.inString = true
		case b == '[' || b == '{':
			c.items = append(c.items, 0)
			if err := c.addItem(); err != nil {
				return err
			}
		case len(c.items) == 0:
		case b == ']' || b == '}':
			c.items = c.items[:len(c.items)-1]
		case b == ',':
			if err := c.addItem(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *counter) addItem() error {
	innermost := len(c.items) - 1
	c.items[innermost]++
	c.values++
	switch {
	case len(c.items) > maxDepth:
		return fault.Field("body", "Nest lists and objects at most %d deep.", maxDepth)
	case c.items[innermost] > maxItems:
		return fault.Field("body", "A list or object has over %s entries. Send fewer at a time.", text.Number(maxItems))
	case c.values > c.maxValues:
		return fault.Field("body", "The request has over %s values. Send fewer at a time.", text.Number(c.maxValues))
	}
	return nil
}

// Check refuses JSON with more than maxValues values.
func Check(data []byte, maxValues int) error {
	c := counter{maxValues: maxValues}
	return c.count(data)
}

// Reader fails as soon as Check would refuse what has been read.
func Reader(body io.ReadCloser, maxValues int) io.ReadCloser {
	return &reader{ReadCloser: body, counter: counter{maxValues: maxValues}}
}

type reader struct {
	io.ReadCloser
	counter counter
	refusal error
}

func (r *reader) Read(p []byte) (int, error) {
	if r.refusal != nil {
		return 0, r.refusal
	}
	n, err := r.ReadCloser.Read(p)
	r.refusal = r.counter.count(p[:n])
	if r.refusal != nil {
		return 0, r.refusal
	}
	return n, err
}

package ods

import (
	"encoding/xml"
	"errors"
	"io"
	"strconv"

	"stratos/internal/bulk/sheet/cell"
)

// maxTokenBytes bounds a tag or a run of characters, which encoding/xml keeps whole.
const maxTokenBytes = 4 * cell.MaxBytes

// tokens reads XML in bounded memory. It keeps no stack of open elements, and expands no declared entity.
type tokens struct {
	source  *io.LimitedReader
	decoder *xml.Decoder
	depth   int // of open elements
}

func newTokens(source io.Reader) *tokens {
	limited := &io.LimitedReader{R: source}
	return &tokens{source: limited, decoder: xml.NewDecoder(limited)}
}

// next gives io.EOF only when every element has been closed.
func (t *tokens) next() (xml.Token, error) {
	t.source.N = maxTokenBytes
	token, err := t.decoder.RawToken()
	switch {
	case t.source.N == 0:
		return nil, cell.ErrTooLarge
	case errors.Is(err, io.EOF) && t.depth == 0:
		return nil, io.EOF
	case err != nil:
		return nil, cell.ErrDamaged
	}
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	return token, nil
}

// eachToken visits what is inside the element that has just started. If visit
// reads an inner element to its end, that element's content is not visited again.
func (t *tokens) eachToken(visit func(xml.Token) error) error {
	for depth := t.depth; ; {
		token, err := t.next()
		if err != nil || t.depth < depth {
			return err
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

// eachElement is eachToken for the starts of elements.
func (t *tokens) eachElement(visit func(xml.StartElement) error) error {
	return t.eachToken(func(token xml.Token) error {
		if start, ok := token.(xml.StartElement); ok {
			return visit(start)
		}
		return nil
	})
}

// eachInDocument is eachElement for a whole document.
func (t *tokens) eachInDocument(visit func(xml.StartElement) error) error {
	err := t.eachElement(visit)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case err == nil: // an end without a start
		return cell.ErrDamaged
	}
	return err
}

// skip reads to the end of the element that has just started.
func (t *tokens) skip() error {
	return t.eachToken(func(xml.Token) error { return nil })
}

// attribute ignores the prefix, which is the writer's choice.
func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// count reads an attribute that says how often something is repeated.
func count(e xml.StartElement, name string) int {
	const most = 1 << 30
	value := attribute(e, name)
	if value == "" {
		return 1
	}
	n, _ := strconv.Atoi(value) // one that is out of range gives the nearest int
	return min(max(n, 1), most)
}

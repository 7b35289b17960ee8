package sheet

import (
	"errors"
	"html"
	"io"
	"strings"
)

// xmlReader is a forgiving XML tokenizer. Unlike encoding/xml it bounds a token's
// size, and does not allocate for each one. It never expands a declared entity.
type xmlReader struct {
	*window
	depth int // of open elements
}

type tokenKind int

const (
	characters tokenKind = iota
	opening
	closing
	empty // <name/>
)

type token struct {
	kind tokenKind
	name string // without its namespace prefix
	text string // the characters, or a tag's attributes
}

func (t token) starts(name string) bool {
	return (t.kind == opening || t.kind == empty) && t.name == name
}

var errBrokenXML = errors.New("sheet: the XML is cut off or a part of it is too large")

// next gives io.EOF only when every element has been closed.
func (m *xmlReader) next() (token, error) {
	for {
		if err := m.fill(); err != nil {
			return token{}, err
		}
		var err error
		switch {
		case m.text == "" && m.depth == 0:
			return token{}, io.EOF
		case m.text == "":
			return token{}, errBrokenXML
		case !startsTag(m.text):
			end := 1 + strings.IndexByte(m.text[1:], '<')
			if end == 0 {
				end = len(m.text)
			}
			t := token{text: unescape(m.text[:end])}
			m.text = m.text[end:]
			return t, nil
		case m.text[1] != '!' && m.text[1] != '?':
			return m.tag()
		case strings.HasPrefix(m.text, "<![CDATA["):
			data, err := m.readThrough("]]>")
			return token{text: strings.TrimPrefix(data, "<![CDATA[")}, err
		case strings.HasPrefix(m.text, "<!--"):
			_, err = m.readThrough("-->")
		default:
			_, err = m.readThrough(">")
		}
		if err != nil {
			return token{}, err
		}
	}
}

func startsTag(s string) bool {
	return len(s) > 1 && s[0] == '<' && (s[1] >= 'A' || s[1] == '/' || s[1] == '!' || s[1] == '?')
}

func (m *xmlReader) readThrough(end string) (string, error) {
	before, after, found := strings.Cut(m.text, end)
	if !found {
		return "", errBrokenXML
	}
	m.text = after
	return before, nil
}

func (m *xmlReader) tag() (token, error) {
	s := m.text
	t := token{kind: opening}
	i := 1
	if s[i] == '/' {
		t.kind = closing
		i = 2
	}
	name := i
	for ; i < len(s) && s[i] > ' ' && s[i] != '>' && s[i] != '/'; i++ {
		if s[i] == ':' {
			name = i + 1
		}
	}
	t.name = s[name:i]
	attributes := i
	for quote := byte(0); i < len(s) && (quote != 0 || s[i] != '>'); i++ {
		if s[i] == quote {
			quote = 0
		} else if quote == 0 && (s[i] == '"' || s[i] == '\'') {
			quote = s[i]
		}
	}
	if i == len(s) {
		return t, errBrokenXML
	}
	t.text = s[attributes:i]
	m.text = s[i+1:]
	switch {
	case t.kind == closing:
		m.depth--
	case s[i-1] == '/':
		t.kind = empty
	default:
		m.depth++
	}
	return t, nil
}

// content reads to the end of the element that start began, and gives its text.
// keep, if set, says which elements' own characters count.
func (m *xmlReader) content(start token, keep func(t token) bool) (string, error) {
	if start.kind == empty {
		return "", nil
	}
	var first string
	var joined []byte
	keeping := keep == nil
	for depth := m.depth; m.depth >= depth; {
		t, err := m.next()
		switch {
		case err != nil:
			return "", errors.Join(errBrokenXML, ignoreEOF(err))
		case t.kind != characters:
			keeping = keep == nil || keep(t)
		case keeping && first == "":
			first = t.text
		case keeping:
			joined = append(joined, t.text...)
			if len(joined) > MaxCellBytes {
				return "", cellTooLarge(0)
			}
		}
	}
	return first + string(joined), nil
}

func ignoreEOF(err error) error {
	if isEOF(err) {
		return nil
	}
	return err
}

// attribute gives the raw value of one of a tag's attributes.
func (t token) attribute(name string) string {
	for s := t.text; ; {
		key, rest, found := strings.Cut(s, "=")
		for rest != "" && rest[0] <= ' ' {
			rest = rest[1:]
		}
		if !found || rest == "" {
			return ""
		}
		var value string
		value, s, _ = strings.Cut(rest[1:], rest[:1])
		if strings.TrimSpace(key) == name {
			return value
		}
	}
}

// unescape resolves references that end in a semicolon, so that a bare "&" in
// an address stays as it is.
func unescape(s string) string {
	if strings.IndexByte(s, '&') < 0 {
		return s
	}
	const longestReference = 10
	var b strings.Builder
	for {
		i := strings.IndexByte(s, '&')
		if i < 0 {
			return b.String() + s
		}
		b.WriteString(s[:i])
		s = s[i:]
		size := max(1, 1+strings.IndexByte(s[:min(len(s), longestReference)], ';'))
		if strings.ContainsAny(s[1:size], "&= ") {
			size = 1
		}
		b.WriteString(html.UnescapeString(s[:size]))
		s = s[size:]
	}
}

// Package text puts what people type into the forms that are stored, compared
// and shown.
package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Line makes s one line of valid UTF-8: control characters become spaces, runs
// of spaces become one, and the ends are trimmed. The two characters that
// override the direction of writing go too, as they would reverse whatever follows s.
func Line(s string) string {
	if isPlainLine(s) {
		return s
	}
	blank := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u202D' || r == '\u202E' }
	s = norm.NFC.String(strings.ToValidUTF8(s, "\uFFFD"))
	return strings.Join(strings.FieldsFunc(s, blank), " ")
}

func isPlainLine(s string) bool {
	for i := range len(s) {
		c := s[i]
		if c < ' ' || c > '~' || c == ' ' && (i == 0 || i == len(s)-1 || s[i-1] == ' ') {
			return false
		}
	}
	return true
}

// Block makes s valid UTF-8 with "\n" line ends, no other control character
// but the tab, and trimmed ends.
func Block(s string) string {
	s = strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\r\n", "\n")
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '\r':
			return '\n'
		case r != '\n' && r != '\t' && unicode.IsControl(r):
			return -1
		}
		return r
	}, s))
}

var ligatures = strings.NewReplacer("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ı", "i", "’", "'")

// Fold is s on one line, in lower case, with the accents taken off Latin letters. Handles are
// made from it and imports match titles by it, so it must stay as it is. Searches ignore more: see db/search.
func Fold(s string) string {
	if isPlainLine(s) {
		return strings.ToLower(s)
	}
	decomposed := norm.NFD.String(strings.ToLower(Line(s)))
	latin := false // whether the last letter was Latin
	unaccented := strings.Map(func(r rune) rune {
		if !unicode.Is(unicode.Mn, r) {
			latin = unicode.Is(unicode.Latin, r)
		} else if latin {
			return -1
		}
		return r
	}, decomposed)
	return ligatures.Replace(norm.NFC.String(unaccented))
}

// Cut shortens s to at most n characters.
func Cut(s string, n int) string {
	if Len(s) <= n {
		return s
	}
	return string([]rune(s)[:n])
}

// Len counts characters, which is what every stated limit counts.
func Len(s string) int { return utf8.RuneCountInString(s) }

// Sentence gives an error's text a capital and a full stop.
func Sentence(s string) string {
	if s == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(s)
	return string(unicode.ToUpper(first)) + strings.TrimSuffix(s[size:], ".") + "."
}

// EscapeFormula keeps a spreadsheet from running trimmed text as a formula.
func EscapeFormula(s string) string {
	if strings.IndexAny(s, "=+-@") == 0 {
		return "'" + s
	}
	return s
}

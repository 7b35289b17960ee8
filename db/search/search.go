// Package search makes the text that is stored for searching and sorting, and the
// LIKE patterns that find it. It is done here so that neither the results nor the
// use of an index depend on the database's locale.
//
// What Text and SortKey return is stored, so a change to either needs a migration.
package search

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text is s as it is stored for searching: folded, and followed by its words that are not ASCII, in code.
//
// The code is for the trigram index, which under the C locale sees only ASCII letters and digits. It is in
// capitals, which the index ignores and LIKE does not, so no folded word can match it by accident.
func Text(s string) string {
	folded := Fold(s)
	if code := encode(folded); code != "" {
		return folded + " " + code
	}
	return folded
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// Pattern is the LIKE pattern for any Text that has the phrase in it. The code
// leads the index to the rows, and the folded phrase decides which of them match.
func Pattern(phrase string) string {
	folded := Fold(phrase)
	pattern := "%" + likeEscaper.Replace(folded) + "%"
	if code := encode(folded); code != "" {
		pattern += likeEscaper.Replace(code) + "%"
	}
	return pattern
}

// Patterns has a Pattern for each of the first ten words of a search.
func Patterns(search string) (patterns []string) {
	const maxLength, maxWords = 255, 10
	words := strings.Fields(Fold(cut(search, maxLength)))
	for _, word := range words[:min(len(words), maxWords)] {
		patterns = append(patterns, Pattern(word))
	}
	return patterns
}

// SortKey orders texts by their letters, whatever the case and accents. It is short
// enough for an entry of an index, although folding can make many letters of one.
func SortKey(s string) string {
	const maxLength = 500
	return cut(Fold(s), maxLength)
}

// encode spells the words of folded text that are not ASCII in the capitals A to Z. Different
// words may get the same code. A letter of an alphabet becomes one capital. A character of Chinese,
// Japanese or Korean becomes three, which is a whole trigram, because there one can be a word.
func encode(folded string) string {
	if isASCII(folded) {
		return ""
	}
	const firstCJK, letters = '\u2E80', 26
	var code strings.Builder
	for word := range strings.FieldsSeq(folded) {
		if isASCII(word) {
			continue
		}
		if code.Len() > 0 {
			code.WriteByte(' ')
		}
		for _, r := range word {
			switch {
			case r < utf8.RuneSelf:
				code.WriteRune(unicode.ToUpper(r))
			case r < firstCJK:
				code.WriteRune('A' + r%letters)
			default:
				code.WriteRune('A' + r%letters)
				code.WriteRune('A' + r/letters%letters)
				code.WriteRune('A' + r/letters/letters%letters)
			}
		}
	}
	return code.String()
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// cut shortens s to at most n characters.
func cut(s string, n int) string {
	for at := range s {
		if n == 0 {
			return s[:at]
		}
		n--
	}
	return s
}

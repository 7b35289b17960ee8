package search

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fold is s on one line, without the differences that a reader passes over:
// case, accents, vowel points, width, and characters that cannot be seen.
func Fold(s string) string {
	if isASCII(s) {
		return oneLine(strings.ToLower(s))
	}
	s = strings.ReplaceAll(s, "´", "'") // typed as an apostrophe, but it would decompose into a space
	var folded strings.Builder
	var base rune // the character that a mark belongs to
	for _, r := range norm.NFKD.String(strings.ToValidUTF8(s, "\uFFFD")) {
		switch {
		case isIgnored(r):
		case unicode.Is(unicode.Mn, r):
			if !isAccent(base, r) {
				folded.WriteRune(r)
			}
		case unicode.IsDigit(r):
			base = asciiDigit(r)
			folded.WriteRune(base)
		default:
			base = unicode.ToLower(unicode.ToUpper(r)) // by way of the capital, ς becomes σ and ı becomes i
			folded.WriteRune(base)
		}
	}
	return oneLine(variants.Replace(norm.NFC.String(folded.String())))
}

// variants are the letters and signs that people type in more than one way, and that Unicode does not decompose.
var variants = strings.NewReplacer(
	"ß", "ss", "æ", "ae", "œ", "oe", "þ", "th", "ø", "o", "ł", "l", "đ", "d", "ð", "d", "ħ", "h", "ŧ", "t",
	"’", "'", "‘", "'", "ʼ", "'", "“", `"`, "”", `"`, "„", `"`, "⁄", "/", "‐", "-",
	// Arabic: alef wasla, alef maksura, ta marbuta, and the Persian yeh and kaf.
	"\u0671", "\u0627", "\u0649", "\u064A", "\u0629", "\u0647", "\u06CC", "\u064A", "\u06A9", "\u0643",
	// Hebrew: the five final letters, geresh and gershayim.
	"\u05DA", "\u05DB", "\u05DD", "\u05DE", "\u05DF", "\u05E0", "\u05E3", "\u05E4", "\u05E5", "\u05E6",
	"\u05F3", "'", "\u05F4", `"`,
)

// isIgnored reports a character that is invisible, or only stretches an Arabic word.
func isIgnored(r rune) bool {
	const tatweel = '\u0640'
	return r == tatweel ||
		unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// ownLetters are й, ў, ї, ѓ and ќ, which are letters of their alphabets, and not other letters with an accent.
var ownLetters = [][2]rune{{'и', '\u0306'}, {'у', '\u0306'}, {'і', '\u0308'}, {'г', '\u0301'}, {'к', '\u0301'}}

// isAccent reports a mark that writers may leave off its base. In other scripts,
// such as Devanagari, Thai and kana, a word without its marks is another word.
func isAccent(base, mark rune) bool {
	if unicode.Is(unicode.Cyrillic, base) {
		return !slices.Contains(ownLetters, [2]rune{base, mark})
	}
	return unicode.In(base, unicode.Latin, unicode.Greek, unicode.Arabic, unicode.Hebrew, unicode.Syriac)
}

// asciiDigit relies on Unicode having each script's digits in a row, from zero to nine.
func asciiDigit(digit rune) rune {
	first := digit
	for unicode.IsDigit(first - 1) {
		first--
	}
	return '0' + (digit-first)%10
}

func oneLine(s string) string {
	blank := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(s, blank), " ")
}

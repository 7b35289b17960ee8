package text

import (
	"strings"
	"unicode"
)

// Slug turns s into a part of an address: folded words of any script, joined
// by hyphens. It is empty when s has no letter or digit.
func Slug(s string) string { return VisibleSlug(LooseSlug(s)) }

// LooseSlug is Slug with what cannot be seen left in, such as the selector that follows a
// heart to make it an emoji. Some stored handles have such characters, and it leaves those handles as they are.
func LooseSlug(s string) string {
	words := strings.FieldsFunc(strings.ReplaceAll(Fold(s), "'", ""), func(r rune) bool {
		return r != '_' && !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	})
	return strings.Join(words, "-")
}

// VisibleSlug takes out of a LooseSlug its invisible characters, and the marks that have no letter to sit on.
func VisibleSlug(slug string) string {
	if isPlainLine(slug) {
		return slug
	}
	words := strings.Split(strings.Map(dropInvisible, slug), "-")
	for i, word := range words {
		words[i] = strings.TrimLeftFunc(word, unicode.IsMark)
	}
	return LooseSlug(strings.Join(words, "-"))
}

// dropInvisible also drops enclosing marks, such as the keycap that makes an emoji of a digit.
func dropInvisible(r rune) rune {
	if unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point, unicode.Me) {
		return -1
	}
	return r
}

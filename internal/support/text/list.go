package text

import (
	"iter"
	"slices"
	"strings"
)

var (
	listEscaper   = strings.NewReplacer(`\`, `\\`, `,`, `\,`)
	listUnescaper = strings.NewReplacer(`\\`, `\`, `\,`, `,`)
)

// JoinList writes items with commas between them, as SplitList reads them.
func JoinList(items []string) string {
	escaped := make([]string, len(items))
	for i, item := range items {
		escaped[i] = listEscaper.Replace(item)
	}
	return strings.Join(escaped, ", ")
}

// SplitList splits at commas, trims the items and drops the empty ones. `\,`
// is a comma inside an item, and `\\` a backslash.
func SplitList(s string) []string { return slices.Collect(listItems(s)) }

// CountList is how many items SplitList would give, found without keeping them.
func CountList(s string) (n int) {
	for range listItems(s) {
		n++
	}
	return n
}

func listItems(s string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start := 0
		for i := 0; i <= len(s); i++ {
			switch {
			case i == len(s) || s[i] == ',':
				item := strings.TrimSpace(s[start:i])
				if strings.Contains(item, `\`) {
					item = listUnescaper.Replace(item)
				}
				if item != "" && !yield(item) {
					return
				}
				start = i + 1
			case s[i] == '\\' && i+1 < len(s) && (s[i+1] == ',' || s[i+1] == '\\'):
				i++
			}
		}
	}
}

// Convert gives a list another string type. Nil stays nil.
func Convert[To, From ~string](from []From) []To {
	if from == nil {
		return nil
	}
	to := make([]To, len(from))
	for i, s := range from {
		to[i] = To(s)
	}
	return to
}

package text

import "strings"

var listEscaper = strings.NewReplacer(`\`, `\\`, `,`, `\,`)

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
func SplitList(s string) []string {
	var items []string
	var item strings.Builder
	for i := 0; i <= len(s); i++ {
		switch {
		case i == len(s) || s[i] == ',':
			if trimmed := strings.TrimSpace(item.String()); trimmed != "" {
				items = append(items, trimmed)
			}
			item.Reset()
		case s[i] == '\\' && i+1 < len(s) && (s[i+1] == ',' || s[i+1] == '\\'):
			i++
			item.WriteByte(s[i])
		default:
			item.WriteByte(s[i])
		}
	}
	return items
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

// Package reshape has the steps that several dialects take to bring their rows into the common form.
package reshape

import (
	"fmt"
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
	"stratos/internal/support/text"
)

// SkipKinds skips the record, and reports true, if it is one of these kinds of product.
func SkipKinds(r *record.Record, kinds ...string) bool {
	own := strings.ToLower(r.Get(record.Kind))
	if !slices.ContainsFunc(kinds, func(kind string) bool { return strings.Contains(own, kind) }) {
		return false
	}
	name := "This"
	if r.Filled(record.Title) {
		name = value.Quote(r.Get(record.Title))
	}
	message := fmt.Sprintf("%s is a product of the kind %s, which Stratos does not sell, so it was skipped. "+
		"To sell it, add it as a product with its own price.", name, value.Quote(r.Get(record.Kind)))
	r.Skip = record.Skip{About: record.Kind, Message: message}
	return true
}

// DeepestCategory picks one category from a list: the first, or a later one inside it.
func DeepestCategory(paths []string) string {
	best := ""
	for _, path := range paths {
		if best == "" || strings.HasPrefix(path, best+" > ") {
			best = path
		}
	}
	return best
}

// FirstItem gives what stands before the first separator of a list.
func FirstItem(list, separator string) string {
	first, _, _ := strings.Cut(list, separator)
	return strings.TrimSpace(first)
}

// IsDigits is true for "123", and false for an empty cell.
func IsDigits(cell string) bool { return cell != "" && value.AllDigits(cell) }

// UseIfEmpty fills a cell that has no text from another.
func UseIfEmpty(r *record.Record, key, other record.Key) {
	if !r.Filled(key) && r.Has(other) {
		r.Put(key, r.Get(other))
	}
}

// ClearZeros empties the amounts for which a platform writes 0.00 to say that there is none.
func ClearZeros(r *record.Record, keys ...record.Key) {
	for _, key := range keys {
		if IsZero(r.Get(key)) {
			r.Set(key, "")
		}
	}
}

// IsZero reports whether a cell is a number that is zero, such as 0 or 0,00.
func IsZero(cell string) bool { return cell != "" && strings.Trim(cell, "0.,") == "" }

// JoinSubcategories makes one path of a category and the columns for those inside it.
func JoinSubcategories(r *record.Record) {
	path := strings.Split(r.Get(record.Category)+"\n"+r.Get(record.Subcategories), "\n")
	path = slices.DeleteFunc(path, func(name string) bool { return name == "" })
	r.Set(record.Category, strings.Join(path, " > "))
}

// ParseOptions reads a list such as "Color:Red|Size:L". A piece with no name
// continues the value before it, or else is a value of the option Variant.
func ParseOptions(list, betweenOptions, afterName string) []record.Option {
	var options []record.Option
	for piece := range strings.SplitSeq(list, betweenOptions) {
		name, choice, named := strings.Cut(piece, afterName)
		switch {
		case strings.TrimSpace(piece) == "":
		case named:
			options = append(options, record.Option{Name: text.Line(name), Value: text.Line(choice)})
		case len(options) > 0:
			options[len(options)-1].Value += betweenOptions + strings.TrimRight(piece, " ")
		default:
			options = VariantOption(text.Line(piece))
		}
	}
	return options
}

// VariantOptionName names the one option of a product whose file does not say how its variants differ.
const VariantOptionName = "Variant"

// VariantOption is for a variant that has a name, but no options.
func VariantOption(name string) []record.Option {
	return []record.Option{{Name: VariantOptionName, Value: name}}
}

// SlashesToPath turns "Home/Kitchen" into "Home > Kitchen". `\/` is a slash in a name.
var SlashesToPath = strings.NewReplacer(`\/`, "/", "/", " > ")

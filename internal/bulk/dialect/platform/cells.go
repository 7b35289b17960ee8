package platform

import (
	"fmt"
	"slices"
	"strings"

	"stratos/internal/bulk/record"
	"stratos/internal/bulk/value"
)

// skipKinds skips the record, and reports true, if it is one of these kinds of product.
func skipKinds(r *record.Record, kinds ...string) bool {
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

// deepestCategory picks one category from a list: the first, or a later one inside it.
func deepestCategory(paths []string) string {
	best := ""
	for _, path := range paths {
		if best == "" || strings.HasPrefix(path, best+" > ") {
			best = path
		}
	}
	return best
}

// Package platform has the dialect of each platform whose files Stratos knows.
//
// Each platform is one file, which passes a dialect to register. Nothing else
// lists the platforms.
package platform

import (
	"cmp"
	"slices"

	"stratos/internal/bulk/dialect"
)

// All has every platform's dialect.
var All dialect.Platforms

// register adds a platform. Its file calls it from init.
func register(d dialect.Dialect) {
	All = append(All, dialect.New(d))
	slices.SortFunc(All, func(a, b *dialect.Dialect) int {
		return cmp.Or(cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.Name, b.Name))
	})
}

// Package platform has the dialects of web shop systems, and joins them with those of the package channel.
//
// Each platform is one file, which passes a dialect to register. Nothing else
// lists the platforms.
package platform

import (
	"cmp"
	"slices"

	"stratos/internal/bulk/dialect"
	"stratos/internal/bulk/dialect/channel"
)

// All has every platform's dialect.
var All dialect.Platforms

func init() {
	for _, d := range channel.Dialects {
		register(d)
	}
}

// register adds a platform. Its file calls it from init.
func register(d dialect.Dialect) {
	All = append(All, dialect.New(d))
	slices.SortFunc(All, func(a, b *dialect.Dialect) int {
		return cmp.Or(cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.Name, b.Name))
	})
}

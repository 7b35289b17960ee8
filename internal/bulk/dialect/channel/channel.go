// Package channel has the dialects of marketplaces, product feeds and tills: the places
// other than their own web shop where sellers sell. The package platform has the rest.
package channel

import "stratos/internal/bulk/dialect"

// Dialects has every channel's.
var Dialects []dialect.Dialect

// register adds a channel. Its file calls it from init.
func register(d dialect.Dialect) { Dialects = append(Dialects, d) }

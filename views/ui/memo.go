package ui

import (
	"context"
	"sync"

	"github.com/a-h/templ"
)

// Drawn is a component that depends on no request, drawn beforehand.
func Drawn(c templ.Component) templ.Component {
	return templ.Raw(templ.ToGoHTML(context.Background(), c))
}

// Memo draws a component once for each key, for what a list repeats in every
// row. The component must depend on nothing but its key, and the keys must be few.
func Memo[Key comparable](draw func(Key) templ.Component) func(Key) templ.Component {
	var drawn sync.Map
	return func(key Key) templ.Component {
		known, ok := drawn.Load(key)
		if !ok {
			known = Drawn(draw(key))
			drawn.Store(key, known)
		}
		return known.(templ.Component)
	}
}

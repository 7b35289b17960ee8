// Package layouts is what surrounds a page.
package layouts

import (
	"context"

	"stratos/views/ui"
)

// Frame is what the layouts need to know of a request.
type Frame struct {
	Home       string // where this person starts
	Origin     string
	Market     string // what buyers know the marketplace as
	Storefront bool   // whether it is served here

	Place, PlaceDetail string // the shop and its tier, or the console
	Menu               []Item
	Elsewhere          []Item // the other area that the person can work in, if any

	Viewing   bool // an admin is looking at the shop
	SendsMail bool

	Flashes []Flash
}

// Item is an entry of the menu.
type Item struct {
	Label, Icon, Path string
	Current           bool
	Locked            string // the name of the tier that would open it
	Count             int64  // of things that are waiting there
}

// Flash is a message that is shown once, on the page after a redirect.
type Flash struct {
	Tone    ui.Tone
	Message string
}

type frameKey struct{}

// WithFrame gives the layouts that are drawn under ctx their frame.
func WithFrame(ctx context.Context, f Frame) context.Context {
	return context.WithValue(ctx, frameKey{}, f)
}

// FrameOf is the frame that ctx was given.
func FrameOf(ctx context.Context) Frame {
	f, _ := ctx.Value(frameKey{}).(Frame)
	return f
}

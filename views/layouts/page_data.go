// Package layouts is what surrounds a page.
package layouts

import (
	"context"

	"stratos/views/ui"
)

// PageData is what the layouts need to know of a request.
type PageData struct {
	Home       string // where this person starts
	Origin     string
	Market     string // what buyers know the marketplace as
	Storefront bool   // whether it is served here

	AreaName, AreaDetail string // the shop and its tier, or the console
	Menu                 []MenuItem
	FooterMenu           []MenuItem // the person's account, and the other area that they can work in

	ViewingAsAdmin bool // an admin is looking at the shop
	SendsMail      bool
	TakesCards     bool // for tiers
	// Overdue says, while the shop's card payment has failed, what comes of that.
	Overdue string
	CanPay  bool // the person can do something about that

	Flashes []Flash
}

// MenuItem is an entry of the menu.
type MenuItem struct {
	Label, Icon, Path string
	Current           bool
	RequiredTier      string // the name of the tier that would open it
	Count             int64  // of things that are waiting there
}

// Flash is a message that is shown once, on the page after a redirect.
type Flash struct {
	Tone    ui.Tone
	Message string
}

type pageDataKey struct{}

// WithPageData gives the layouts that are rendered under ctx their data.
func WithPageData(ctx context.Context, data PageData) context.Context {
	return context.WithValue(ctx, pageDataKey{}, data)
}

// PageDataOf is the data that ctx was given.
func PageDataOf(ctx context.Context) PageData {
	data, _ := ctx.Value(pageDataKey{}).(PageData)
	return data
}

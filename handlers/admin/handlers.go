// Package admin has the console: the pages under /admin, on which platform admins run the marketplace.
package admin

import (
	"stratos/handlers/web"
)

// Handlers has a method for each route.
type Handlers struct{ *web.Site }

// New gives the console's handlers.
func New(site *web.Site) *Handlers { return &Handlers{Site: site} }

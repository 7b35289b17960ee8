// Package seller has the pages under /seller, on which members run their shop.
package seller

import (
	"stratos/handlers/web"
)

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
}

// New makes the handlers of a site.
func New(site *web.Site) *Handlers {
	return &Handlers{Site: site}
}

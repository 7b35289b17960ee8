// Package shop has the pages that buyers see: the marketplace, the shops, the cart and the receipt.
package shop

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/analytics/traffic"
)

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
	traffic *traffic.Counter
}

// New takes the counter of views, impressions and clicks.
func New(site *web.Site, counter *traffic.Counter) *Handlers {
	return &Handlers{Site: site, traffic: counter}
}

// countsAsView is false for a crawler, a prefetch and a HEAD request.
func countsAsView(c echo.Context) bool {
	r := c.Request()
	return !traffic.IsCrawler(r.UserAgent()) && r.Header.Get("Sec-Purpose") == "" && !web.IsHead(r)
}

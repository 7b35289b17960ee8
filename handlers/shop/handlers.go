// Package shop has the pages that buyers see: the marketplace, the shops, the cart and the receipt.
package shop

import (
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/analytics/traffic"
	"stratos/internal/support/ratelimit"
)

// One IP address may place maxOrders in each orderPeriod, on each process.
const (
	maxOrders   = 30
	orderPeriod = 10 * time.Minute
)

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
	traffic      *traffic.Counter
	orderLimiter *ratelimit.Limiter[string]
}

// New takes the counter of views, impressions and clicks.
func New(site *web.Site, counter *traffic.Counter) *Handlers {
	return &Handlers{
		Site:         site,
		traffic:      counter,
		orderLimiter: ratelimit.New[string](maxOrders, orderPeriod),
	}
}

// countsAsView is false for a crawler, a prefetch and a HEAD request.
func countsAsView(c echo.Context) bool {
	r := c.Request()
	return !traffic.IsCrawler(r.UserAgent()) && r.Header.Get("Sec-Purpose") == "" && !web.IsHead(r)
}

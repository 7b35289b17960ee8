// Package seller has the pages under /seller, on which members run their shop.
package seller

import (
	"time"

	"github.com/google/uuid"

	"stratos/handlers/web"
	"stratos/internal/support/ratelimit"
)

// paymentsPerMinute is how many requests that call Stripe one shop may make.
const paymentsPerMinute = 60

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
	paymentLimiter *ratelimit.Limiter[uuid.UUID]
}

// New makes the handlers of a site.
func New(site *web.Site) *Handlers {
	return &Handlers{
		Site:           site,
		paymentLimiter: ratelimit.New[uuid.UUID](paymentsPerMinute, time.Minute),
	}
}

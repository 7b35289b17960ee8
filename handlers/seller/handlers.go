// Package seller has the pages under /seller, on which members run their shop.
package seller

import (
	"time"

	"stratos/handlers/web"
	"stratos/internal/support/ratelimit"
)

// invitationsPerHour is how many invitations one person may send.
const invitationsPerHour = 60

// Handlers has a method for each route.
type Handlers struct {
	*web.Site
	invitationLimiter *ratelimit.Limiter[string]
}

// New gives the handlers rate limits of their own.
func New(site *web.Site) *Handlers {
	return &Handlers{Site: site, invitationLimiter: ratelimit.New[string](invitationsPerHour, time.Hour)}
}

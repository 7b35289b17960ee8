package handlers

import (
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/apikey"
)

// rateLimit counts a request against its key's rate, and reports the rate in headers.
func (s *Server) rateLimit(c echo.Context, key access.Actor) error {
	result := s.keyLimiter.Take(key.KeyID, time.Now())
	header := c.Response().Header()
	header.Set("X-RateLimit-Limit", strconv.Itoa(result.Limit))
	header.Set("X-RateLimit-Remaining", strconv.Itoa(result.Remaining))
	header.Set("X-RateLimit-Reset", web.Seconds(result.Reset))
	if result.RetryAfter == 0 {
		return nil
	}
	message := fmt.Sprintf("This key may make %d requests a second. Wait as long as Retry-After says.", result.Limit)
	return web.RateLimited(result.RetryAfter, message)
}

// countAPICall charges a key's call to the monthly quota, and refunds it before an error is sent.
func (s *Server) countAPICall(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		ctx := c.Request().Context()
		key := guard.Of(ctx).Actor
		if key == nil || !key.IsKey() {
			return next(c)
		}
		refund, err := apikey.Charge(ctx, s.config.DB, *key)
		if err != nil {
			return err
		}
		c.Response().Before(func() {
			if c.Response().Status < http.StatusBadRequest {
				return
			}
			if err := refund(); err != nil {
				s.config.Log.WarnContext(ctx, "cannot refund a failed API call", "error", err)
			}
		})
		return next(c)
	}
}

package handlers

import (
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/support/fault"
	"stratos/internal/support/secret"
)

// identify takes an operator token under /api/admin, a key or the cookie under
// /api/seller, and the cookie everywhere else. A wrong key never falls back on the cookie.
func (s *Server) identify(c echo.Context) (guard.Caller, error) {
	r := c.Request()
	scheme, credential, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	bearer, isBearer := secret.Secret(strings.TrimSpace(credential)), strings.EqualFold(scheme, "Bearer")
	switch operators := strings.HasPrefix(r.URL.Path, "/api/admin/"); {
	case operators && !isBearer:
		return guard.Caller{}, fault.New(fault.Unauthenticated, "Send an operator token, as Authorization: Bearer TOKEN.")
	case operators:
		admin, err := operator.Identify(r.Context(), s.db, bearer)
		return guard.Caller{Admin: &admin}, err
	case isBearer && strings.HasPrefix(r.URL.Path, "/api/seller/"):
		key, err := apikey.Identify(r.Context(), s.db, bearer)
		if err != nil {
			return guard.Caller{}, err
		}
		return guard.Caller{Actor: &key}, s.pace(c, key)
	}
	return s.identifyByCookie(r)
}

// pace holds a key to its rate.
func (s *Server) pace(c echo.Context, key access.Actor) error {
	verdict, header := s.keyRates.Take(key.KeyID, time.Now()), c.Response().Header()
	header.Set("X-RateLimit-Limit", strconv.Itoa(verdict.Limit))
	header.Set("X-RateLimit-Remaining", strconv.Itoa(verdict.Remaining))
	header.Set("X-RateLimit-Reset", strconv.Itoa(int(math.Ceil(verdict.Reset.Seconds()))))
	if verdict.RetryAfter == 0 {
		return nil
	}
	refusal := fault.New(fault.RateLimited, "This key may make %d requests a second. Wait as long as Retry-After says.", verdict.Limit)
	refusal.RetryAfter = verdict.RetryAfter
	return refusal
}

// meter counts a key's call, and takes it back before any reply that refuses it.
func (s *Server) meter(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		ctx := c.Request().Context()
		key := guard.Of(ctx).Actor
		if key == nil || !key.IsKey() {
			return next(c)
		}
		refund, err := apikey.Charge(ctx, s.db, *key)
		if err != nil {
			return err
		}
		c.Response().Before(func() {
			if c.Response().Status < http.StatusBadRequest {
				return
			}
			if err := refund(); err != nil {
				s.config.Log.WarnContext(ctx, "a refused call stays counted", "error", err)
			}
		})
		return next(c)
	}
}

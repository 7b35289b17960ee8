package handlers

import (
	"log/slog"
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/support/logs"
	"stratos/static"
)

// chatter is logged at the debug level, unless it fails.
var chatter = []string{"/healthz", "/readyz", static.Prefix + "*"}

// observe logs and counts each request. It names the route and never the
// address that was asked for, whose path or query may hold a secret.
func (s *Server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		ctx, request := logs.Begin(c.Request().Context())
		c.SetRequest(c.Request().WithContext(ctx))
		c.Response().Header().Set(echo.HeaderXRequestID, request.ID)
		defer func() { // also for a reply that is broken off
			method, route, status, took := c.Request().Method, c.Path(), c.Response().Status, time.Since(start)
			if _, declared := s.Rules[method+" "+route]; !declared {
				method, route = "other", "none"
			}
			s.config.Metrics.Request(method, route, status, request.Refusal, took)
			level := slog.LevelInfo
			if status < http.StatusBadRequest && slices.Contains(chatter, route) {
				level = slog.LevelDebug
			}
			attrs := append(make([]slog.Attr, 0, 10), slog.String("method", method), slog.String("route", route), slog.Int("status", status),
				slog.Float64("ms", float64(took.Microseconds())/1000), slog.Int64("bytes", c.Response().Size), slog.String("client", clientIP(c).String()))
			if request.Refusal != "" {
				attrs = append(attrs, slog.String("refusal", string(request.Refusal)))
			}
			s.config.Log.LogAttrs(ctx, level, "request", withCaller(attrs, guard.Of(c.Request().Context()))...)
		}()
		if err := next(c); err != nil {
			c.Error(err)
		}
		return nil
	}
}

// withCaller adds ids, and no one's name or e-mail address.
func withCaller(attrs []slog.Attr, caller guard.Caller) []slog.Attr {
	if caller.Actor != nil {
		attrs = append(attrs, slog.String("seller", caller.Actor.SellerID.String()))
	}
	switch {
	case caller.Person != nil:
		return append(attrs, slog.String("user", caller.Person.UserID.String()))
	case caller.Actor != nil:
		return append(attrs, slog.String("key", caller.Actor.KeyID.String()))
	case caller.Admin != nil:
		return append(attrs, slog.String("operator", caller.Admin.Name))
	}
	return attrs
}

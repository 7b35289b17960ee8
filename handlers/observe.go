package handlers

import (
	"context"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/support/fault"
	"stratos/internal/support/logs"
	"stratos/static"
)

// quietRoutes are logged at the debug level, unless they fail.
var quietRoutes = []string{"/healthz", "/readyz", static.Prefix + "*"}

// observe logs and counts each request.
func (s *Server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		ctx, request := logs.Begin(c.Request().Context())
		c.SetRequest(c.Request().WithContext(ctx))
		c.Response().Header().Set(echo.HeaderXRequestID, request.ID)
		defer func() { // also for a response that is aborted
			s.recordRequest(ctx, c, request.Refusal, time.Since(start))
		}()
		if err := next(c); err != nil {
			c.Error(err)
		}
		return nil
	}
}

// recordRequest names the route and never the URL, whose path or query may contain a secret.
func (s *Server) recordRequest(ctx context.Context, c echo.Context, errorCode fault.Code, took time.Duration) {
	method := "other"
	route := "none"
	if _, declared := s.rule(c); declared {
		method = c.Request().Method
		route = c.Path()
	}
	status := c.Response().Status
	s.config.Metrics.Request(method, route, status, errorCode, took)

	level := slog.LevelInfo
	if status < http.StatusBadRequest && slices.Contains(quietRoutes, route) {
		level = slog.LevelDebug
	}
	attrs := []slog.Attr{
		slog.String("method", method),
		slog.String("route", route),
		slog.Int("status", status),
		slog.Float64("ms", float64(took.Microseconds())/1000),
		slog.Int64("bytes", c.Response().Size),
		slog.String("client", web.ClientIP(c).String()),
	}
	if errorCode != "" {
		attrs = append(attrs, slog.String("refusal", string(errorCode)))
	}
	attrs = appendCaller(attrs, web.Caller(c))
	s.config.Log.LogAttrs(ctx, level, "request", attrs...)
}

// appendCaller adds ids, and no one's name or e-mail address.
func appendCaller(attrs []slog.Attr, caller guard.Caller) []slog.Attr {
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

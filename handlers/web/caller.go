package web

import (
	"context"
	"net/netip"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/account"
)

// Caller is whoever the request comes from.
func Caller(c echo.Context) guard.Caller { return guard.Of(c.Request().Context()) }

// Person is whoever is signed in, or nil.
func Person(c echo.Context) *account.Identity { return Caller(c).Person }

// Member is for handlers behind a Member guard.
func Member(c echo.Context) (context.Context, access.Actor) {
	ctx := c.Request().Context()
	return ctx, guard.Actor(ctx)
}

// Admin is for handlers behind the Console guard.
func Admin(c echo.Context) (context.Context, access.Admin) {
	ctx := c.Request().Context()
	return ctx, guard.Admin(ctx)
}

// ClientIP is the zero address when it is unknown, so all such clients share one rate limit.
func ClientIP(c echo.Context) netip.Addr {
	addr, _ := netip.ParseAddr(c.RealIP())
	return addr
}

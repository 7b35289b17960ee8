package handlers

import (
	"context"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"unicode"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/fault"
	"stratos/internal/plan"
)

// member is for handlers behind a Member guard.
func member(c echo.Context) (context.Context, plan.Actor) {
	ctx := c.Request().Context()
	return ctx, guard.Actor(ctx)
}

// console is for handlers behind the Console guard.
func console(c echo.Context) (context.Context, plan.Admin) {
	ctx := c.Request().Context()
	return ctx, guard.Admin(ctx)
}

func inConsole(c echo.Context) bool { return strings.HasPrefix(c.Request().URL.Path+"/", "/admin/") }

// bind fills a struct from the address of a GET, or from a posted form.
func bind[T any](c echo.Context) (value T, err error) {
	err = c.Bind(&value)
	return value, unreadable(err)
}

// unreadable is for an error from parsing a request, which is the sender's fault.
func unreadable(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err == nil || tooLarge {
		return err
	}
	return errUnreadable
}

var errUnreadable = fault.New(fault.Invalid, "The form or the address could not be read. Go back, reload the page and try again.")

// parseID gives an id that nothing has for text that is no id.
func parseID(s string) uuid.UUID {
	id, err := uuid.Parse(s)
	if err != nil || id == uuid.Nil {
		return uuid.Max
	}
	return id
}

func clientIP(c echo.Context) netip.Addr {
	addr, _ := netip.ParseAddr(c.RealIP()) // those without one share a throttle
	return addr
}

// localPath is address if that is a path on this site, else fallback. Browsers
// read a backslash as a slash and drop tabs and line breaks, so those could
// smuggle in a host.
func localPath(address, fallback string) string {
	smuggles := func(r rune) bool { return r == '\\' || unicode.IsControl(r) }
	u, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") ||
		strings.ContainsFunc(address, smuggles) || strings.HasPrefix(u.Path, "//") || strings.ContainsFunc(u.Path, smuggles) {
		return fallback
	}
	return address
}

// back is where a form asked to return to.
func back(c echo.Context, fallback string) string { return localPath(c.FormValue("back"), fallback) }

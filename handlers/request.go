package handlers

import (
	"context"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/support/fault"
)

// member is for handlers behind a Member guard.
func member(c echo.Context) (context.Context, access.Actor) {
	ctx := c.Request().Context()
	return ctx, guard.Actor(ctx)
}

// asAdmin is for handlers behind the Console guard.
func asAdmin(c echo.Context) (context.Context, access.Admin) {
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

func client(c echo.Context) account.Client {
	r := c.Request()
	script := r.Header.Get("Sec-Fetch-Site") == "" && r.Header.Get("X-Forwarded-For") == ""
	return account.Client{Address: clientIP(c), Browser: r.UserAgent(), Script: script}
}

// posted reads a secret from the body alone, as addresses end up in histories and logs.
func posted(c echo.Context, name string) string { return c.Request().PostFormValue(name) }

// moment reads a time from the address. It is zero if there is none.
func moment(c echo.Context, name string) time.Time {
	t, _ := time.Parse(time.RFC3339Nano, c.QueryParam(name))
	return t
}

// count reads a whole number from a form, or nil for an empty field.
func count(c echo.Context, name string) (*int64, error) {
	typed := strings.ReplaceAll(strings.TrimSpace(c.FormValue(name)), ",", "")
	if typed == "" {
		return nil, nil
	}
	n, err := strconv.ParseInt(typed, 10, 32)
	if err != nil {
		return nil, fault.Field(name, "Enter a whole number, of at most 2,000,000,000.")
	}
	return &n, nil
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

package web

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/support/fault"
)

// Bind fills a struct from the query of a GET, or from a posted form.
func Bind[T any](c echo.Context) (T, error) {
	var value T
	if err := c.Bind(&value); err != nil {
		return value, parseError(err)
	}
	return value, nil
}

// BindQuery fills a struct from the query, whatever the method.
func BindQuery[T any](c echo.Context) (T, error) {
	var value T
	if err := new(echo.DefaultBinder).BindQueryParams(c, &value); err != nil {
		return value, parseError(err)
	}
	return value, nil
}

var errUnreadable = fault.New(fault.Invalid,
	"The form or the address could not be read. Go back, reload the page and try again.")

// parseError is what to tell the sender of a request that could not be parsed.
func parseError(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return err
	}
	return errUnreadable
}

// ParseID turns text that is no id into an id that nothing has.
func ParseID(s string) uuid.UUID {
	id, err := uuid.Parse(s)
	if err != nil || id == uuid.Nil {
		return uuid.Max
	}
	return id
}

// PathID is the route's :id parameter.
func PathID(c echo.Context) uuid.UUID { return ParseID(c.Param("id")) }

// QueryTime reads a time from the query. It is zero if there is none.
func QueryTime(c echo.Context, name string) time.Time {
	t, _ := time.Parse(time.RFC3339Nano, c.QueryParam(name))
	return t
}

// FormInt reads a whole number from a form, or nil for an empty field.
func FormInt(c echo.Context, name string) (*int64, error) {
	typed := strings.TrimSpace(c.FormValue(name))
	digits := strings.ReplaceAll(typed, ",", "")
	if digits == "" {
		return nil, nil
	}
	n, err := strconv.ParseInt(digits, 10, 32)
	if err != nil {
		return nil, fault.Field(name, "Enter a whole number, of at most 2,000,000,000.")
	}
	return &n, nil
}

// InConsole reports whether the request is for a path under /admin.
func InConsole(c echo.Context) bool { return isUnder(c.Request().URL.Path, "/admin") }

func isUnder(path, parent string) bool { return strings.HasPrefix(path+"/", parent+"/") }

// LocalPath is address if that is a path on this site, else fallback.
func LocalPath(address, fallback string) string {
	u, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(address, "/") || mayNameHost(address) || mayNameHost(u.Path) {
		return fallback
	}
	return address
}

// mayNameHost allows for browsers, which read a backslash as a slash and drop tabs and line breaks.
func mayNameHost(path string) bool {
	return strings.HasPrefix(path, "//") || strings.Contains(path, `\`) || strings.ContainsFunc(path, unicode.IsControl)
}

// BackPath is where a form asked to return to.
func BackPath(c echo.Context, fallback string) string {
	return LocalPath(c.FormValue("back"), fallback)
}

type headKey struct{}

// HeadAsGet copies a HEAD request as a GET, so that it finds the GET route.
func HeadAsGet(r *http.Request) *http.Request {
	r = r.WithContext(context.WithValue(r.Context(), headKey{}, true))
	r.Method = http.MethodGet
	return r
}

// IsHead reports whether the request came from HeadAsGet.
func IsHead(r *http.Request) bool { return r.Context().Value(headKey{}) != nil }

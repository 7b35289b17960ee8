package handlers

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/views/ui"
)

const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; font-src 'self'; connect-src 'self'; " +
	"img-src 'self' https: blob:; form-action 'self'; object-src 'none'; base-uri 'none'; frame-ancestors 'none'"

// stallLimit is how long a client may send or take nothing. A limit on the
// whole request would cut off large files on slow lines.
const stallLimit = time.Minute

func (s *Server) secure(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Permissions-Policy", "camera=(), microphone=(), geolocation=(), payment=()")
		header.Set("Cache-Control", "no-store")
		if s.cookies.Options.Secure {
			header.Set("Strict-Transport-Security", "max-age=31536000; includeSubDomains")
		}
		w := c.Response().Writer
		c.Response().Writer = impatientWriter{w, http.NewResponseController(w)}
		return next(c)
	}
}

func sameSite(protection *http.CrossOriginProtection) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if protection.Check(c.Request()) != nil {
				return fault.New(fault.Forbidden, "This request came from another site, so it was refused.")
			}
			return next(c)
		}
	}
}

// enforce applies the route's rule. Whatever has no rule is not found, so a
// handler that was added without a guard never runs.
func (s *Server) enforce(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		rule, declared := s.Rules[r.Method+" "+c.Path()]
		if rule.Guard != guard.Open {
			caller, err := s.identify(c)
			if err != nil {
				return err
			}
			r = r.WithContext(guard.With(r.Context(), caller))
			c.SetRequest(r)
		}
		if !declared {
			return unrouted(c)
		}
		if err := rule.Guard.Admit(guard.Of(r.Context())); err != nil {
			return err
		}
		if err := admitChange(c, rule.Guard); err != nil {
			return err
		}
		limit := cmp.Or(rule.MaxBody, guard.DefaultMaxBody)
		if r.ContentLength > limit {
			return &http.MaxBytesError{Limit: limit}
		}
		if r.Body != http.NoBody {
			body := &impatientReader{ReadCloser: r.Body, control: http.NewResponseController(c.Response())}
			r.Body = http.MaxBytesReader(c.Response(), body, limit)
		}
		return next(c)
	}
}

// admitChange keeps a change out of a shop that is only being viewed, and a form
// out of any shop but the one that it was drawn for.
func admitChange(c echo.Context, g guard.Guard) error {
	r := c.Request()
	caller := guard.Of(r.Context())
	if r.Method == http.MethodGet || g.Action() == (access.Action{}) || caller.Person == nil {
		return nil
	}
	if err := caller.Actor.CheckWrite(); err != nil {
		return err
	}
	switch shop := c.QueryParam(ui.ShopParameter); {
	case shop == caller.Actor.SellerID.String():
	case shop != "":
		return fault.New(fault.Conflict, "This form is for another shop, and you are now working in %s. Nothing was saved. Switch back in another tab, then reload this page to send it again.", caller.Actor.Name)
	case caller.Person.Shops > 1 && strings.HasPrefix(r.URL.Path, "/seller/"):
		return fault.New(fault.Conflict, "You work in several shops, and this form does not say which one it is for. Nothing was saved. Open its page again.")
	}
	return nil
}

// unrouted keeps from those who may not use the console what it has and has not.
func unrouted(c echo.Context) error {
	if inConsole(c) {
		if err := guard.Console.Admit(guard.Of(c.Request().Context())); err != nil {
			return err
		}
	}
	return errNoPage
}

func withStack(_ echo.Context, err error, stack []byte) error {
	return fmt.Errorf("panic: %w\n%s", err, stack)
}

type impatientReader struct {
	io.ReadCloser
	control *http.ResponseController
	ended   bool
}

func (r *impatientReader) Read(p []byte) (int, error) {
	if !r.ended { // a deadline after the body's end would cancel the request
		_ = r.control.SetReadDeadline(time.Now().Add(stallLimit))
	}
	n, err := r.ReadCloser.Read(p)
	if r.ended = err != nil; r.ended && err != io.EOF {
		return n, fault.New(fault.Invalid, "The request was cut off before all of it had arrived. Send it again.")
	}
	return n, err
}

type impatientWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w impatientWriter) Write(p []byte) (int, error) {
	_ = w.control.SetWriteDeadline(time.Now().Add(stallLimit))
	return w.ResponseWriter.Write(p)
}

func (w impatientWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

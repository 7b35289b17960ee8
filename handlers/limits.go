package handlers

import (
	"cmp"
	"io"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/support/fault"
	"stratos/internal/support/jsonlimit"
)

// stallTimeout is how long a client may send or receive nothing. A timeout for
// the whole request would cut off large files on slow connections.
const stallTimeout = time.Minute

// limitBody applies the route's limits, and stallTimeout, to the request's body.
func (s *Server) limitBody(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		rule, _ := s.rule(c)
		limit := cmp.Or(rule.MaxBody, guard.DefaultMaxBody)
		if r.ContentLength > limit {
			return &http.MaxBytesError{Limit: limit}
		}
		if r.Body != http.NoBody {
			body := &deadlineReader{ReadCloser: r.Body, control: http.NewResponseController(c.Response())}
			r.Body = http.MaxBytesReader(c.Response(), body, limit)
			if rule.MaxValues > 0 {
				r.Body = jsonlimit.Reader(r.Body, rule.MaxValues)
			}
		}
		return next(c)
	}
}

// writeTimeout applies stallTimeout to the response.
func writeTimeout(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		w := c.Response().Writer
		c.Response().Writer = deadlineWriter{ResponseWriter: w, control: http.NewResponseController(w)}
		return next(c)
	}
}

type deadlineReader struct {
	io.ReadCloser
	control *http.ResponseController
	ended   bool
}

func (r *deadlineReader) Read(p []byte) (int, error) {
	if !r.ended { // a deadline after the body's end would cancel the request
		_ = r.control.SetReadDeadline(time.Now().Add(stallTimeout))
	}
	n, err := r.ReadCloser.Read(p)
	r.ended = err != nil
	if err != nil && err != io.EOF {
		return n, fault.New(fault.Invalid, "The request was cut off before all of it had arrived. Send it again.")
	}
	return n, err
}

type deadlineWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w deadlineWriter) Write(p []byte) (int, error) {
	_ = w.control.SetWriteDeadline(time.Now().Add(stallTimeout))
	return w.ResponseWriter.Write(p)
}

func (w deadlineWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

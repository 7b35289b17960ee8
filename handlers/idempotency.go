package handlers

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/apikey/idempotency"
	"stratos/internal/support/fault"
)

// once answers a repeated POST to the seller API as it answered the first.
func (s *Server) once(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		key := r.Header.Get("Idempotency-Key")
		if key == "" || r.Method != http.MethodPost || !strings.HasPrefix(r.URL.Path, "/api/seller/") {
			return next(c)
		}
		// The work goes on if the caller hangs up, so that their retry finds an answer.
		ctx, actor := context.WithoutCancel(r.Context()), guard.Actor(r.Context())
		earlier, err := idempotency.Claim(ctx, actor, key)
		if err != nil {
			return err
		}
		r = r.WithContext(ctx)
		fingerprint := watchBody(r)
		if earlier != nil {
			return replay(c, *earlier, fingerprint())
		}
		c.SetRequest(r)
		reply := &copyingWriter{ResponseWriter: c.Response().Writer}
		c.Response().Writer = reply
		if err := next(c); err != nil {
			c.Error(err)
		}
		answer := idempotency.Response{Status: int32(c.Response().Status), Etag: c.Response().Header().Get("ETag")}
		if answer.Status/100 == 4 {
			return idempotency.Release(ctx, actor, key)
		}
		if answer.Fingerprint = fingerprint(); !s.Rules[r.Method+" "+c.Path()].Secret {
			answer.Body = reply.copy.Bytes()
		}
		return idempotency.Record(ctx, actor, key, answer)
	}
}

// watchBody returns a function that reads what is left of r, and sums all of it
// up. A multipart body counts by its length, as its boundary changes with each try.
func watchBody(r *http.Request) (fingerprint func() []byte) {
	sum := sha256.New()
	fmt.Fprintln(sum, r.URL.RequestURI())
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		fmt.Fprintln(sum, r.ContentLength)
	} else {
		r.Body = io.NopCloser(io.TeeReader(r.Body, sum))
	}
	return func() []byte {
		_, _ = io.Copy(io.Discard, r.Body) // a body that is cut off is another request
		return sum.Sum(nil)
	}
}

func replay(c echo.Context, earlier idempotency.Response, fingerprint []byte) error {
	switch {
	case !bytes.Equal(earlier.Fingerprint, fingerprint):
		return fault.New(fault.Conflict, "This Idempotency-Key was used for a different request. Use a new key for each.")
	case len(earlier.Body) == 0:
		return fault.New(fault.Conflict, "This request has been carried out. Its answer held a secret, which cannot be shown again.")
	}
	if earlier.Etag != "" {
		c.Response().Header().Set("ETag", earlier.Etag)
	}
	c.Response().Header().Set("Idempotent-Replayed", "true")
	return c.JSONBlob(int(earlier.Status), earlier.Body)
}

type copyingWriter struct {
	http.ResponseWriter
	copy bytes.Buffer
}

func (w *copyingWriter) Write(p []byte) (int, error) {
	w.copy.Write(p)
	_, _ = w.ResponseWriter.Write(p) // the copy must be whole even if the caller has gone
	return len(p), nil
}

func (w *copyingWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

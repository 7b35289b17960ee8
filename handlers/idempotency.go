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

// idempotency answers a repeated POST to the seller API as it answered the first.
func (s *Server) idempotency(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r := c.Request()
		key := r.Header.Get("Idempotency-Key")
		if key == "" || r.Method != http.MethodPost || !strings.HasPrefix(r.URL.Path, "/api/seller/") {
			return next(c)
		}
		// The work goes on if the caller disconnects, so that their retry finds an answer.
		ctx := context.WithoutCancel(r.Context())
		actor := guard.Actor(ctx)
		earlier, err := idempotency.Claim(ctx, actor, key)
		if err != nil {
			return err
		}
		r = r.WithContext(ctx)
		fingerprint := hashRequest(r)
		if earlier != nil {
			return replay(c, *earlier, fingerprint())
		}

		c.SetRequest(r)
		recorder := &recordingWriter{ResponseWriter: c.Response().Writer}
		c.Response().Writer = recorder
		if err := next(c); err != nil {
			c.Error(err)
		}
		status := c.Response().Status
		if status >= http.StatusBadRequest && status < http.StatusInternalServerError {
			return idempotency.Release(ctx, actor, key)
		}

		response := idempotency.Response{
			Status:      int32(status),
			Etag:        c.Response().Header().Get("ETag"),
			Fingerprint: fingerprint(),
		}
		if rule, _ := s.rule(c); !rule.Secret {
			response.Body = recorder.body.Bytes()
		}
		return idempotency.Record(ctx, actor, key, response)
	}
}

// hashRequest returns a function that reads what is left of r, and gives a hash of all
// of it. A multipart body counts by its length, as its boundary changes with each try.
func hashRequest(r *http.Request) (fingerprint func() []byte) {
	hash := sha256.New()
	fmt.Fprintln(hash, r.URL.RequestURI())
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		fmt.Fprintln(hash, r.ContentLength)
	} else {
		r.Body = io.NopCloser(io.TeeReader(r.Body, hash))
	}
	return func() []byte {
		_, _ = io.Copy(io.Discard, r.Body) // a body that is cut off is another request
		return hash.Sum(nil)
	}
}

func replay(c echo.Context, earlier idempotency.Response, fingerprint []byte) error {
	if !bytes.Equal(earlier.Fingerprint, fingerprint) {
		return fault.New(fault.Conflict,
			"This Idempotency-Key was used for a different request. Use a new key for each.")
	}
	if len(earlier.Body) == 0 {
		return fault.New(fault.Conflict,
			"This request has been carried out. Its answer contained a secret, which cannot be shown again.")
	}
	if earlier.Etag != "" {
		c.Response().Header().Set("ETag", earlier.Etag)
	}
	c.Response().Header().Set("Idempotent-Replayed", "true")
	return c.JSONBlob(int(earlier.Status), earlier.Body)
}

type recordingWriter struct {
	http.ResponseWriter
	body bytes.Buffer
}

func (w *recordingWriter) Write(p []byte) (int, error) {
	w.body.Write(p)
	_, _ = w.ResponseWriter.Write(p) // the recording must be whole even if the caller has gone
	return len(p), nil
}

func (w *recordingWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

package handlers

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/apikey/idempotency"
	"stratos/internal/support/fault"
)

// errNotDone rolls back a request that has written its own error.
var errNotDone = errors.New("the request was refused, or failed")

// idempotency answers a repeated POST to the API as it answered the first.
func (s *Server) idempotency(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		key, given := idempotencyKey(c)
		if !given {
			return next(c)
		}
		// The work goes on if the caller disconnects, so that their retry finds an answer.
		ctx := context.WithoutCancel(c.Request().Context())
		c.SetRequest(c.Request().WithContext(ctx))
		fingerprint := hashRequest(c.Request())
		rule, _ := s.rule(c)

		var reply heldReply
		work := func(ctx context.Context) (idempotency.Response, error) {
			if err := reply.capture(ctx, c, next); err != nil {
				return idempotency.Response{}, err
			}
			if reply.status >= http.StatusBadRequest {
				return idempotency.Response{}, errNotDone
			}
			response := idempotency.Response{Status: int32(reply.status), Etag: reply.header.Get("ETag")}
			if !rule.Secret {
				response.Body = reply.body.Bytes()
			}
			return response, nil
		}
		earlier, err := idempotency.Once(ctx, s.config.DB, key, fingerprint, work)
		switch {
		case earlier != nil:
			return replay(c, rule, *earlier, fingerprint())
		case err != nil && !errors.Is(err, errNotDone):
			return err
		}
		return reply.send(c)
	}
}

// idempotencyKey is that of a POST to the API.
func idempotencyKey(c echo.Context) (key idempotency.Key, given bool) {
	r := c.Request()
	text := r.Header.Get("Idempotency-Key")
	switch {
	case text == "" || r.Method != http.MethodPost:
		return nil, false
	case strings.HasPrefix(r.URL.Path, "/api/seller/"):
		return idempotency.SellerKey(guard.Actor(r.Context()), text), true
	case strings.HasPrefix(r.URL.Path, "/api/admin/"):
		return idempotency.OperatorKey(guard.Admin(r.Context()), text), true
	}
	return nil, false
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

func replay(c echo.Context, rule guard.Rule, earlier idempotency.Response, fingerprint []byte) error {
	if !bytes.Equal(earlier.Fingerprint, fingerprint) {
		return fault.New(fault.Conflict,
			"This Idempotency-Key was used for a different request. Use a new key for each.")
	}
	if len(earlier.Body) == 0 {
		return fault.New(fault.Conflict,
			"This request has been carried out. Its answer contained a secret, which cannot be shown again.")
	}
	// The first request may have come from someone who can read more. Earlier releases stored errors too.
	if rule.Redact != nil && earlier.Status < http.StatusBadRequest {
		var err error
		if earlier.Body, err = rule.Redact(guard.Actor(c.Request().Context()), earlier.Body); err != nil {
			return err
		}
	}
	if earlier.Etag != "" {
		c.Response().Header().Set("ETag", earlier.Etag)
	}
	c.Response().Header().Set("Idempotent-Replayed", "true")
	return c.JSONBlob(int(earlier.Status), earlier.Body)
}

// heldReply keeps a response from the client until its transaction has committed.
type heldReply struct {
	status int
	header http.Header
	body   bytes.Buffer
}

func (h *heldReply) Header() http.Header         { return h.header }
func (h *heldReply) WriteHeader(status int)      { h.status = status }
func (h *heldReply) Write(p []byte) (int, error) { return h.body.Write(p) }

// capture runs the handler with ctx, and keeps what it answers.
func (h *heldReply) capture(ctx context.Context, c echo.Context, handle echo.HandlerFunc) error {
	defer c.SetRequest(c.Request())
	defer c.SetResponse(c.Response())
	h.header = http.Header{}
	c.SetRequest(c.Request().WithContext(ctx))
	c.SetResponse(echo.NewResponse(h, c.Echo()))
	return handle(c)
}

func (h *heldReply) send(c echo.Context) error {
	maps.Copy(c.Response().Header(), h.header)
	c.Response().WriteHeader(h.status)
	_, err := h.body.WriteTo(c.Response())
	return err
}

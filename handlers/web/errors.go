package web

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"strconv"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/bulk"
	"stratos/internal/support/fault"
	"stratos/internal/support/logs"
)

// ErrNotFound is for a URL that leads to nothing.
var ErrNotFound = fault.New(fault.NotFound, "There is nothing at this address.")

var statuses = map[fault.Code]int{
	fault.Unauthenticated: http.StatusUnauthorized,
	fault.TierRequired:    http.StatusForbidden,
	fault.QuotaExceeded:   http.StatusForbidden,
	fault.Forbidden:       http.StatusForbidden,
	fault.Suspended:       http.StatusForbidden,
	fault.NotFound:        http.StatusNotFound,
	fault.Conflict:        http.StatusConflict,
	fault.TooLarge:        http.StatusRequestEntityTooLarge,
	fault.Invalid:         http.StatusUnprocessableEntity,
	fault.RateLimited:     http.StatusTooManyRequests,
	fault.Unavailable:     http.StatusServiceUnavailable,
	fault.Internal:        http.StatusInternalServerError,
}

// Status is an error's HTTP status, for pages and JSON alike. It also sets the headers that go with it.
func Status(err *fault.Error, header http.Header) int {
	if err.RetryAfter > 0 {
		header.Set("Retry-After", Seconds(err.RetryAfter))
	}
	return statuses[err.Code]
}

// Seconds writes a wait for a header, rounded up to whole seconds.
func Seconds(wait time.Duration) string { return strconv.Itoa(int(math.Ceil(wait.Seconds()))) }

// Explain is what people may be told of err. Whatever is kept from them is logged.
func Explain(ctx context.Context, log *slog.Logger, err error) *fault.Error {
	public := publicError(ctx, log, err)
	logs.Of(ctx).Refusal = public.Code
	return public
}

func publicError(ctx context.Context, log *slog.Logger, err error) *fault.Error {
	if public := fault.As(access.Explain(err)); public != nil {
		return public
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return TooLarge(tooLarge.Limit)
	}
	if ctx.Err() != nil { // the client has gone
		return fault.New(fault.Unavailable, "The request was cancelled.")
	}
	log.ErrorContext(ctx, "request failed", "error", err)
	if db.Down(err) {
		return &fault.Error{
			Code:       fault.Unavailable,
			Message:    "Stratos cannot reach its database just now. Try again in a moment.",
			RetryAfter: 5 * time.Second,
		}
	}
	return fault.New(fault.Internal, "Something went wrong on our side. "+
		"Try again, and tell the marketplace if it keeps happening: this was request %s.", logs.Of(ctx).ID)
}

// TooLarge is the error for a body of more than limit bytes.
func TooLarge(limit int64) *fault.Error {
	if limit == MaxUpload {
		return bulk.ErrTooLarge
	}
	return fault.New(fault.TooLarge, "The request is too large: the limit here is %d MB.", max(1, limit>>20))
}

// RateLimited is the error for a request that may be tried again after the wait.
func RateLimited(wait time.Duration, message string) error {
	return &fault.Error{Code: fault.RateLimited, Message: message, RetryAfter: wait}
}

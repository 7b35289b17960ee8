package api

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"stratos/db"
	"stratos/internal/bulk"
	"stratos/internal/support/fault"
	"stratos/internal/support/logs"
	"stratos/internal/support/text"
)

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

// Status is a refusal's HTTP status. It also sets the headers that go with it.
func Status(refusal *fault.Error, header http.Header) int {
	if refusal.RetryAfter > 0 {
		header.Set("Retry-After", strconv.Itoa(int(math.Ceil(refusal.RetryAfter.Seconds()))))
	}
	return statuses[refusal.Code]
}

// Explain is what people may be told of err. Whatever is kept from them is logged.
func Explain(ctx context.Context, log *slog.Logger, err error) (told *fault.Error) {
	request := logs.Of(ctx)
	defer func() { request.Refusal = told.Code }()
	if refusal := fault.As(err); refusal != nil {
		return refusal
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return errTooLarge(tooLarge.Limit)
	}
	if ctx.Err() != nil { // nobody is listening
		return fault.New(fault.Unavailable, "The request was cancelled.")
	}
	log.ErrorContext(ctx, "request failed", "error", err)
	if db.Down(err) {
		return &fault.Error{Code: fault.Unavailable, Message: "Stratos cannot reach its database just now. Try again in a moment.", RetryAfter: 5 * time.Second}
	}
	return fault.New(fault.Internal, "Something went wrong on our side. Try again, and tell the marketplace if it keeps happening: this was request %s.", request.ID)
}

func errTooLarge(limit int64) *fault.Error {
	if limit == MaxUpload {
		return bulk.ErrTooLarge
	}
	return fault.New(fault.TooLarge, "The request is too large: the limit here is %d MB.", max(1, limit>>20))
}

// Error is the body of every JSON error.
type Error struct {
	Message string     `json:"error" doc:"A sentence for people."`
	Code    fault.Code `json:"code" enum:"unauthenticated,tier_required,quota_exceeded,forbidden,not_found,conflict,too_large,invalid,rate_limited,unavailable,internal"`

	Feature      string `json:"feature,omitempty" doc:"With tier_required."`
	Tier         string `json:"tier,omitempty" doc:"With tier_required: the seller's tier."`
	RequiredTier string `json:"required_tier,omitempty" doc:"With tier_required: the cheapest tier that has the feature."`

	Quota string `json:"quota,omitempty" doc:"With quota_exceeded."`
	Used  *int64 `json:"used,omitempty" doc:"With quota_exceeded."`
	Limit *int64 `json:"limit,omitempty" doc:"With quota_exceeded."`

	Fields fault.Fields `json:"fields,omitzero" doc:"With invalid: what to change, by the path of the field."`

	status  int
	headers http.Header
}

// NewError is the JSON form of a refusal.
func NewError(refusal *fault.Error) *Error {
	e := &Error{Message: refusal.Message, Code: refusal.Code, Fields: refusal.Fields, headers: http.Header{}}
	e.status = Status(refusal, e.headers)
	if e.Code == fault.Suspended {
		e.Code = fault.Forbidden
	}
	if e.Code == fault.Invalid && e.Fields == nil {
		e.Fields = fault.Fields{}
	}
	if t := refusal.Tier; t != nil {
		e.Feature, e.Tier, e.RequiredTier = t.Feature, t.Has, t.Required
	}
	if q := refusal.Quota; q != nil {
		e.Quota, e.Used, e.Limit = q.Key, &q.Used, &q.Limit
	}
	return e
}

func (e *Error) Error() string { return e.Message }

// GetStatus is for Huma.
func (e *Error) GetStatus() int { return e.status }

// GetHeaders is for Huma.
func (e *Error) GetHeaders() http.Header { return e.headers }

// requestError words what Huma finds wrong with a request before its handler runs.
func requestError(_ int, message string, causes ...error) huma.StatusError {
	problems := fault.Fields{}
	for _, cause := range causes {
		if tooLarge, ok := errors.AsType[*http.MaxBytesError](cause); ok {
			return NewError(errTooLarge(tooLarge.Limit))
		}
		if detail, ok := errors.AsType[*huma.ErrorDetail](cause); ok {
			_, field, _ := strings.Cut(detail.Location, ".")
			problems.Add(cmp.Or(field, "body"), text.Sentence(text.Cut(detail.Message, 300)))
		}
	}
	if len(problems) == 0 {
		problems.Add("body", text.Sentence(message))
	}
	return NewError(fault.As(problems.Err()))
}

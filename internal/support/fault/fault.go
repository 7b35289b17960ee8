// Package fault is the one error type that people get to see. Any other error
// is logged, and shown only as "something went wrong".
package fault

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Code is the kind of refusal. Each has its own screen.
type Code string

// The JSON routes report Suspended as Forbidden.
const (
	Unauthenticated Code = "unauthenticated"
	TierRequired    Code = "tier_required"
	QuotaExceeded   Code = "quota_exceeded"
	Forbidden       Code = "forbidden"
	Suspended       Code = "suspended"
	NotFound        Code = "not_found"
	Conflict        Code = "conflict"
	TooLarge        Code = "too_large"
	Invalid         Code = "invalid"
	RateLimited     Code = "rate_limited"
	Unavailable     Code = "unavailable"
	Internal        Code = "internal"
)

// Error is a refusal whose message is safe to show.
type Error struct {
	Code    Code
	Message string

	Fields     Fields        // with Invalid, and a Conflict over one field
	Tier       *Tier         // with TierRequired
	Quota      *Quota        // with QuotaExceeded
	RetryAfter time.Duration // with RateLimited and Unavailable
}

// Tier describes a feature that the seller's tier lacks.
type Tier struct{ Feature, Has, Required string }

// Quota describes a write that did not fit.
type Quota struct {
	Key                 string
	Used, Limit, Wanted int64
}

func (e *Error) Error() string { return e.Message }

// Reason is the message for a place that has only one field, or shows none.
func (e *Error) Reason() string {
	if len(e.Fields) == 1 {
		return slices.Collect(maps.Values(e.Fields))[0]
	}
	return e.Message
}

// New makes an error whose message is one or more whole sentences.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: shorten(fmt.Sprintf(format, args...))}
}

// shorten takes the middle out of a message that quotes something very long.
func shorten(message string) string {
	const kept = 300 // at each end
	if len(message) <= 2*kept {
		return message
	}
	return strings.ToValidUTF8(message[:kept]+"…"+message[len(message)-kept:], "")
}

// As finds the Error in err, or returns nil.
func As(err error) *Error {
	e, _ := errors.AsType[*Error](err)
	return e
}

// Is reports whether err is an Error with one of the codes.
func Is(err error, codes ...Code) bool {
	e := As(err)
	return e != nil && slices.Contains(codes, e.Code)
}

// Fields says, for each field of a form or request, what to change.
type Fields map[string]string

// Add keeps the first message that a field gets.
func (f Fields) Add(field, message string) {
	if f[field] == "" {
		f[field] = shorten(message)
	}
}

// Err is nil while no field has a message.
func (f Fields) Err() error {
	if len(f) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(f)))
	return &Error{Code: Invalid, Message: first + ": " + f[first], Fields: f}
}

// Field is an Invalid error about one field.
func Field(field, format string, args ...any) error {
	return Fields{field: shorten(fmt.Sprintf(format, args...))}.Err()
}

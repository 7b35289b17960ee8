package stripe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/fault"
)

// ErrUnavailable is what people are told of any failed call. The call may have taken effect all the same.
var ErrUnavailable = &fault.Error{
	Code:       fault.Unavailable,
	Message:    "Payment is unavailable just now. Try again in a few minutes; nothing will be charged twice.",
	RetryAfter: time.Minute,
}

// Error is a call that failed. Its text is for the operator, and it unwraps to ErrUnavailable.
type Error struct {
	Doing  string
	Reason string
	Status int    // 0 when no answer came
	Code   string // Stripe's, such as resource_missing
	Param  string
}

func (e *Error) Error() string { return "Stripe, " + e.Doing + ": " + e.Reason }
func (e *Error) Unwrap() error { return ErrUnavailable }

// failure is nil if err is.
func failure(doing string, err error) error {
	if err == nil {
		return nil
	}
	if answer, ok := errors.AsType[*sdk.Error](err); ok {
		return &Error{
			Doing:  doing,
			Reason: fmt.Sprintf("%s (%d)", answer.Msg, answer.HTTPStatusCode),
			Status: answer.HTTPStatusCode,
			Code:   string(answer.Code),
			Param:  answer.Param,
		}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &Error{Doing: doing, Reason: "no answer in time"}
	}
	return &Error{Doing: doing, Reason: err.Error()}
}

// Refused reports that Stripe understood a call and said no, so that sending it again will not help.
func Refused(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && (e.Status == http.StatusBadRequest || e.Status == http.StatusNotFound)
}

// Missing reports that a call named something that Stripe does not have, or has deleted.
func Missing(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Code == string(sdk.ErrorCodeResourceMissing)
}

package api

import (
	"cmp"
	"errors"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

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

// NewError is the JSON form of an error.
func NewError(problem *fault.Error) *Error {
	e := &Error{Message: problem.Message, Code: problem.Code, Fields: problem.Fields, headers: http.Header{}}
	e.status = web.Status(problem, e.headers)
	if e.Code == fault.Suspended {
		e.Code = fault.Forbidden
	}
	if e.Code == fault.Invalid && e.Fields == nil {
		e.Fields = fault.Fields{}
	}
	if t := problem.Tier; t != nil {
		e.Feature = t.Feature
		e.Tier = t.Has
		e.RequiredTier = t.Required
	}
	if q := problem.Quota; q != nil {
		e.Quota = q.Key
		e.Used = &q.Used
		e.Limit = &q.Limit
	}
	return e
}

func (e *Error) Error() string { return e.Message }

// GetStatus is for Huma.
func (e *Error) GetStatus() int { return e.status }

// GetHeaders is for Huma.
func (e *Error) GetHeaders() http.Header { return e.headers }

// maxProblems is how many of a request's faults its error lists.
const maxProblems = 1000

// requestError describes what Huma finds wrong with a request before its handler runs.
func requestError(_ int, message string, causes ...error) huma.StatusError {
	problems := fault.Fields{}
	for _, cause := range causes[:min(len(causes), maxProblems)] {
		if refusal := fault.As(cause); refusal != nil { // from reading the body
			return NewError(refusal)
		}
		if tooLarge, ok := errors.AsType[*http.MaxBytesError](cause); ok {
			return NewError(web.TooLarge(tooLarge.Limit))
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

// WriteError answers with an error that arose outside an operation, such as a guard's.
func WriteError(c echo.Context, err *fault.Error) error {
	header := c.Response().Header()
	if err.Code == fault.Unauthenticated {
		header.Set("WWW-Authenticate", "Bearer")
	}
	return c.JSON(web.Status(err, header), NewError(err))
}

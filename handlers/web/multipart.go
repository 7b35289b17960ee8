package web

import (
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// FormLimits bounds a form that may have files. The standard parser would stop at
// 1,000 fields, which is a product with 100 variants.
type FormLimits struct {
	Text   int64 // bytes in the names and values of its fields
	Fields int
	Files  int
}

// ReadForm reads a form that may have files. It calls onFile for each as it arrives, with the values so far.
func ReadForm(c echo.Context, limits FormLimits, onFile func(*multipart.Part, url.Values) error) (url.Values, error) {
	parts, err := c.Request().MultipartReader()
	if err != nil {
		return readPlainForm(c, limits)
	}
	values := url.Values{}
	left := limits
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped io.EOF is a form that was cut off
			return values, nil
		}
		if err != nil {
			return nil, parseError(err)
		}
		left.Text -= int64(len(part.FormName()))
		if part.FileName() != "" {
			left.Files--
		} else {
			left.Fields--
		}
		if err := limits.check(left); err != nil {
			return nil, err
		}
		if part.FileName() != "" {
			if err := onFile(part, values); err != nil {
				return nil, err
			}
			continue
		}
		value, err := io.ReadAll(io.LimitReader(part, left.Text+1))
		if err != nil {
			return nil, parseError(err)
		}
		left.Text -= int64(len(value))
		if err := limits.check(left); err != nil {
			return nil, err
		}
		values.Add(strings.Clone(part.FormName()), string(value)) // the name alone, without its whole header
	}
}

// check is told what is left of each limit.
func (l FormLimits) check(left FormLimits) error {
	switch {
	case left.Text < 0:
		return TooLarge(l.Text)
	case left.Fields < 0:
		return fault.New(fault.TooLarge, "This form can have up to %s.", text.Count(l.Fields, "field"))
	case left.Files < 0:
		return fault.New(fault.TooLarge, "This form can have up to %s.", text.Count(l.Files, "file"))
	}
	return nil
}

// readPlainForm gives a form without files none of the room that the route has for them.
func readPlainForm(c echo.Context, limits FormLimits) (url.Values, error) {
	r := c.Request()
	if r.ContentLength > limits.Text {
		return nil, TooLarge(limits.Text)
	}
	r.Body = http.MaxBytesReader(c.Response(), r.Body, limits.Text)
	values, err := c.FormParams()
	if err != nil {
		return nil, parseError(err)
	}
	left := limits
	for _, repeated := range values {
		left.Fields -= len(repeated)
	}
	return values, limits.check(left)
}

package web

import (
	"io"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"stratos/internal/catalog/product"
)

// Limits on the text fields of a form. The standard parser would stop at
// 1,000 fields, which is a product with 100 variants.
const (
	maxFormText   = 16 << 20
	maxFormFields = 16 * product.MaxVariants
)

// ReadForm reads a form that may have files. It calls onFile for each as it arrives, with the values so far.
func ReadForm(c echo.Context, onFile func(*multipart.Part, url.Values) error) (url.Values, error) {
	parts, err := c.Request().MultipartReader()
	if err != nil { // a plain form
		values, err := c.FormParams()
		if err != nil {
			return nil, parseError(err)
		}
		return values, nil
	}
	values := url.Values{}
	bytesLeft := int64(maxFormText)
	for range maxFormFields {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped io.EOF is a form that was cut off
			return values, nil
		}
		if err != nil {
			return nil, parseError(err)
		}
		if part.FileName() != "" {
			if err := onFile(part, values); err != nil {
				return nil, err
			}
			continue
		}
		value, err := io.ReadAll(http.MaxBytesReader(nil, part, bytesLeft))
		if err != nil {
			return nil, parseError(err)
		}
		values.Add(part.FormName(), string(value))
		bytesLeft -= int64(len(value))
	}
	return nil, errUnreadable
}

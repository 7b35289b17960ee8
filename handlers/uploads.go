package handlers

import (
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/access"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Limits on what is not files in a form. The standard parser would stop at
// 1,000 fields, which is a product with 100 variants.
const (
	maxFormText   = 16 << 20
	maxFormFields = 16 * product.MaxVariants
)

// readForm hands each file to take as it arrives, with the values so far.
func readForm(c echo.Context, take func(*multipart.Part, url.Values) error) (url.Values, error) {
	parts, err := c.Request().MultipartReader()
	if err != nil {
		values, err := c.FormParams()
		return values, unreadable(err)
	}
	values, room := url.Values{}, int64(maxFormText)
	for range maxFormFields {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped io.EOF is a form that was cut off
			return values, nil
		case err != nil:
			return nil, unreadable(err)
		case part.FileName() != "":
			err = take(part, values)
		default:
			var value []byte
			value, err = io.ReadAll(http.MaxBytesReader(nil, part, room))
			values.Add(part.FormName(), string(value))
			room, err = room-int64(len(value)), unreadable(err)
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, errUnreadable
}

// storePicture stores an upload at once, so that a form that is refused can
// keep it. For a file that is no picture, it adds to the field's problem instead.
func storePicture(c echo.Context, action access.Action, file *multipart.Part, field string, problems fault.Fields) (address string, err error) {
	ctx, actor := member(c)
	address, err = picture.Add(ctx, actor, action, file)
	if fault.Is(err, fault.Invalid) {
		problems[field] += fmt.Sprintf("%s was not added. %s ", text.Cut(text.Line(file.FileName()), 80), err)
		return "", nil
	}
	return address, err
}

// showPicture gives anyone what the storefront shows, and a member all of their shop's.
func (s *Server) showPicture(c echo.Context) error {
	ctx, id, small := c.Request().Context(), parseID(c.Param("id")), c.QueryParam("size") == "small"
	p, err, caching := picture.Picture{}, error(picture.ErrNotFound), "private, max-age=31536000, immutable"
	if actor := guard.Of(ctx).Actor; actor != nil {
		p, err = picture.Get(ctx, *actor, id, small)
	}
	if fault.As(err) != nil {
		p, err = picture.Public(ctx, s.db, id, small)
		caching = "max-age=300" // it may be taken off sale
	}
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", caching)
	return c.Blob(http.StatusOK, p.ContentType, p.Data)
}

package handlers

import (
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/catalog"
	"stratos/internal/fault"
	"stratos/internal/picture"
	"stratos/internal/plan"
	"stratos/internal/product"
	"stratos/internal/productform"
	"stratos/internal/text"
	"stratos/views/seller"
	"stratos/views/ui"
)

// Limits on the product form: all of it, and what is not pictures.
const (
	maxProductForm   = 200 << 20
	maxProductText   = 16 << 20
	maxProductFields = 16 * product.MaxVariants
)

func (s *Server) newProduct(c echo.Context) error {
	meters, err := plan.Usage(member(c))
	if err != nil {
		return err
	}
	if err := meters[plan.Products].Room(1); err != nil {
		return err
	}
	return s.showEditor(c, seller.Editor{Form: productform.Blank()}, nil)
}

func (s *Server) editProduct(c echo.Context) error {
	ctx, actor := member(c)
	p, err := catalog.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil {
		return err
	}
	return s.showEditor(c, seller.Editor{ID: p.ID, Form: productform.Of(p, p, actor.Currency)}, nil)
}

// submitProduct saves the form, unless the button that was pressed only edits it.
func (s *Server) submitProduct(c echo.Context) error {
	ctx, actor := member(c)
	problems := fault.Fields{}
	values, err := readProductForm(c, problems)
	if err != nil {
		return err
	}
	editor := seller.Editor{Form: productform.Parse(values), Unsaved: true}
	if c.Param("id") != "" {
		editor.ID = parseID(c.Param("id"))
	}
	if editor.Form.Edit(values.Get("edit"), problems); values.Has("edit") || len(problems) > 0 {
		return s.showEditor(c, editor, problems.Err())
	}
	var saved product.Product
	saved, editor.Overtaken, err = editor.Form.Save(ctx, actor, editor.ID)
	if errors.Is(err, catalog.ErrNotFound) && editor.Form.Base.ID == editor.ID {
		editor.ID, err = uuid.Nil, fault.New(fault.Conflict, "This product was deleted while you were editing it. Save again to add it as a new one.")
	}
	if err != nil {
		return s.showEditor(c, editor, err)
	}
	return s.flash(c, productsPath+"/"+saved.ID.String(), ui.Good, "Product saved.")
}

func (s *Server) showEditor(c echo.Context, editor seller.Editor, refusal error) (err error) {
	ctx, actor := member(c)
	editor.Currency = actor.Currency
	if editor.Categories, err = catalog.Categories(ctx, actor); err != nil {
		return err
	}
	if refusal != nil {
		return s.refuse(c, refusal, seller.Product(editor))
	}
	return s.render(c, seller.Product(editor))
}

// readProductForm stores the form's pictures as they arrive, and gives their
// addresses as further values of "image", so that a refused form keeps them.
// The standard parser would also stop at 1,000 fields, which is 100 variants.
func readProductForm(c echo.Context, problems fault.Fields) (url.Values, error) {
	parts, err := c.Request().MultipartReader()
	if err != nil {
		values, err := c.FormParams()
		return values, unreadable(err)
	}
	values, room := url.Values{}, int64(maxProductText)
	for range maxProductFields {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped io.EOF is a form that was cut off
			return values, nil
		case err != nil:
			return nil, unreadable(err)
		case part.FileName() != "":
			err = addPicture(c, part, values, problems)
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

func addPicture(c echo.Context, part *multipart.Part, values url.Values, problems fault.Fields) error {
	ctx, actor := member(c)
	if len(values["image"]) >= product.MaxImages {
		problems.Add("images", fmt.Sprintf("A product can have %d pictures. The rest were not added.", product.MaxImages))
		return nil
	}
	address, err := picture.Add(ctx, actor, part)
	if fault.Is(err, fault.Invalid) {
		problems["images"] += fmt.Sprintf("%s was not added. %s ", text.Cut(text.Line(part.FileName()), 80), err)
		return nil
	}
	values.Add("image", address)
	return err
}

func showPicture(c echo.Context) error {
	ctx, actor := member(c)
	p, err := picture.Get(ctx, actor, parseID(c.Param("id")), c.QueryParam("size") == "small")
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", "private, max-age=31536000, immutable")
	return c.Blob(http.StatusOK, p.ContentType, p.Data)
}

package handlers

import (
	"errors"
	"fmt"
	"mime/multipart"
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/form"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/views/seller"
	"stratos/views/ui"
)

const maxProductForm = 10 * picture.MaxBytes

func (s *Server) newProduct(c echo.Context) error {
	if err := hasRoom(c, access.Products); err != nil {
		return err
	}
	return s.showEditor(c, seller.Editor{Form: form.Blank()}, nil)
}

func (s *Server) editProduct(c echo.Context) error {
	ctx, actor := member(c)
	p, err := catalog.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil {
		return err
	}
	return s.showEditor(c, seller.Editor{ID: p.ID, Form: form.Of(p, p, actor.Currency)}, nil)
}

// submitProduct saves the form, unless the button that was pressed only edits it.
func (s *Server) submitProduct(c echo.Context) error {
	ctx, actor := member(c)
	problems := fault.Fields{}
	values, err := readForm(c, func(file *multipart.Part, values url.Values) error { return addPicture(c, file, values, problems) })
	if err != nil {
		return err
	}
	editor := seller.Editor{Form: form.Parse(values), Unsaved: true}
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
	return s.refuse(c, refusal, seller.Product(actor, editor))
}

// addPicture gives an upload's address as a further value of "image".
func addPicture(c echo.Context, file *multipart.Part, values url.Values, problems fault.Fields) error {
	if len(values["image"]) >= product.MaxImages {
		problems.Add("images", fmt.Sprintf("A product can have %d pictures. The rest were not added.", product.MaxImages))
		return nil
	}
	address, err := storePicture(c, access.EditProducts, file, "images", problems)
	if address != "" {
		values.Add("image", address)
	}
	return err
}

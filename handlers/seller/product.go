package seller

import (
	"errors"
	"fmt"
	"mime/multipart"
	"net/url"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/form"
	"stratos/internal/catalog/picture"
	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	views "stratos/views/seller"
	"stratos/views/ui"
)

// MaxProductForm is the size limit of the product form, in bytes.
const MaxProductForm = 10 * picture.MaxBytes

var productFormLimits = web.FormLimits{
	Text:   16 << 20,
	Fields: 16 * product.MaxVariants,
	Files:  2 * product.MaxImages, // a few too many are left out, and the form comes back
}

// NewProduct shows the empty editor.
func (h *Handlers) NewProduct(c echo.Context) error {
	if err := checkQuota(c, access.Products); err != nil {
		return err
	}
	return h.productPage(c, nil, views.Editor{Form: form.Blank()})
}

// EditProduct shows a stored product in the editor.
func (h *Handlers) EditProduct(c echo.Context) error {
	ctx, actor := web.Member(c)
	p, err := catalog.Get(ctx, actor, web.PathID(c))
	if err != nil {
		return err
	}
	return h.productPage(c, nil, views.Editor{ID: p.ID, Form: form.Of(p, p, actor.Currency)})
}

// SubmitProduct saves the form, unless the button that was pressed only edits it.
func (h *Handlers) SubmitProduct(c echo.Context) error {
	problems := fault.Fields{}
	values, err := web.ReadForm(c, productFormLimits, func(file *multipart.Part, values url.Values) error {
		return addPicture(c, file, values, problems)
	})
	if err != nil {
		return err
	}
	editor := views.Editor{Form: form.Parse(values), Unsaved: true}
	if c.Param("id") != "" {
		editor.ID = web.PathID(c)
	}
	editor.Form.Edit(values.Get("edit"), problems)
	if values.Has("edit") || len(problems) > 0 {
		return h.productPage(c, problems.Err(), editor)
	}
	return h.saveProduct(c, editor)
}

func (h *Handlers) saveProduct(c echo.Context, editor views.Editor) error {
	ctx, actor := web.Member(c)
	saved, conflicts, err := editor.Form.Save(ctx, actor, editor.ID)
	editor.Conflict = conflicts
	if errors.Is(err, catalog.ErrNotFound) && editor.Form.Base.ID == editor.ID {
		editor.ID = uuid.Nil
		err = fault.New(fault.Conflict,
			"This product was deleted while you were editing it. Save again to add it as a new one.")
	}
	if err != nil {
		return h.productPage(c, err, editor)
	}
	return h.Flash(c, productsPath+"/"+saved.ID.String(), ui.Good, "Product saved.")
}

func (h *Handlers) productPage(c echo.Context, formErr error, editor views.Editor) error {
	ctx, actor := web.Member(c)
	categories, err := catalog.Categories(ctx, actor)
	if err != nil {
		return err
	}
	editor.Categories = categories
	editor.Currency = actor.Currency
	return h.RenderForm(c, formErr, views.Product(actor, editor))
}

// addPicture stores an upload, and adds its path as a further value of "image".
func addPicture(c echo.Context, file *multipart.Part, values url.Values, problems fault.Fields) error {
	if len(values["image"]) >= product.MaxImages {
		message := fmt.Sprintf("A product can have %d pictures. The rest were not added.", product.MaxImages)
		problems.Add("images", message)
		return nil
	}
	path, err := storePicture(c, access.EditProducts, file, "images", problems)
	if path != "" {
		values.Add("image", path)
	}
	return err
}

package seller

import (
	"slices"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk"
	"stratos/internal/bulk/edit"
	"stratos/internal/catalog"
	"stratos/views/seller/imports"
)

// editTarget reads the chosen products from the address, also when a form is posted to it.
func editTarget(c echo.Context) (target bulk.Target, err error) {
	for _, id := range c.QueryParams()["id"] {
		target.IDs = append(target.IDs, web.ParseID(id))
	}
	target.Selected = c.QueryParams().Has("selected") || len(target.IDs) > 0
	if target.Filter, err = web.BindQuery[catalog.Filter](c); err != nil {
		return target, err
	}
	return target, target.Check()
}

// ShowBulkEdit asks what to change in many products.
func (h *Handlers) ShowBulkEdit(c echo.Context) error {
	return h.bulkEditPage(c, nil, edit.Form{Field: edit.Field(c.QueryParam("field"))})
}

func (h *Handlers) bulkEditPage(c echo.Context, formErr error, form edit.Form) error {
	ctx, actor := web.Member(c)
	back := web.BackPath(c, productsPath)
	target, err := editTarget(c)
	if err != nil {
		return h.RedirectWithFlash(c, err, back, "")
	}
	if !slices.Contains(edit.Fields, form.Field) {
		form.Field = edit.Price
	}
	page := imports.BulkEditPage{Target: target, Form: form, Back: back}
	if form.Field == edit.Category {
		if page.Categories, err = catalog.Categories(ctx, actor); err != nil {
			return err
		}
	}
	return h.RenderForm(c, formErr, imports.BulkEdit(actor, page))
}

// StartBulkEdit starts the change, which stops at its preview.
func (h *Handlers) StartBulkEdit(c echo.Context) error {
	ctx, actor := web.Member(c)
	target, err := editTarget(c)
	if err != nil {
		return h.RedirectWithFlash(c, err, productsPath, "")
	}
	form, err := web.Bind[edit.Form](c)
	if err != nil {
		return err
	}
	started, err := bulk.StartEdit(ctx, actor, target, form)
	if err != nil {
		return h.bulkEditPage(c, err, form)
	}
	return web.Redirect(c, imports.ImportPath(started.ID))
}

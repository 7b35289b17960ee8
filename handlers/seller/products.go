package seller

import (
	"cmp"
	"strings"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/support/text"
	views "stratos/views/seller"
	"stratos/views/ui"
)

const productsPath = "/seller/products"

// ListProducts shows a page of the products that match the filter.
func (h *Handlers) ListProducts(c echo.Context) error {
	ctx, actor := web.Member(c)
	filter, err := web.Bind[catalog.Filter](c)
	if err != nil {
		return err
	}
	filter.Sort = cmp.Or(filter.Sort, catalog.Newest)
	cursor := c.QueryParam("cursor")
	list, err := catalog.List(ctx, actor, filter, cursor)
	if err != nil {
		return err
	}
	if len(list.Rows) == 0 && cursor != "" { // the page's last products have just gone
		return web.Redirect(c, ui.LinkWith(productsPath, filter.Query()))
	}
	return h.Render(c, views.Products(actor, filter, cursor, list))
}

func selectedIDs(c echo.Context) []uuid.UUID {
	values, _ := c.FormParams() // a form that cannot be read selects nothing
	var ids []uuid.UUID
	for _, id := range values["id"] {
		ids = append(ids, web.ParseID(id))
	}
	return ids
}

// SetStatus changes the status of the selected products.
func (h *Handlers) SetStatus(c echo.Context) error {
	ctx, actor := web.Member(c)
	status := product.Status(c.FormValue("status"))
	n, err := catalog.SetStatus(ctx, actor, selectedIDs(c), status)
	message := text.Count(n, "product") + " set to " + string(status) + "."
	return h.RedirectWithFlash(c, err, web.BackPath(c, productsPath), message)
}

// PreferProducts chooses which products stay on sale when the shop is over its quota.
func (h *Handlers) PreferProducts(c echo.Context) error {
	ctx, actor := web.Member(c)
	keep := c.FormValue("keep") != ""
	err := catalog.Prefer(ctx, actor, selectedIDs(c), keep)
	message := "These are held before any others."
	if keep {
		message = "These stay on sale before any others."
	}
	return h.RedirectWithFlash(c, err, web.BackPath(c, productsPath), message)
}

// DeleteProducts asks first, and deletes the selected products once that is confirmed.
func (h *Handlers) DeleteProducts(c echo.Context) error {
	ctx, actor := web.Member(c)
	back := web.BackPath(c, productsPath)
	if c.FormValue("confirmed") == "" {
		products, err := catalog.Selected(ctx, actor, selectedIDs(c))
		if err != nil {
			return h.RedirectWithFlash(c, err, back, "")
		}
		return h.Render(c, views.ConfirmDelete(products, back))
	}
	n, err := catalog.Delete(ctx, actor, selectedIDs(c))
	if err == nil && strings.HasPrefix(back, productsPath+"/") { // the product's own page is gone
		back = productsPath
	}
	return h.RedirectWithFlash(c, err, back, text.Count(n, "product")+" deleted.")
}

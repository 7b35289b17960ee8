package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/seller"
	views "stratos/views/admin"
)

// ListSellers shows a page of the sellers that match the search.
func (h *Handlers) ListSellers(c echo.Context) error {
	ctx, admin := web.Admin(c)
	search, err := web.Bind[seller.Search](c)
	if err != nil {
		return err
	}
	page, err := seller.List(ctx, admin, search, seller.PageSize)
	if err != nil {
		return err
	}
	return h.Render(c, views.Sellers(search, page))
}

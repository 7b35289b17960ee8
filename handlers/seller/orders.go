package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/catalog"
	"stratos/internal/order"
	views "stratos/views/seller"
)

// ListOrders shows a page of the orders that match the filter.
func (h *Handlers) ListOrders(c echo.Context) error {
	ctx, actor := web.Member(c)
	filter, err := web.Bind[order.Filter](c)
	if err != nil {
		return err
	}
	cursor := c.QueryParam("cursor")
	page, err := order.List(ctx, actor, filter, cursor, catalog.PageSize)
	if err != nil {
		return err
	}
	return h.Render(c, views.Orders(actor, filter, page, cursor == ""))
}

package shop

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/order"
	"stratos/internal/storefront"
	"stratos/internal/support/fault"
	views "stratos/views/shop"
)

// ShowReceipt works also when the shop, or the whole storefront, is closed.
func (h *Handlers) ShowReceipt(c echo.Context) error {
	ctx := c.Request().Context()
	receipt, err := order.Track(ctx, h.DB, order.Token(c.Param("token")))
	if err != nil {
		return err
	}
	shop, err := storefront.FindShop(ctx, h.DB, receipt.Shop.Slug)
	if err != nil && !fault.Is(err, fault.NotFound) {
		return err
	}
	if !h.Storefront {
		shop = storefront.Shop{}
	}
	return h.Render(c, views.Receipt(receipt, shop))
}

package shop

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/storefront"
	views "stratos/views/shop"
)

// ShowMarket shows the front page, or a search of all shops.
func (h *Handlers) ShowMarket(c echo.Context) error {
	search, err := web.Bind[storefront.Search](c)
	if err != nil {
		return err
	}
	market, err := storefront.Browse(c.Request().Context(), h.DB, search)
	if err != nil {
		return err
	}
	if countsAsView(c) {
		for _, card := range market.Promoted {
			h.traffic.Impression(card.Shop.ID, card.ID, card.PromotionID)
		}
	}
	return h.Render(c, views.Market(search, market))
}

// ShowDirectory lists the shops.
func (h *Handlers) ShowDirectory(c echo.Context) error {
	shops, next, err := storefront.Directory(c.Request().Context(), h.DB, c.QueryParam("after"))
	if err != nil {
		return err
	}
	return h.Render(c, views.Directory(shops, next))
}

// ShowShop shows one shop with its products.
func (h *Handlers) ShowShop(c echo.Context) error {
	search, err := web.Bind[storefront.Search](c)
	if err != nil {
		return err
	}
	shop, products, err := storefront.ReadShop(c.Request().Context(), h.DB, c.Param("slug"), search)
	if err != nil {
		return err
	}
	if hasMoved(c, shop) {
		return h.redirectToShop(c, shop)
	}
	return h.Render(c, views.Shop(shop, search, products, h.cart(c).Units()))
}

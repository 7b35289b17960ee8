package shop

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/internal/storefront"
)

// requestedShop has only the slug of the request's address.
func requestedShop(c echo.Context) storefront.Shop { return storefront.Shop{Slug: c.Param("slug")} }

// hasMoved reports that the request found the shop by a slug that it no longer has.
func hasMoved(c echo.Context, shop storefront.Shop) bool { return shop.Slug != c.Param("slug") }

// redirectToShop leads to the same page under the shop's present slug, and takes the cart along.
// Like every page it is not cached, so the shop can go back to its old slug.
func (h *Handlers) redirectToShop(c echo.Context, shop storefront.Shop) error {
	if cart := h.cart(c); len(cart) > 0 {
		if err := h.saveCart(c, shop, cart); err != nil {
			return err
		}
	}
	address := c.Request().URL
	to := shop.Path()
	if _, page, found := strings.Cut(strings.TrimPrefix(address.EscapedPath(), "/shops/"), "/"); found {
		to += "/" + page
	}
	if address.RawQuery != "" {
		to += "?" + address.RawQuery
	}
	return c.Redirect(http.StatusMovedPermanently, to)
}

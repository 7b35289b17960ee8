package shop

import (
	"net/url"
	"strconv"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/catalog/product"
	"stratos/internal/storefront"
	views "stratos/views/shop"
)

func (h *Handlers) findProduct(c echo.Context) (storefront.Shop, product.Product, error) {
	handle, _ := url.PathUnescape(c.Param("handle")) // Echo leaves some spellings escaped
	return storefront.ReadProduct(c.Request().Context(), h.DB, c.Param("slug"), handle)
}

// ShowProduct counts a view, and a click if a promotion led here.
func (h *Handlers) ShowProduct(c echo.Context) error {
	shop, p, err := h.findProduct(c)
	if err != nil {
		return err
	}
	if hasMoved(c, shop) {
		return h.redirectToShop(c, shop)
	}
	choice := views.Choice{Promotion: c.QueryParam("promotion")}
	if countsAsView(c) {
		h.traffic.View(shop.ID, p.ID)
		if promotionID, err := uuid.Parse(choice.Promotion); err == nil {
			h.traffic.Click(shop.ID, p.ID, promotionID)
		}
	}
	return h.Render(c, views.Product(shop, p, choice, h.cart(c).Units()))
}

// AddToCart takes the product page's form.
func (h *Handlers) AddToCart(c echo.Context) error {
	shop, p, err := h.findProduct(c)
	if err != nil {
		return err
	}
	choice, err := web.Bind[views.Choice](c)
	if err != nil {
		return err
	}
	promotionID, _ := uuid.Parse(choice.Promotion)
	quantity, _ := strconv.ParseInt(choice.Quantity, 10, 32)
	cart, err := h.cart(c).Add(p, web.ParseID(choice.Variant), promotionID, int32(quantity))
	if err != nil {
		return h.RenderForm(c, err, views.Product(shop, p, choice, h.cart(c).Units()))
	}
	return h.saveCartAndRedirect(c, shop, cart, shop.Path()+"/cart")
}

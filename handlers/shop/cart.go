package shop

import (
	"encoding/base64"
	"errors"
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/order"
	"stratos/internal/storefront"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/text"
	views "stratos/views/shop"
)

// cart is the shop's own, as its cookie goes only to the shop's pages.
func (h *Handlers) cart(c echo.Context) storefront.Cart {
	return storefront.DecodeCart([]byte(h.Cookies.Get(c, web.CartCookie)))
}

func (h *Handlers) saveCartAndRedirect(c echo.Context, shop storefront.Shop, cart storefront.Cart, to string) error {
	if err := h.saveCart(c, shop, cart); err != nil {
		return err
	}
	return web.Redirect(c, to)
}

// saveCart keeps the cart under the shop's present slug, and removes it from an old one that the request used.
func (h *Handlers) saveCart(c echo.Context, shop storefront.Shop, cart storefront.Cart) error {
	if hasMoved(c, shop) {
		if err := h.Cookies.SetAt(c, requestedShop(c).Path(), web.CartCookie, ""); err != nil {
			return err
		}
	}
	return h.Cookies.SetAt(c, shop.Path(), web.CartCookie, string(cart.Encode()))
}

func (h *Handlers) priceCart(c echo.Context, cart storefront.Cart) (storefront.PricedCart, error) {
	return storefront.PriceCart(c.Request().Context(), h.DB, c.Param("slug"), cart)
}

// ShowCart shows the cart at today's prices.
func (h *Handlers) ShowCart(c echo.Context) error {
	priced, err := h.priceCart(c, h.cart(c))
	if err != nil {
		return err
	}
	if hasMoved(c, priced.Shop) {
		return h.redirectToShop(c, priced.Shop)
	}
	return h.Render(c, views.Cart(priced))
}

// UpdateCart takes the quantities. The cart keeps the prices at which things were
// added, so that a change of price is pointed out up to the order itself.
func (h *Handlers) UpdateCart(c echo.Context) error {
	shop, err := storefront.FindShop(c.Request().Context(), h.DB, c.Param("slug"))
	if err != nil {
		return err
	}
	var cart storefront.Cart
	for _, line := range h.cart(c) {
		variant := line.VariantID.String()
		quantity, _ := strconv.ParseInt(c.FormValue(variant), 10, 32)
		if quantity < 1 || variant == c.FormValue("remove") {
			continue
		}
		line.Quantity = int32(min(quantity, storefront.MaxQuantity))
		cart = append(cart, line)
	}
	if c.FormValue("next") == "checkout" {
		return h.saveCartAndRedirect(c, shop, cart, shop.Path()+"/checkout")
	}
	return h.saveCartAndRedirect(c, shop, cart, shop.Path()+"/cart")
}

// ShowCheckout shows the order form, with a token that lets it be placed only once.
func (h *Handlers) ShowCheckout(c echo.Context) error {
	priced, err := h.priceCart(c, h.cart(c))
	if err != nil {
		return err
	}
	if hasMoved(c, priced.Shop) {
		return h.redirectToShop(c, priced.Shop)
	}
	return h.Render(c, views.Checkout(priced, order.NewToken(priced.Shop.ID), order.Buyer{}))
}

// PlaceOrder orders the cart that the form showed, whatever the cookie has by now.
func (h *Handlers) PlaceOrder(c echo.Context) error {
	buyer, err := web.Bind[order.Buyer](c)
	if err != nil {
		return err
	}
	encoded, _ := base64.StdEncoding.DecodeString(c.FormValue("cart"))
	cart := storefront.DecodeCart(encoded)
	token := order.Token(text.Line(c.FormValue("token")))
	network := ratelimit.Network(web.ClientIP(c))
	orderErr := order.PlaceFrom(c.Request().Context(), h.DB, network, token, buyer, cart)
	if orderErr == nil {
		return h.showPlacedOrder(c, token)
	}
	if errors.Is(orderErr, order.ErrPlacedAlready) {
		return h.RedirectWithFlash(c, orderErr, token.Path(), "")
	}
	priced, err := h.priceCart(c, cart)
	if err != nil {
		return err
	}
	if token.Seller() != priced.Shop.ID {
		token = order.NewToken(priced.Shop.ID)
	}
	return h.RenderForm(c, orderErr, views.Checkout(priced, token, buyer))
}

// showPlacedOrder empties the cart and leads to the receipt, whatever has become of the shop meanwhile.
func (h *Handlers) showPlacedOrder(c echo.Context, token order.Token) error {
	shop, err := storefront.FindShop(c.Request().Context(), h.DB, c.Param("slug"))
	if err != nil {
		shop = requestedShop(c)
	}
	return h.saveCartAndRedirect(c, shop, nil, token.Path())
}

package handlers

import (
	"encoding/base64"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/order"
	"stratos/internal/storefront"
	"stratos/internal/support/fault"
	"stratos/internal/support/ratelimit"
	"stratos/internal/support/text"
	"stratos/views/shop"
)

// So many orders may come from one address in so long, on each process.
const (
	ordersPerAddress = 30
	orderPeriod      = 10 * time.Minute
)

// cart is the shop's own, as its cookie goes only to the shop's pages.
func (s *Server) cart(c echo.Context) storefront.Cart {
	return storefront.DecodeCart([]byte(s.cookie(c.Request(), cartCookie)))
}

func (s *Server) keepCart(c echo.Context, at storefront.Shop, cart storefront.Cart, next string) error {
	if err := s.setCookieAt(c, at.Path(), cartCookie, string(cart.Encode())); err != nil {
		return err
	}
	return redirect(c, next)
}

func (s *Server) price(c echo.Context, cart storefront.Cart) (storefront.PricedCart, error) {
	return storefront.PriceCart(c.Request().Context(), s.db, c.Param("slug"), cart)
}

func (s *Server) addToCart(c echo.Context) error {
	visited, p, err := s.lookUpProduct(c)
	if err != nil {
		return err
	}
	choice, err := bind[shop.Choice](c)
	if err != nil {
		return err
	}
	promotion, _ := uuid.Parse(choice.Promotion)
	quantity, _ := strconv.ParseInt(choice.Quantity, 10, 32)
	cart, err := s.cart(c).Add(p, parseID(choice.Variant), promotion, int32(quantity))
	if err != nil {
		return s.refuse(c, err, shop.Product(visited, p, choice, s.cart(c).Units()))
	}
	return s.keepCart(c, visited, cart, visited.Path()+"/cart")
}

func (s *Server) showCart(c echo.Context) error {
	basket, err := s.price(c, s.cart(c))
	if err != nil {
		return err
	}
	return s.render(c, shop.Cart(basket))
}

// updateCart takes the quantities. The prices stay those at which things went
// in, so that a change is pointed out up to the order itself.
func (s *Server) updateCart(c echo.Context) error {
	visited, err := storefront.FindShop(c.Request().Context(), s.db, c.Param("slug"))
	if err != nil {
		return err
	}
	cart := s.cart(c)
	for i, w := range cart {
		quantity, _ := strconv.ParseInt(c.FormValue(w.VariantID.String()), 10, 32)
		cart[i].Quantity = int32(min(quantity, storefront.MaxQuantity))
	}
	cart = slices.DeleteFunc(cart, func(w order.CartItem) bool { return w.Quantity < 1 || w.VariantID.String() == c.FormValue("remove") })
	if c.FormValue("next") == "checkout" {
		return s.keepCart(c, visited, cart, visited.Path()+"/checkout")
	}
	return s.keepCart(c, visited, cart, visited.Path()+"/cart")
}

func (s *Server) showCheckout(c echo.Context) error {
	basket, err := s.price(c, s.cart(c))
	if err != nil {
		return err
	}
	return s.render(c, shop.Checkout(basket, order.NewToken(basket.Shop.ID), order.Buyer{}))
}

func (s *Server) placeOrder(c echo.Context) error {
	buyer, err := bind[order.Buyer](c)
	if err != nil {
		return err
	}
	packed, _ := base64.StdEncoding.DecodeString(c.FormValue("cart"))
	cart, token := storefront.DecodeCart(packed), order.Token(text.Line(c.FormValue("token")))
	refusal := s.paceOrders(c)
	if refusal == nil {
		refusal = order.Place(c.Request().Context(), s.db, token, buyer, cart)
	}
	basket, err := s.price(c, cart)
	if err != nil {
		return err
	}
	if refusal == nil {
		return s.keepCart(c, basket.Shop, nil, token.Path())
	}
	if errors.Is(refusal, order.ErrPlacedAlready) {
		return s.conclude(c, refusal, token.Path(), "")
	}
	if token.Seller() != basket.Shop.ID {
		token = order.NewToken(basket.Shop.ID)
	}
	return s.refuse(c, refusal, shop.Checkout(basket, token, buyer))
}

func (s *Server) paceOrders(c echo.Context) error {
	wait := s.orderRates.Take(ratelimit.Network(clientIP(c)), time.Now()).RetryAfter
	if wait == 0 {
		return nil
	}
	refusal := fault.New(fault.RateLimited, "Too many orders have come from your address. Try again in %s.", text.Count(int(wait.Seconds())+1, "second"))
	refusal.RetryAfter = wait
	return refusal
}

func (s *Server) showReceipt(c echo.Context) error {
	ctx := c.Request().Context()
	receipt, err := order.Track(ctx, s.db, order.Token(c.Param("token")))
	if err != nil {
		return err
	}
	visited, err := storefront.FindShop(ctx, s.db, receipt.Shop.Slug)
	if err != nil && !fault.Is(err, fault.NotFound) {
		return err
	}
	if !s.config.Storefront {
		visited = storefront.Shop{}
	}
	return s.render(c, shop.Receipt(receipt, visited))
}

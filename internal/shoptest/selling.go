package shoptest

import (
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/promotion"
)

// Buyer fills in the order form.
var Buyer = order.Buyer{Name: "Jo Buyer", Email: "jo@example.com", Address: "1 Road", Country: "Germany"}

// Cart has so many of p's first variant.
func Cart(p product.Product, quantity int32) []order.CartItem {
	v := p.Variants[0]
	return []order.CartItem{{ProductID: p.ID, VariantID: v.ID, Quantity: quantity, Price: *v.Price}}
}

// Buy orders so many of p's first variant from the actor's shop.
func (m *Market) Buy(actor access.Actor, p product.Product, quantity int32) order.Order {
	m.t.Helper()
	token := order.NewToken(actor.SellerID)
	Check(m.t, order.Place(m.t.Context(), m.DB, token, Buyer, Cart(p, quantity)))
	receipt, err := order.Track(m.t.Context(), m.DB, token)
	Check(m.t, err)
	return receipt.Order
}

// Promote runs a promotion from now on.
func (m *Market) Promote(actor access.Actor, p product.Product) promotion.Promotion {
	m.t.Helper()
	started, err := promotion.Create(m.t.Context(), actor, promotion.Spec{ProductID: p.ID, Days: promotion.MaxDays})
	Check(m.t, err)
	return started
}

// Stocked is a product with one variant, whose SKU is its title.
func Stocked(title string, stock int32) product.Product {
	p := Simple(title, 1000)
	p.Variants[0].SKU = title
	p.Variants[0].Stock = &stock
	return p
}

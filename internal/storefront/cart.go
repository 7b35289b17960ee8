package storefront

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// Limits on a cart. Its lines have to fit in a cookie.
const (
	MaxLines    = 30
	MaxQuantity = 9999
)

// Cart is what a buyer wants from one shop. The buyer's browser keeps it.
type Cart []order.Wanted

// Encode packs the cart.
func (c Cart) Encode() []byte {
	packed, _ := binary.Append(nil, binary.BigEndian, []order.Wanted(c)) // its fields all have fixed sizes
	return packed
}

// DecodeCart gives an empty cart for bytes that are not one.
func DecodeCart(packed []byte) Cart {
	cart := make([]order.Wanted, min(len(packed)/binary.Size(order.Wanted{}), MaxLines))
	if _, err := binary.Decode(packed, binary.BigEndian, cart); err != nil {
		return nil
	}
	return slices.DeleteFunc(cart, func(w order.Wanted) bool { return w.Quantity < 1 || w.Quantity > MaxQuantity })
}

// Units counts what is in the cart.
func (c Cart) Units() (n int32) {
	for _, w := range c {
		n += w.Quantity
	}
	return n
}

// Add puts more of one of p's variants into the cart, at its current price.
func (c Cart) Add(p product.Product, variant, promotion uuid.UUID, quantity int32) (Cart, error) {
	v := p.Variant(product.Variant{ID: variant})
	if v == nil || v.Price == nil {
		return c, fault.Field("variant", "Choose one of these.")
	}
	i := slices.IndexFunc(c, func(w order.Wanted) bool { return w.VariantID == variant })
	if i < 0 {
		i = len(c)
		c = append(c, order.Wanted{ProductID: p.ID, VariantID: variant})
	}
	w := &c[i]
	total := w.Quantity + quantity
	switch {
	case quantity < 1 || quantity > MaxQuantity || total > MaxQuantity:
		return c, fault.Field("quantity", "Enter a quantity from 1 to %d.", MaxQuantity)
	case !v.Has(1):
		return c, fault.Field("variant", "That one is sold out.")
	case !v.Has(total) && w.Quantity > 0:
		return c, fault.Field("quantity", "Only %d left, and you have %d in your cart.", *v.Stock, w.Quantity)
	case !v.Has(total):
		return c, fault.Field("quantity", "Only %d left.", *v.Stock)
	case len(c) > MaxLines:
		return c, fault.Field("quantity", "A cart can have up to %d different items. Order those first.", MaxLines)
	}
	w.Quantity += quantity
	w.Price = *v.Price
	w.PromotionID = cmp.Or(promotion, w.PromotionID)
	return c, nil
}

// Line is a line of a cart, as it was put in and as it is available now.
type Line struct {
	Was, Now order.Wanted // Now has no quantity if none is left
	Product  product.Product
	Variant  product.Variant
}

// Basket is a cart beside the shop's current prices and stock.
type Basket struct {
	Shop  Shop
	Lines []Line
	Gone  int // lines whose variant is no longer for sale
}

// Price looks a cart up.
func Price(ctx context.Context, d *db.DB, slug string, cart Cart) (b Basket, err error) {
	var products []product.Product
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		if b.Shop, err = findShop(ctx, tx, slug); err != nil {
			return err
		}
		ids := make([]uuid.UUID, len(cart))
		for i, w := range cart {
			ids[i] = w.ProductID
		}
		cards, err := readCards(ctx, tx, catalog.SortIDs(ids))
		if err != nil {
			return err
		}
		ids = ids[:0]
		for _, card := range cards {
			if card.Shop.ID == b.Shop.ID {
				ids = append(ids, card.ID)
			}
		}
		products, err = catalog.Load(ctx, tx, ids)
		return err
	})
	if err != nil {
		return b, err
	}
	b.Gone = len(cart)
	for _, w := range cart {
		for _, p := range products {
			if v := p.Variant(product.Variant{ID: w.VariantID}); v != nil && v.Price != nil {
				now := w
				now.Price = *v.Price
				if !v.Has(w.Quantity) {
					now.Quantity = max(0, *v.Stock)
				}
				b.Lines = append(b.Lines, Line{Was: w, Now: now, Product: p, Variant: *v})
				b.Gone--
			}
		}
	}
	return b, nil
}

// Cart is what is available now, at the current prices.
func (b Basket) Cart() (cart Cart) {
	for _, l := range b.Lines {
		if l.Now.Quantity > 0 {
			cart = append(cart, l.Now)
		}
	}
	return cart
}

// Total is the price of what is available now.
func (b Basket) Total() (total money.Amount) {
	for _, w := range b.Cart() {
		total += w.Price * money.Amount(w.Quantity)
	}
	return total
}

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
type Cart []order.CartItem

// Encode packs the cart.
func (c Cart) Encode() []byte {
	packed, _ := binary.Append(nil, binary.BigEndian, []order.CartItem(c)) // its fields all have fixed sizes
	return packed
}

// DecodeCart gives an empty cart for bytes that are not one.
func DecodeCart(packed []byte) Cart {
	cart := make([]order.CartItem, min(len(packed)/binary.Size(order.CartItem{}), MaxLines))
	if _, err := binary.Decode(packed, binary.BigEndian, cart); err != nil {
		return nil
	}
	return slices.DeleteFunc(cart, func(item order.CartItem) bool {
		return item.Quantity < 1 || item.Quantity > MaxQuantity
	})
}

// Units counts what is in the cart.
func (c Cart) Units() (n int32) {
	for _, item := range c {
		n += item.Quantity
	}
	return n
}

// Add puts more of one of p's variants into the cart, at its current price.
func (c Cart) Add(p product.Product, variant, promotion uuid.UUID, quantity int32) (Cart, error) {
	v := p.Variant(product.Variant{ID: variant})
	if v == nil || v.Price == nil {
		return c, fault.Field("variant", "Choose one of these.")
	}
	i := slices.IndexFunc(c, func(item order.CartItem) bool { return item.VariantID == variant })
	if i < 0 {
		i = len(c)
		c = append(c, order.CartItem{ProductID: p.ID, VariantID: variant})
	}
	item := &c[i]
	total := item.Quantity + quantity
	switch {
	case quantity < 1 || quantity > MaxQuantity || total > MaxQuantity:
		return c, fault.Field("quantity", "Enter a quantity from 1 to %d.", MaxQuantity)
	case !v.Has(1):
		return c, fault.Field("variant", "That one is sold out.")
	case !v.Has(total) && item.Quantity > 0:
		return c, fault.Field("quantity", "Only %d left, and you have %d in your cart.", *v.Stock, item.Quantity)
	case !v.Has(total):
		return c, fault.Field("quantity", "Only %d left.", *v.Stock)
	case len(c) > MaxLines:
		return c, fault.Field("quantity", "A cart can have up to %d different items. Order those first.", MaxLines)
	}
	item.Quantity += quantity
	item.Price = *v.Price
	item.PromotionID = cmp.Or(promotion, item.PromotionID)
	return c, nil
}

// Line is a line of a cart, as it was put in and as it is available now.
type Line struct {
	Was, Now order.CartItem // Now has no quantity if none is left
	Product  product.Product
	Variant  product.Variant
}

// PricedCart is a cart beside the shop's current prices and stock.
type PricedCart struct {
	Shop  Shop
	Lines []Line
	Gone  int // lines whose variant is no longer for sale
}

// PriceCart looks up the current price and stock of each line.
func PriceCart(ctx context.Context, d *db.DB, slug string, cart Cart) (priced PricedCart, err error) {
	var products []product.Product
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		if priced.Shop, err = findShop(ctx, tx, slug); err != nil {
			return err
		}
		ids := make([]uuid.UUID, len(cart))
		for i, item := range cart {
			ids[i] = item.ProductID
		}
		cards, err := readCards(ctx, tx, catalog.SortIDs(ids))
		if err != nil {
			return err
		}
		ids = ids[:0]
		for _, card := range cards {
			if card.Shop.ID == priced.Shop.ID {
				ids = append(ids, card.ID)
			}
		}
		products, err = catalog.Load(ctx, tx, ids)
		return err
	})
	if err != nil {
		return priced, err
	}
	priced.Gone = len(cart)
	for _, item := range cart {
		for _, p := range products {
			if v := p.Variant(product.Variant{ID: item.VariantID}); v != nil && v.Price != nil {
				now := item
				now.Price = *v.Price
				if !v.Has(item.Quantity) {
					now.Quantity = max(0, *v.Stock)
				}
				priced.Lines = append(priced.Lines, Line{Was: item, Now: now, Product: p, Variant: *v})
				priced.Gone--
			}
		}
	}
	return priced, nil
}

// Cart is what is available now, at the current prices.
func (priced PricedCart) Cart() (cart Cart) {
	for _, l := range priced.Lines {
		if l.Now.Quantity > 0 {
			cart = append(cart, l.Now)
		}
	}
	return cart
}

// Total is the price of what is available now.
func (priced PricedCart) Total() (total money.Amount) {
	for _, item := range priced.Cart() {
		total += item.Price * money.Amount(item.Quantity)
	}
	return total
}

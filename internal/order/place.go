package order

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"regexp"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// Token is the secret in a buyer's link to their order. It is made with the
// order form, so that sending the form twice finds the same order. It starts
// with the seller's id, so that the link outlasts a change of slug.
type Token string

var tokenForm = regexp.MustCompile(`^[0-9a-f]{32}[A-Z2-7]{26}$`)

// NewToken is for one order form of the seller's.
func NewToken(seller uuid.UUID) Token { return Token(hex.EncodeToString(seller[:]) + rand.Text()) }

// Seller is uuid.Nil for what is no token.
func (t Token) Seller() uuid.UUID {
	if !tokenForm.MatchString(string(t)) {
		return uuid.Nil
	}
	return uuid.MustParse(string(t[:32]))
}

// Wanted is a line of a cart, at the price that the buyer saw.
type Wanted struct {
	ProductID, VariantID, PromotionID uuid.UUID
	Quantity                          int32
	Price                             money.Amount
}

// ErrCartChanged refuses an order that is no longer what the buyer saw.
var ErrCartChanged = fault.New(fault.Conflict, "Something in your cart has just changed, so nothing has been ordered yet. Look it over, and place the order again.")

// ErrPlacedAlready tells that a form which has made its order came again with other details.
var ErrPlacedAlready = fault.New(fault.Conflict, "This order had been placed already, with the details below. To change them, write to the seller.")

// Place takes the stock and stores the order, both or neither. It changes
// nothing if the token has its order already.
func Place(ctx context.Context, d *db.DB, token Token, buyer Buyer, cart []Wanted) error {
	problems := fault.Fields{}
	buyer.clean(problems, "")
	for field, value := range map[string]string{"name": buyer.Name, "email": buyer.Email, "address": buyer.Address, "country": buyer.Country} {
		if value == "" {
			problems.Add(field, "The seller needs this to deliver your order.")
		}
	}
	if len(problems) > 0 {
		return problems.Err()
	}
	ids := make([]uuid.UUID, len(cart))
	for i, w := range cart {
		ids[i] = w.ProductID
	}
	return access.Explain(d.Seller(ctx, token.Seller(), db.Short, func(tx *db.Tx) error {
		reserved, err := catalog.Reserve(ctx, tx, ids)
		if err != nil {
			return err
		}
		if err := tx.LockOrders(ctx); err != nil {
			return err
		}
		if earlier, err := tx.OrderByToken(ctx, string(token)); err == nil && fromRow(earlier).Buyer != buyer {
			return ErrPlacedAlready
		} else if !db.NoRows(err) {
			return err
		}
		shop, err := tx.Seller(ctx, token.Seller())
		if db.NoRows(err) || shop.SuspendedAt != nil {
			return ErrCartChanged
		} else if err != nil {
			return err
		}
		o := Order{Buyer: buyer, Kind: Sale, Status: New, Token: token, CustomerRef: buyer.Email}
		if o.Lines = take(reserved, cart); len(o.Lines) == 0 {
			return ErrCartChanged
		}
		if !o.sum() {
			return fault.New(fault.Invalid, "That is more than one order can come to. Order less at a time.")
		}
		if o.PlacedAt, err = tx.Clock(ctx); err != nil {
			return err
		}
		if err := reserved.Save(ctx, tx); err != nil {
			return err
		}
		placed := []Order{o}
		if err := insert(ctx, tx, placed); err != nil {
			return err
		}
		return announce(ctx, tx, shop, placed[0])
	}))
}

// take gives no lines unless all of the cart can be had, at its prices.
func take(reserved catalog.Reserved, cart []Wanted) (lines []Line) {
	for _, w := range cart {
		at, exists := reserved.ByID[w.VariantID]
		if !exists || !at.Product.OnSale() || w.Quantity < 1 || w.Quantity > MaxQuantity {
			return nil
		}
		v := at.Variant()
		if *v.Price != w.Price || !v.Has(w.Quantity) {
			return nil
		}
		lines = append(lines, Line{
			ProductID: at.Product.ID, VariantID: v.ID, PromotionID: w.PromotionID, SKU: v.SKU, Title: at.Product.Title, Variant: v.Name(),
			Quantity: w.Quantity, UnitPrice: w.Price, tookStock: at.AddStock(-w.Quantity),
		})
	}
	return lines
}

// Receipt is what the buyer's link shows.
type Receipt struct {
	Order
	Shop         access.Entitlements
	ContactEmail string
	HowToPay     string
}

// Track reads the order of a token, for whoever holds that.
func Track(ctx context.Context, d *db.DB, token Token) (r Receipt, err error) {
	if token.Seller() == uuid.Nil {
		return r, ErrNotFound
	}
	err = d.Seller(ctx, token.Seller(), db.Snapshot, func(tx *db.Tx) error {
		if r.Order, err = withLines(ctx, tx)(tx.OrderByToken(ctx, string(token))); err != nil {
			return err
		}
		shop, err := tx.Seller(ctx, token.Seller())
		if err != nil {
			return err
		}
		r.ContactEmail, r.HowToPay = shop.ContactEmail, shop.HowToPay
		r.Shop, err = access.FindEntitlements(ctx, tx, shop.Slug)
		return err
	})
	return r, err
}

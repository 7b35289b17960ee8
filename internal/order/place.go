package order

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"regexp"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/ratelimit"
)

// Token is the secret in a buyer's link to their order. It is made with the
// order form, so that sending the form twice finds the same order. It starts
// with the seller's id, so that the link still works after a change of slug.
type Token string

var tokenForm = regexp.MustCompile(`^[0-9a-f]{32}[A-Z2-7]{26}$`)

// NewToken is for one order form of the seller's.
func NewToken(seller uuid.UUID) Token { return Token(hex.EncodeToString(seller[:]) + rand.Text()) }

// Seller is the seller's id, or uuid.Nil if t is not a valid token.
func (t Token) Seller() uuid.UUID {
	if !tokenForm.MatchString(string(t)) {
		return uuid.Nil
	}
	return uuid.MustParse(string(t[:32]))
}

// CartItem is a line of a cart, at the price that the buyer saw.
type CartItem struct {
	ProductID, VariantID, PromotionID uuid.UUID
	Quantity                          int32
	Price                             money.Amount
}

// ErrCartChanged refuses an order that is no longer what the buyer saw.
var ErrCartChanged = fault.New(fault.Conflict,
	"Something in your cart has just changed, so nothing has been ordered yet. Check it, and place the order again.")

// ErrPlacedAlready means that a form which has made its order was sent again with other details.
var ErrPlacedAlready = fault.New(fault.Conflict,
	"This order had been placed already, with the details below. To change them, write to the seller.")

// checkoutLane keeps buyers from queueing behind the seller's own writes.
const checkoutLane db.Lane = "checkout"

var ordersPerNetwork = ratelimit.Limit{
	Name:    "orders",
	Count:   30,
	Period:  10 * time.Minute,
	Refusal: "Too many orders have come from your address.",
}

// Place is PlaceFrom for an order that comes from no network, and so counts against no limit.
func Place(ctx context.Context, d *db.DB, token Token, buyer Buyer, cart []CartItem) error {
	return PlaceFrom(ctx, d, "", token, buyer, cart)
}

// PlaceFrom takes the stock and stores the order, both or neither. It changes nothing if
// the token has its order already. Only a new order counts against the network's limit.
func PlaceFrom(ctx context.Context, d *db.DB, network string, token Token, buyer Buyer, cart []CartItem) error {
	problems := fault.Fields{}
	buyer.clean(problems, "")
	for field, value := range map[string]string{
		"name":    buyer.Name,
		"email":   buyer.Email,
		"address": buyer.Address,
		"country": buyer.Country,
	} {
		if value == "" {
			problems.Add(field, "The seller needs this to deliver your order.")
		}
	}
	if len(problems) > 0 {
		return problems.Err()
	}
	ids := make([]uuid.UUID, len(cart))
	for i, item := range cart {
		ids[i] = item.ProductID
	}
	turn := db.Turn{Seller: token.Seller(), Lane: checkoutLane}
	err := d.SellerIn(ctx, turn, db.Short, func(tx *db.Tx) error {
		reserved, err := catalog.Reserve(ctx, tx, ids)
		if err != nil {
			return err
		}
		if err := tx.LockOrders(ctx); err != nil {
			return err
		}
		earlier, err := tx.OrderByToken(ctx, string(token))
		switch {
		case err == nil && fromRow(earlier).Buyer == buyer:
			return nil // the same form was sent twice
		case err == nil:
			return ErrPlacedAlready
		case !db.NoRows(err):
			return err
		}
		shop, err := tx.Seller(ctx, token.Seller())
		if db.NoRows(err) || shop.SuspendedAt != nil {
			return ErrCartChanged
		} else if err != nil {
			return err
		}
		o := Order{Buyer: buyer, Kind: Sale, Status: New, Token: token, CustomerRef: buyer.Email}
		o.Lines = takeStock(reserved, cart)
		if len(o.Lines) == 0 {
			return ErrCartChanged
		}
		if !o.computeTotals() {
			return fault.New(fault.Invalid, "That total is too large for one order. Order less at a time.")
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
		if err := mailNewOrder(ctx, tx, shop, placed[0]); err != nil || network == "" {
			return err
		}
		// This comes last, because other shops' orders from the network wait for its lock.
		return ordersPerNetwork.Take(ctx, tx, network)
	})
	return access.Explain(err)
}

// takeStock lowers the stock and returns the lines. It returns none unless the whole cart is available at its prices.
func takeStock(reserved catalog.Reserved, cart []CartItem) (lines []Line) {
	for _, item := range cart {
		at, exists := reserved.ByID[item.VariantID]
		if !exists || !at.Product.OnSale() || item.Quantity < 1 || item.Quantity > MaxQuantity {
			return nil
		}
		v := at.Variant()
		if *v.Price != item.Price || !v.Has(item.Quantity) {
			return nil
		}
		tookStock := at.AddStock(-item.Quantity)
		lines = append(lines, Line{
			ProductID:   at.Product.ID,
			VariantID:   v.ID,
			PromotionID: item.PromotionID,
			SKU:         v.SKU,
			Title:       at.Product.Title,
			Variant:     v.Name(),
			Quantity:    item.Quantity,
			UnitPrice:   item.Price,
			tookStock:   tookStock,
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

// Track reads the order of a token, for anyone who has the token.
func Track(ctx context.Context, d *db.DB, token Token) (r Receipt, err error) {
	if token.Seller() == uuid.Nil {
		return r, ErrNotFound
	}
	err = d.Seller(ctx, token.Seller(), db.Snapshot, func(tx *db.Tx) error {
		if r.Order, err = readOrder(ctx, tx, tx.OrderByToken, string(token)); err != nil {
			return err
		}
		shop, err := tx.Seller(ctx, token.Seller())
		if err != nil {
			return err
		}
		r.ContactEmail = shop.ContactEmail
		r.HowToPay = shop.HowToPay
		r.Shop, err = access.FindEntitlements(ctx, tx, shop.Slug)
		return err
	})
	return r, err
}

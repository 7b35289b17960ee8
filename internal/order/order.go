// Package order is what buyers have bought. Money changes hands outside
// Stratos; an order records that it has.
package order

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// Status is the state of an order.
type Status string

// A cancelled order counts in no figure. An order that is refunded in part keeps its status.
const (
	New       Status = "new"
	Paid      Status = "paid"
	Shipped   Status = "shipped"
	Cancelled Status = "cancelled"
	Refunded  Status = "refunded"
)

// Kind tells a sale from money going back.
type Kind string

// An order of the kind Refund comes from the operator's own storefront.
const (
	Sale   Kind = "sale"
	Refund Kind = "refund"
)

// Buyer is who ordered. The tags name the order form's fields.
type Buyer struct {
	Name    string `form:"name"`
	Email   string `form:"email"`
	Address string `form:"address"`
	Country string `form:"country"`
	Note    string `form:"note"`
}

// Order is one sale, or one refund from the operator's storefront.
type Order struct {
	Buyer
	ID          uuid.UUID
	Number      int64
	Kind        Kind
	Status      Status
	ExternalID  string
	Token       Token
	CustomerRef string // the same for each of one buyer's orders
	Lines       []Line
	Total       money.Amount
	Units       int64
	Refunded    money.Amount
	Carrier     string
	Tracking    string
	PlacedAt    time.Time
	UpdatedAt   time.Time
	Version     int32
}

// Line is one variant in an order, as it was when it was sold.
type Line struct {
	// These are uuid.Nil when the line matches no stored product.
	ProductID, VariantID, PromotionID uuid.UUID

	SKU, Title, Variant string
	Quantity            int32
	UnitPrice           money.Amount
	tookStock           bool
}

// Amount is the line's total.
func (l Line) Amount() money.Amount { return l.UnitPrice * money.Amount(l.Quantity) }

// Item is the key under which analytics counts something: its product's id, or else its SKU, or else its title.
func Item(product uuid.UUID, sku, title string) string {
	switch {
	case product != uuid.Nil:
		return product.String()
	case sku != "":
		return "sku " + sku
	}
	return "title " + title
}

// Event is one step in an order's history.
type Event = store.OrderEventsRow

// ErrNotFound is also the answer for another seller's order.
var ErrNotFound = fault.New(fault.NotFound, "There is no such order.")

// Get reads an order, with its history from the newest step back.
func Get(ctx context.Context, actor access.Actor, id uuid.UUID) (o Order, events []Event, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewOrders, func(tx *db.Tx) error {
		if o, err = readOrder(ctx, tx, tx.OrderByID, id); err != nil {
			return err
		}
		events, err = tx.OrderEvents(ctx, id)
		return err
	})
	return o, events, err
}

// readOrder runs a query for one order, by its id or its token, and adds the order's lines.
func readOrder[Key uuid.UUID | string](
	ctx context.Context, tx *db.Tx, query func(context.Context, Key) (store.Order, error), key Key,
) (Order, error) {
	row, err := query(ctx, key)
	if db.NoRows(err) {
		return Order{}, ErrNotFound
	}
	if err != nil {
		return Order{}, err
	}
	orders := []Order{fromRow(row)}
	err = addLines(ctx, tx, orders)
	return orders[0], err
}

func fromRow(r store.Order) Order {
	return Order{
		Buyer:       Buyer{r.Name, r.Email, r.Address, r.Country, r.Note},
		ID:          r.ID,
		Number:      r.Number,
		Kind:        Kind(r.Kind),
		Status:      Status(r.Status),
		ExternalID:  r.ExternalID,
		Token:       Token(r.Token),
		CustomerRef: r.Buyer,
		Total:       money.Amount(r.Total),
		Units:       r.Units,
		Refunded:    money.Amount(r.Refunded),
		Carrier:     r.Carrier,
		Tracking:    r.Tracking,
		PlacedAt:    r.PlacedAt,
		UpdatedAt:   r.UpdatedAt,
		Version:     r.Version,
	}
}

func addLines(ctx context.Context, tx *db.Tx, orders []Order) error {
	ids := make([]uuid.UUID, len(orders))
	for i, o := range orders {
		ids[i] = o.ID
	}
	idOrNil := func(id *uuid.UUID) uuid.UUID {
		if id == nil {
			return uuid.Nil
		}
		return *id
	}
	rows, err := tx.LinesOf(ctx, ids)
	for _, r := range rows {
		o := &orders[slices.Index(ids, r.OrderID)]
		o.Lines = append(o.Lines, Line{
			ProductID:   idOrNil(r.ProductID),
			VariantID:   idOrNil(r.VariantID),
			PromotionID: idOrNil(r.PromotionID),
			SKU:         r.SKU,
			Title:       r.Title,
			Variant:     r.Variant,
			Quantity:    r.Quantity,
			UnitPrice:   money.Amount(r.UnitPrice),
			tookStock:   r.TookStock,
		})
	}
	return err
}

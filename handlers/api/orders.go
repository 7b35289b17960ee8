package api

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/handlers/guard"
	"stratos/internal/order"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// Order is a sale, or a refund from the operator's storefront.
type Order struct {
	ID          string       `json:"id"`
	Number      int64        `json:"number"`
	ExternalID  string       `json:"external_id" doc:"Empty for an order from Stratos's own storefront."`
	Kind        order.Kind   `json:"kind" enum:"sale,refund," doc:"Empty only in the reply to a key that may not read it."`
	Status      order.Status `json:"status" enum:"new,paid,shipped,cancelled,refunded," doc:"Empty only in the reply to a key that may not read it."`
	PlacedAt    time.Time    `json:"placed_at"`
	UpdatedAt   time.Time    `json:"updated_at"`
	CustomerRef string       `json:"customer_ref"`
	Name        string       `json:"name"`
	Email       string       `json:"email"`
	Address     string       `json:"address"`
	Country     string       `json:"country"`
	Note        string       `json:"note"`
	Lines       []Line       `json:"lines"`
	Total       string       `json:"total"`
	Refunded    string       `json:"refunded"`
	Carrier     string       `json:"carrier"`
	Tracking    string       `json:"tracking_number"`
}

// Line is one variant in an order, as it was when it was sold.
type Line struct {
	ProductID *string `json:"product_id" doc:"Null for a SKU that the shop did not have."`
	SKU       string  `json:"sku"`
	Title     string  `json:"title"`
	Variant   string  `json:"variant"`
	Quantity  int32   `json:"quantity"`
	UnitPrice string  `json:"unit_price"`
}

// OrderList is a page of orders, the latest first.
type OrderList struct {
	Orders []Order `json:"orders"`
	SyncPage
}

// OrderChangeInput is what to do to an order.
type OrderChangeInput struct {
	Status   order.Status `json:"status,omitempty" enum:"new,paid,shipped,cancelled,refunded" doc:"Cancelling puts the stock back. Refunded refunds all that is left."`
	Carrier  *string      `json:"carrier,omitempty"`
	Tracking *string      `json:"tracking_number,omitempty"`
	Refunded *string      `json:"refunded,omitempty" doc:"All that has been refunded so far, so that a repeat refunds nothing more."`
	Restock  bool         `json:"restock,omitempty" doc:"With the refund that completes the order: put its stock back."`
}

func optionalID(id uuid.UUID) *string {
	if id == uuid.Nil {
		return nil
	}
	return new(id.String())
}

func publicOrder(o order.Order, c money.Currency) Order {
	return Order{
		ID:          o.ID.String(),
		Number:      o.Number,
		ExternalID:  o.ExternalID,
		Kind:        o.Kind,
		Status:      o.Status,
		PlacedAt:    o.PlacedAt.UTC(),
		UpdatedAt:   o.UpdatedAt.UTC(),
		CustomerRef: o.CustomerRef,
		Name:        o.Name,
		Email:       o.Email,
		Address:     o.Address,
		Country:     o.Country,
		Note:        o.Note,
		Total:       c.Decimal(o.Total),
		Refunded:    c.Decimal(o.Refunded),
		Carrier:     o.Carrier,
		Tracking:    o.Tracking,
		Lines: mapSlice(o.Lines, func(l order.Line) Line {
			return Line{
				ProductID: optionalID(l.ProductID),
				SKU:       l.SKU,
				Title:     l.Title,
				Variant:   l.Variant,
				Quantity:  l.Quantity,
				UnitPrice: c.Decimal(l.UnitPrice),
			}
		}),
	}
}

type listOrdersRequest struct {
	Paging
	order.Filter
}

func listOrders(ctx context.Context, in *listOrdersRequest) (*Body[OrderList], error) {
	actor := guard.Actor(ctx)
	sync, err := in.startPage(ctx)
	if err != nil {
		return nil, err
	}
	page, err := order.List(ctx, actor, in.Filter, in.Cursor, in.Limit)
	if err != nil {
		return nil, err
	}
	sync.NextCursor = nextCursor(page.Next)
	orders := mapSlice(page.Orders, func(o order.Order) Order { return publicOrder(o, actor.Currency) })
	return &Body[OrderList]{OrderList{Orders: orders, SyncPage: sync}}, nil
}

func readOrder(ctx context.Context, in *ByID) (*WithETag[Order], error) {
	actor := guard.Actor(ctx)
	o, _, err := order.Get(ctx, actor, in.id())
	if err != nil {
		return nil, err
	}
	return withETag(o.Version, publicOrder(o, actor.Currency)), nil
}

type updateOrderRequest struct {
	Versioned
	Body OrderChangeInput
}

func updateOrder(ctx context.Context, in *updateOrderRequest) (*WithETag[Order], error) {
	actor := guard.Actor(ctx)
	problems := fault.Fields{}
	change := order.Change{
		Version:  in.version(),
		Status:   in.Body.Status,
		Carrier:  in.Body.Carrier,
		Tracking: in.Body.Tracking,
		Restock:  in.Body.Restock,
	}
	if in.Body.Refunded != nil {
		refunded := parseAmount("refunded", *in.Body.Refunded, actor.Currency, problems)
		if len(problems) > 0 {
			return nil, problems.Err()
		}
		change.Refunded = &refunded
	}
	o, err := order.Update(ctx, actor, in.id(), change)
	if err != nil {
		return nil, redactOrderError(actor, err)
	}
	return withETag(o.Version, redactOrder(actor, publicOrder(o, actor.Currency), in.Body)), nil
}

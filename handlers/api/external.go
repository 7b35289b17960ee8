package api

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"stratos/handlers/guard"
	"stratos/internal/analytics"
	"stratos/internal/order"
	"stratos/internal/support/fault"
)

const (
	maxOrders = 32 << 20
	// maxOrderValues is what fits into maxOrders when each line is as short as a valid one can be.
	maxOrderValues = maxOrders / 10
)

// OrdersInput is orders from the operator's own storefront.
type OrdersInput struct {
	Orders    []OrderInput `json:"orders" maxItems:"1000"`
	TakeStock *bool        `json:"take_stock,omitempty" doc:"Whether sales lower the stock of the SKUs that are known. The default is true; send false with past orders."`
}

// OrderInput is one of them.
type OrderInput struct {
	ExternalID  string       `json:"external_id" doc:"An order whose id is known already is skipped."`
	Kind        order.Kind   `json:"kind,omitempty" enum:"sale,refund" doc:"The default is sale."`
	Status      order.Status `json:"status,omitempty" enum:"new,paid,shipped" doc:"Of a sale. The default is paid."`
	PlacedAt    time.Time    `json:"placed_at,omitzero" nullable:"true" doc:"The default is now."`
	CustomerRef string       `json:"customer_ref,omitempty" nullable:"true" doc:"The same for each of one buyer's orders. The default is their e-mail address."`
	Country     string       `json:"country,omitempty" nullable:"true" doc:"Its name, or its code of two or three letters."`
	Name        string       `json:"name,omitempty" nullable:"true"`
	Email       string       `json:"email,omitempty" nullable:"true"`
	Address     string       `json:"address,omitempty" nullable:"true"`
	Note        string       `json:"note,omitempty" nullable:"true"`
	Lines       []LineInput  `json:"lines" minItems:"1" maxItems:"5000"`
}

// LineInput needs a SKU or a title.
type LineInput struct {
	SKU       string `json:"sku,omitempty" nullable:"true" doc:"One that the shop does not have still counts."`
	Title     string `json:"title,omitempty" nullable:"true"`
	Quantity  int32  `json:"quantity" minimum:"1" maximum:"1000000" doc:"Above 0, in a refund too."`
	UnitPrice string `json:"unit_price"`
}

// Recorded counts orders.
type Recorded struct {
	Created int `json:"created"`
	Skipped int `json:"skipped"`
}

type recordOrdersRequest struct {
	BySlug
	Body OrdersInput
}

func recordOrders(ctx context.Context, in *recordOrdersRequest) (*Body[Recorded], error) {
	admin := guard.Admin(ctx)
	problems := fault.Fields{}
	seller, err := admin.Find(ctx, in.Slug)
	if err != nil {
		return nil, err
	}
	orders := make([]order.Order, len(in.Body.Orders))
	for i, o := range in.Body.Orders {
		orders[i] = order.Order{
			ExternalID: o.ExternalID, Kind: o.Kind, Status: o.Status, PlacedAt: o.PlacedAt, CustomerRef: o.CustomerRef,
			Buyer: order.Buyer{Name: o.Name, Email: o.Email, Address: o.Address, Country: o.Country, Note: o.Note},
		}
		for n, l := range o.Lines {
			field := fmt.Sprintf("orders[%d].lines[%d].unit_price", i, n)
			price := parseAmount(field, l.UnitPrice, seller.Currency, problems)
			orders[i].Lines = append(orders[i].Lines, order.Line{
				SKU:       l.SKU,
				Title:     l.Title,
				Quantity:  l.Quantity,
				UnitPrice: price,
			})
		}
	}
	if len(problems) > 0 {
		return nil, problems.Err()
	}
	takeStock := in.Body.TakeStock == nil || *in.Body.TakeStock
	added, err := order.Record(ctx, admin, seller, orders, takeStock)
	if err != nil {
		return nil, err
	}
	return &Body[Recorded]{Recorded{Created: added, Skipped: len(orders) - added}}, nil
}

// ViewsInput is product views that the operator's own storefront counted.
type ViewsInput struct {
	Views []ViewInput `json:"views" maxItems:"5000"`
}

// ViewInput needs a SKU or a product's id.
type ViewInput struct {
	SKU       string    `json:"sku,omitempty"`
	ProductID string    `json:"product_id,omitempty" format:"uuid"`
	ViewedAt  time.Time `json:"viewed_at,omitzero" doc:"The default is now."`
	Count     int64     `json:"count,omitempty" minimum:"1" maximum:"1000000000" default:"1"`
}

// Counted counts views.
type Counted struct {
	Views int64 `json:"views"`
}

type recordViewsRequest struct {
	BySlug
	Body ViewsInput
}

func recordViews(ctx context.Context, in *recordViewsRequest) (*Body[Counted], error) {
	admin := guard.Admin(ctx)
	seller, err := admin.Find(ctx, in.Slug)
	if err != nil {
		return nil, err
	}
	var total int64
	views := mapSlice(in.Body.Views, func(v ViewInput) analytics.Views {
		total += v.Count
		id, _ := uuid.Parse(v.ProductID) // Huma has checked it
		return analytics.Views{ProductID: id, SKU: v.SKU, At: v.ViewedAt, Count: v.Count}
	})
	if err := analytics.RecordViews(ctx, admin, seller, views); err != nil {
		return nil, err
	}
	return &Body[Counted]{Counted{Views: total}}, nil
}

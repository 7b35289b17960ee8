// Package dashboard gathers what a seller sees first.
package dashboard

import (
	"context"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/analytics"
	"stratos/internal/billing"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
)

const listLength = 5

// Summary is the state of a shop.
type Summary struct {
	billing.Overview
	Sales    []analytics.Figures // each of the last 30 days
	ToShip   []order.Order       // the latest few
	Open     int64               // how many there are
	Recent   []catalog.Row
	LowStock []catalog.Row
}

// Read gathers the summary.
func Read(ctx context.Context, actor access.Actor) (s Summary, err error) {
	err = actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		if s.Overview, err = billing.ReadOverview(ctx, tx, actor.Entitlements); err != nil {
			return err
		}
		if s.Sales, err = analytics.ReadRecent(ctx, tx, actor.Entitlements); err != nil {
			return err
		}
		if s.Open, err = tx.CountOpenOrders(ctx); err != nil {
			return err
		}
		open, err := order.ReadPage(ctx, tx, order.Filter{Status: order.Open}, "", listLength)
		if err != nil {
			return err
		}
		recent, err := catalog.ReadPage(ctx, tx, catalog.Filter{Sort: "-updated"}, "", listLength)
		if err != nil {
			return err
		}
		toReorder := catalog.Filter{Status: product.Active, Stock: catalog.ToReorder, Sort: "stock"}
		low, err := catalog.ReadPage(ctx, tx, toReorder, "", listLength)
		s.ToShip = open.Orders
		s.Recent = recent.Rows
		s.LowStock = low.Rows
		return err
	})
	return s, err
}

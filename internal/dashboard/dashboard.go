// Package dashboard gathers what a seller sees first.
package dashboard

import (
	"context"

	"stratos/db"
	"stratos/internal/catalog"
	"stratos/internal/plan"
	"stratos/internal/product"
)

const listLength = 5

// Summary is the state of a shop.
type Summary struct {
	plan.Overview
	Recent   []catalog.Row
	LowStock []catalog.Row
}

// Read gathers it.
func Read(ctx context.Context, actor plan.Actor) (s Summary, err error) {
	err = actor.Do(ctx, plan.ViewShop, func(tx *db.Tx) error {
		if s.Overview, err = plan.ReadOverview(ctx, tx, actor.Standing); err != nil {
			return err
		}
		recent, err := catalog.ReadPage(ctx, tx, catalog.Filter{Sort: "-updated"}, "", listLength)
		if err != nil {
			return err
		}
		low, err := catalog.ReadPage(ctx, tx, catalog.Filter{Status: product.Active, Stock: catalog.RunningLow, Sort: "stock"}, "", listLength)
		s.Recent, s.LowStock = recent.Rows, low.Rows
		return err
	})
	return s, err
}

package analytics

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Views is so many views of the product with an id or, without one, a SKU.
type Views struct {
	ProductID uuid.UUID
	SKU       string
	At        time.Time // zero means now
	Count     int64
}

// RecordViews adds views that the operator's own storefront counted. A SKU that
// not exactly one product has still counts. Problems are named "views[INDEX].FIELD".
func RecordViews(ctx context.Context, admin access.Admin, seller access.Entitlements, views []Views) error {
	problems, skus := fault.Fields{}, make([]string, len(views))
	for i := range views {
		v, at := &views[i], fmt.Sprintf("views[%d].", i)
		if v.SKU, v.At = text.Line(v.SKU), cmp.Or(v.At, time.Now()); v.ProductID == uuid.Nil && v.SKU == "" || text.Len(v.SKU) > product.MaxLine {
			problems.Add(at+"sku", "Give the product's SKU, or its product_id.")
		}
		order.CheckTime(problems, at+"viewed_at", v.At)
		skus[i] = v.SKU
	}
	if len(problems) > 0 {
		return problems.Err()
	}
	return admin.DoFor(ctx, seller, db.Short, func(tx *db.Tx) error {
		rows, err := tx.FindBySKU(ctx, skus)
		if err != nil {
			return err
		}
		products := make(map[string]uuid.UUID)
		for _, row := range rows {
			if other, seen := products[row.WantedValue]; seen && other != row.ID {
				row.ID = uuid.Nil
			}
			products[row.WantedValue] = row.ID
		}
		for i, v := range views {
			views[i].ProductID = cmp.Or(v.ProductID, products[v.SKU])
		}
		return Tally(ctx, tx, views)
	})
}

// Tally adds views within a seller's transaction.
func Tally(ctx context.Context, tx *db.Tx, views []Views) error {
	var p store.RollUpViewsParams
	for _, v := range views {
		p.Items, p.Times, p.Counts = append(p.Items, order.Item(v.ProductID, v.SKU, "")), append(p.Times, v.At), append(p.Counts, v.Count)
	}
	return tx.RollUpViews(ctx, p)
}

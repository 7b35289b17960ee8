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

// Views is a number of views of the product with an id or, without one, a SKU.
type Views struct {
	ProductID uuid.UUID
	SKU       string
	At        time.Time // zero means now
	Count     int64
}

// RecordViews adds views that the operator's own storefront counted. A SKU that
// no product has, or that several have, still counts. Problems are named "views[INDEX].FIELD".
func RecordViews(ctx context.Context, admin access.Admin, seller access.Entitlements, views []Views) error {
	problems := fault.Fields{}
	skus := make([]string, len(views))
	for i := range views {
		v := &views[i]
		at := fmt.Sprintf("views[%d].", i)
		v.SKU = text.Line(v.SKU)
		v.At = cmp.Or(v.At, time.Now())
		if v.ProductID == uuid.Nil && v.SKU == "" || text.Len(v.SKU) > product.MaxLine {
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
		return AddViews(ctx, tx, views)
	})
}

// AddViews adds views within a seller's transaction.
func AddViews(ctx context.Context, tx *db.Tx, views []Views) error {
	var p store.RollUpViewsParams
	for _, v := range views {
		p.Items = append(p.Items, order.Item(v.ProductID, v.SKU, ""))
		p.Times = append(p.Times, v.At)
		p.Counts = append(p.Counts, v.Count)
	}
	return tx.RollUpViews(ctx, p)
}

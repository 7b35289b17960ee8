package order

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Analytics counts days from 1970, in any time zone.
var (
	Earliest = time.Date(1970, 1, 2, 0, 0, 0, 0, time.UTC)
	Latest   = time.Date(2100, 1, 1, 0, 0, 0, 0, time.UTC)
)

// CheckTime adds a problem for a time that analytics has no day for.
func CheckTime(problems fault.Fields, field string, t time.Time) {
	if t.Before(Earliest) || t.After(Latest) {
		problems.Add(field, "Give a time between 1970 and 2100.")
	}
}

// Record stores orders from the operator's own storefront, all or none, and
// returns how many were new: one whose external id is known is skipped. A line
// belongs to the variant that alone has its SKU, if there is one. With takeStock
// a sale lowers that variant's stock, below zero if need be, because the sale has happened.
// Problems are named "orders[INDEX].FIELD".
func Record(
	ctx context.Context, admin access.Admin, seller access.Entitlements, orders []Order, takeStock bool,
) (added int, err error) {
	problems := fault.Fields{}
	var skus, externalIDs []string
	for i := range orders {
		orders[i].cleanExternal(problems, fmt.Sprintf("orders[%d].", i))
		externalIDs = append(externalIDs, orders[i].ExternalID)
		for _, l := range orders[i].Lines {
			skus = append(skus, l.SKU)
		}
	}
	if len(problems) > 0 {
		return 0, problems.Err()
	}
	slices.Sort(skus)
	err = admin.DoFor(ctx, seller, db.Bulk, func(tx *db.Tx) error {
		reserved, err := catalog.ReserveSKUs(ctx, tx, slices.Compact(skus))
		if err != nil {
			return err
		}
		if err := tx.LockOrders(ctx); err != nil {
			return err
		}
		known, err := tx.KnownExternalIDs(ctx, externalIDs)
		if err != nil {
			return err
		}
		var fresh []Order
		for _, o := range orders {
			if !slices.Contains(known, o.ExternalID) {
				o.linkVariants(reserved, takeStock)
				fresh = append(fresh, o)
				known = append(known, o.ExternalID)
			}
		}
		if err := reserved.Save(ctx, tx); err != nil {
			return err
		}
		added = len(fresh)
		return insert(ctx, tx, fresh)
	})
	return added, err
}

func (o *Order) cleanExternal(problems fault.Fields, prefix string) {
	o.clean(problems, prefix)
	o.ExternalID = text.Line(o.ExternalID)
	o.CustomerRef = cmp.Or(text.Line(o.CustomerRef), o.Email)
	o.Kind = cmp.Or(o.Kind, Sale)
	o.Status = cmp.Or(o.Status, Paid)
	o.PlacedAt = cmp.Or(o.PlacedAt, time.Now())
	if o.Kind == Refund {
		o.Status = Refunded
	}
	if o.ExternalID == "" {
		problems.Add(prefix+"external_id",
			"Give the order's id on your storefront, which makes sending it twice harmless.")
	}
	problems.CheckLength(prefix+"external_id", o.ExternalID, maxLine)
	problems.CheckLength(prefix+"customer_ref", o.CustomerRef, maxLine)
	CheckTime(problems, prefix+"placed_at", o.PlacedAt)
	for i := range o.Lines {
		l := &o.Lines[i]
		at := fmt.Sprintf("%slines[%d].", prefix, i)
		l.SKU = text.Line(l.SKU)
		l.Title = text.Line(l.Title)
		if l.SKU+l.Title == "" {
			problems.Add(at+"sku", "Give a SKU or a title.")
		}
		problems.CheckLength(at+"sku", l.SKU, maxLine)
		problems.CheckLength(at+"title", l.Title, maxLine)
	}
	if !o.computeTotals() {
		problems.Add(prefix+"lines", "Their total is too large for one order.")
	}
}

func (o *Order) linkVariants(reserved catalog.Reserved, takeStock bool) {
	for i := range o.Lines {
		l := &o.Lines[i]
		if found := reserved.BySKU[l.SKU]; len(found) == 1 {
			at := found[0]
			l.ProductID = at.Product.ID
			l.VariantID = at.Variant().ID
			l.Variant = at.Variant().Name()
			l.Title = cmp.Or(l.Title, at.Product.Title)
			l.tookStock = takeStock && o.Kind == Sale && at.AddStock(-l.Quantity)
		}
		l.Title = cmp.Or(l.Title, l.SKU)
	}
}

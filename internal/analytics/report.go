// Package analytics tells a seller how their shop has done. The database keeps
// its sums up to date in each order's own transaction, for every tier.
package analytics

import (
	"cmp"
	"context"
	"strings"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/money"
)

// Item is a product, or something that was sold or seen without being one.
type Item struct {
	ProductID    uuid.UUID // uuid.Nil unless the product exists
	Title, SKU   string
	Units, Views int64
	Gross        money.Amount
	Stock        int64
	DaysOfStock  int64 // at the range's rate of sale
}

// Country is the sales to one.
type Country struct {
	Name           string // empty when orders named none
	Orders         int64
	Gross, Refunds money.Amount
}

// Report is a range's figures, from one moment.
type Report struct {
	Range
	Totals  Period
	Daily   []Figures
	Periods []Period

	// A buyer is new if their first order is in the range. Orders that name no
	// buyer count as neither.
	NewBuyers, ReturningBuyers int64

	Top        []Item // by gross sales
	Unsold     []Item // seen but not bought, by views
	RunningOut []Item // by days of stock
	Countries  []Country
}

// Read gives a report whose lists have at most length entries.
func Read(ctx context.Context, actor access.Actor, q Query, length int32) (r Report, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewAnalytics, func(tx *db.Tx) error {
		if r.Range, err = q.Range(actor.Entitlements); err != nil {
			return err
		}
		if err := r.readDays(ctx, tx); err != nil {
			return err
		}
		buyers, err := tx.CountBuyers(ctx, store.CountBuyersParams{
			Since: r.From.Start(actor.Zone),
			Until: (r.To + 1).Start(actor.Zone),
		})
		if err != nil {
			return err
		}
		r.NewBuyers = buyers.NewBuyers
		r.ReturningBuyers = buyers.ReturningBuyers
		return r.readLists(ctx, tx, length)
	})
	if err != nil {
		return r, err
	}
	return r, access.MarkUsed(ctx, actor, access.ViewAnalytics)
}

func (r *Report) readDays(ctx context.Context, tx *db.Tx) error {
	first := r.Previous().From
	rows, err := tx.ShopRollups(ctx, store.ShopRollupsParams{FirstDay: int32(first), LastDay: int32(r.To)})
	if err != nil {
		return err
	}
	days := blankDays(first, r.To)
	for _, row := range rows {
		d := &days[Day(row.Bucket)-first]
		d.Gross = money.Amount(row.Gross)
		d.Refunds = money.Amount(row.Refunds)
		d.Orders = row.Orders
		d.Units = row.Units
		d.Views = row.Views
	}
	before := days[:r.Days()]
	r.Daily = days[r.Days():]
	r.Totals = Period{Sum(r.Daily), Sum(before)}
	r.Periods = periods(r.By, r.Daily, before)
	return nil
}

func (r *Report) readLists(ctx context.Context, tx *db.Tx, length int32) error {
	spans, buckets := r.buckets()
	countries, err := tx.CountryRollups(ctx, store.CountryRollupsParams{
		Spans:    spans,
		Buckets:  buckets,
		PageSize: length,
	})
	if err != nil {
		return err
	}
	for _, c := range countries {
		r.Countries = append(r.Countries, Country{c.Key, c.Orders, money.Amount(c.Gross), money.Amount(c.Refunds)})
	}
	rows, err := tx.ItemRollups(ctx, store.ItemRollupsParams{
		Spans:    spans,
		Buckets:  buckets,
		Days:     int32(r.Days()),
		PageSize: length,
	})
	if err != nil {
		return err
	}
	lists := map[string]*[]Item{"top": &r.Top, "unsold": &r.Unsold, "stock": &r.RunningOut}
	for _, row := range rows {
		item := Item{
			Title: row.Title,
			SKU:   row.SKU,
			Units: row.Units,
			Views: row.Views,
			Gross: money.Amount(row.Gross),
			Stock: row.Stock,
		}
		if sku, unknown := strings.CutPrefix(row.Key, "sku "); unknown {
			item.SKU = sku
		} else if row.Stored {
			item.ProductID, _ = uuid.Parse(row.Key)
		}
		item.Title = cmp.Or(item.Title, item.SKU, "A deleted product")
		if item.Units > 0 {
			item.DaysOfStock = max(item.Stock, 0) * int64(r.Days()) / item.Units
		}
		*lists[row.List] = append(*lists[row.List], item)
	}
	return nil
}

// ReadRecent gives the days of the default range. Every tier has these, so they
// come from the orders and not from the rollups, and have no units or views.
func ReadRecent(ctx context.Context, tx *db.Tx, shop access.Entitlements) ([]Figures, error) {
	first := Today(shop) - DefaultDays + 1
	rows, err := tx.RecentSales(ctx, store.RecentSalesParams{Zone: shop.Zone.String(), Since: first.Start(shop.Zone)})
	days := blankDays(first, first+DefaultDays-1)
	for _, row := range rows {
		if i := int(DayOf(row.Day) - first); i >= 0 && i < len(days) {
			days[i].Orders = row.Orders
			days[i].Gross = money.Amount(row.Gross)
			days[i].Refunds = money.Amount(row.Refunds)
		}
	}
	return days, err
}

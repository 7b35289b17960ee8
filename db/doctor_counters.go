package db

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5"

	"stratos/db/store"
)

// miscounts are the counters that differ from a recount.
type miscounts struct {
	quotas   []store.MiscountedQuotasRow
	sales    []store.MiscountedSalesRow
	products []store.MiscountedProductsRow
	orders   []store.MiscountedOrdersRow
}

// recount reads one snapshot, so it is exact while Stratos serves.
func (d *DB) recount(ctx context.Context) (m miscounts, err error) {
	const begin = wholeSnapshot + "; SET LOCAL work_mem = '64MB'; SET LOCAL jit = off"
	err = d.asOwner(ctx, begin, func(tx pgx.Tx) (err error) {
		q := store.New(tx)
		if m.quotas, err = q.MiscountedQuotas(ctx); err != nil {
			return err
		}
		if m.sales, err = q.MiscountedSales(ctx); err != nil {
			return err
		}
		if m.products, err = q.MiscountedProducts(ctx); err != nil {
			return err
		}
		m.orders, err = q.MiscountedOrders(ctx)
		return err
	})
	return m, err
}

func (d *DB) checkCounters(ctx context.Context, f *Finding) error {
	const remedy = "; stratos doctor --repair corrects it"
	f.Looked = "quotas, analytics, and the totals of products and orders, against a recount"
	m, err := d.recount(ctx)
	for _, q := range m.quotas {
		counter := strings.TrimSuffix(q.Quota+" for "+q.Month, " for -infinity")
		f.problem("%s: %s is %d, and a recount gives %d"+remedy, q.Slug, counter, q.Stored, q.Counted)
	}
	for _, s := range m.sales {
		f.problem("%s: analytics differs from the orders"+remedy, s.Slug)
	}
	for _, p := range m.products {
		f.problem("%s: the list's price or stock of %s differs from its variants"+remedy, p.Slug, p.Handle)
	}
	for _, o := range m.orders {
		f.problem("%s: the totals of order #%d differ from its lines and refunds; "+
			"only you can tell which is right, so correct that before a repair", o.Slug, o.Number)
	}
	return err
}

// Repair sets counters to their recounts, and tells how many that changed. It
// leaves orders alone: which of an order's total and its lines is wrong, no count can tell.
func (d *DB) Repair(ctx context.Context) (corrected int, err error) {
	err = d.withMigrationLock(ctx, func() error { // two at once would each add the same difference
		m, err := d.recount(ctx)
		if err != nil {
			return err
		}
		for _, correct := range m.corrections(ctx) {
			err := d.asOwner(ctx, string(Bulk), func(tx pgx.Tx) error { return correct(store.New(tx)) })
			if err != nil {
				return err
			}
			corrected++
		}
		return nil
	})
	return corrected, err
}

// corrections has a write for each counter that Repair sets.
func (m miscounts) corrections(ctx context.Context) (writes []func(*store.Queries) error) {
	for _, row := range m.quotas {
		writes = append(writes, func(q *store.Queries) error {
			return q.CorrectQuota(ctx, store.CorrectQuotaParams{
				SellerID:   row.ID,
				Quota:      row.Quota,
				Month:      row.Month,
				Difference: row.Counted - row.Stored,
			})
		})
	}
	for _, row := range m.sales {
		writes = append(writes, func(q *store.Queries) error { return q.CorrectSales(ctx, row.ID) })
	}
	for _, row := range m.products {
		writes = append(writes, func(q *store.Queries) error {
			return q.CorrectProduct(ctx, store.CorrectProductParams{SellerID: row.SellerID, ID: row.ID})
		})
	}
	return writes
}

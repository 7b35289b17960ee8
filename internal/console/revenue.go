package console

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// RevenueMonths is how many months are reported, the present one included. Months are in UTC.
const RevenueMonths = 12

// Revenue is the monthly recurring revenue in one currency, at the prices that were agreed.
type Revenue struct {
	Currency money.Currency
	Months   []RevenueMonth          // oldest first
	ByTier   map[string]money.Amount // now
}

// Now is the present month, up to this moment.
func (r Revenue) Now() RevenueMonth { return r.Months[len(r.Months)-1] }

// RevenueMonth compares what each seller paid at a month's end with what they paid at the end of the month before.
type RevenueMonth struct {
	Start            time.Time
	Opening          money.Amount
	New, Upgraded    money.Amount
	Downgraded, Lost money.Amount // zero or below
	Sellers          int64        // who were paying at the end
}

// Change is by how much the revenue grew.
func (m RevenueMonth) Change() money.Amount { return m.New + m.Upgraded + m.Downgraded + m.Lost }

// Closing is the revenue at the month's end.
func (m RevenueMonth) Closing() money.Amount { return m.Opening + m.Change() }

// record counts one seller who went from paying one amount to paying another.
func (m *RevenueMonth) record(before, after money.Amount) {
	switch {
	case before == after:
	case before == 0:
		m.New += after
		m.Sellers++
	case after == 0:
		m.Lost -= before
		m.Sellers--
	case after > before:
		m.Upgraded += after - before
	default:
		m.Downgraded += after - before
	}
}

// monthStarts has the first moment of each month that is reported.
func monthStarts(now time.Time) []time.Time {
	year, month, _ := now.UTC().Date()
	first := time.Date(year, month-RevenueMonths+1, 1, 0, 0, 0, 0, time.UTC)
	starts := make([]time.Time, RevenueMonths)
	for i := range starts {
		starts[i] = first.AddDate(0, i, 0)
	}
	return starts
}

// readRevenue gives the billing currency first, and then any other that was paid in these months.
func readRevenue(ctx context.Context, tx *db.Tx, billingCurrency money.Currency, now time.Time) ([]Revenue, error) {
	starts := monthStarts(now)
	var moments []time.Time
	for _, start := range starts {
		moments = append(moments, start.Add(-time.Microsecond))
	}
	history, err := tx.PriceHistory(ctx, append(moments, now))
	if err != nil {
		return nil, err
	}
	paidIn := map[money.Currency]bool{}
	for _, row := range history {
		if row.Price > 0 {
			paidIn[money.Currency(row.Currency)] = true
		}
	}
	delete(paidIn, billingCurrency)
	revenue := []Revenue{revenueIn(billingCurrency, starts, history)}
	for _, currency := range slices.Sorted(maps.Keys(paidIn)) {
		revenue = append(revenue, revenueIn(currency, starts, history))
	}
	return revenue, nil
}

// revenueIn adds up one currency. A row's moment is 0 before the first month, and n at the end of the nth.
func revenueIn(currency money.Currency, starts []time.Time, history []store.PriceHistoryRow) Revenue {
	months := make([]RevenueMonth, 1+len(starts))
	latest := map[uuid.UUID]store.PriceHistoryRow{}
	for _, row := range history {
		months[row.Moment].record(monthlyAmount(latest[row.SellerID], currency), monthlyAmount(row, currency))
		latest[row.SellerID] = row
	}
	for i, start := range starts {
		month := &months[i+1]
		month.Start = start
		month.Opening = months[i].Closing()
		month.Sellers += months[i].Sellers
	}
	byTier := map[string]money.Amount{}
	for _, row := range latest {
		byTier[row.Tier] += monthlyAmount(row, currency)
	}
	return Revenue{Currency: currency, Months: months[1:], ByTier: byTier}
}

// monthlyAmount is zero for a price in another currency.
func monthlyAmount(row store.PriceHistoryRow, currency money.Currency) money.Amount {
	if money.Currency(row.Currency) != currency {
		return 0
	}
	return tier.Interval(row.BillingInterval).PerMonth(money.Amount(row.Price))
}

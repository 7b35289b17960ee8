package analytics_test

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/analytics"
	"stratos/internal/billing"
	"stratos/internal/order"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func inZone(t *testing.T, m *shoptest.Market, actor access.Actor, zone string) access.Actor {
	t.Helper()
	shoptest.Check(t, seller.UpdateSettings(t.Context(), actor, seller.Settings{Name: "Shop", Timezone: zone}))
	return m.Again(actor)
}

func record(t *testing.T, m *shoptest.Market, actor access.Actor, orders ...order.Order) {
	t.Helper()
	_, err := order.Record(t.Context(), m.Admin, actor.Entitlements, orders, false)
	shoptest.Check(t, err)
}

func read(t *testing.T, actor access.Actor, q analytics.Query) analytics.Report {
	t.Helper()
	r, err := analytics.Read(t.Context(), actor, q, 100)
	shoptest.Check(t, err)
	return r
}

func sale(at, sku string, quantity int32) order.Order {
	placed, _ := time.Parse(time.RFC3339, at)
	return order.Order{
		ExternalID: at + sku,
		PlacedAt:   placed,
		Lines:      []order.Line{{SKU: sku, Quantity: quantity, UnitPrice: 100}},
	}
}

func TestDaysFollowTheShopsClockThroughDaylightSaving(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := inZone(t, m, m.Shop("shop", "scale"), "America/New_York")
	// 2 November 2025 has 25 hours there.
	record(t, m, actor,
		sale("2025-11-02T03:59:59Z", "A", 1),
		sale("2025-11-02T04:00:00Z", "A", 2),
		sale("2025-11-03T04:59:59Z", "A", 4),
		sale("2025-11-03T05:00:00Z", "A", 8),
	)
	units := func(by analytics.Interval) (out string) {
		for _, p := range read(t, actor, analytics.Query{From: "2025-10-31", To: "2025-11-03", By: by}).Periods {
			out += fmt.Sprint(p.Now.From, "=", p.Now.Units, " ")
		}
		return out
	}
	shoptest.Equal(t, "by day", units(analytics.ByDay), "2025-10-31=0 2025-11-01=1 2025-11-02=6 2025-11-03=8 ")
	shoptest.Equal(t, "by week", units(analytics.ByWeek), "2025-10-31=7 2025-11-03=8 ")
	shoptest.Equal(t, "by month", units(analytics.ByMonth), "2025-10-31=0 2025-11-01=15 ")

	santiago, err := time.LoadLocation("America/Santiago")
	shoptest.Check(t, err)
	skipsMidnight := analytics.DayOf(time.Date(2025, 9, 7, 0, 0, 0, 0, time.UTC))
	shoptest.Equal(t, "start of a day without a midnight", skipsMidnight.Start(santiago).Format(time.DateTime),
		"2025-09-07 01:00:00")
}

// recount works a report's figures out from the orders themselves.
func recount(orders []order.Order, zone *time.Location, r analytics.Range) map[string]int64 {
	counts := map[string]int64{}
	first := map[string]analytics.Day{}
	seen := map[string]bool{}
	for _, o := range orders {
		day := analytics.DayOf(o.PlacedAt.In(zone))
		if known, ok := first[o.CustomerRef]; o.Kind == order.Sale && (!ok || day < known) {
			first[o.CustomerRef] = day
		}
		for _, l := range o.Lines {
			amount := int64(l.Amount())
			switch {
			case o.Kind == order.Sale && day >= r.Previous().From && day < r.From:
				counts["gross before"] += amount
			case day < r.From || day > r.To:
			case o.Kind == order.Refund:
				counts["refunds"] += amount
			default:
				counts["gross"] += amount
				counts["item "+l.SKU] += amount
				counts["country "+o.Country] += amount
				seen[o.CustomerRef] = true
			}
		}
	}
	for buyer := range seen {
		if first[buyer] >= r.From {
			counts["new"]++
		} else {
			counts["returning"]++
		}
	}
	return counts
}

func TestAnyRangeAgreesWithARecountAlsoAfterAnUpgradeAndAChangeOfZone(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	random := rand.New(rand.NewPCG(3, 4))
	start := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
	var orders []order.Order
	for i := range 600 {
		o := order.Order{
			ExternalID:  fmt.Sprint(i),
			Kind:        []order.Kind{order.Sale, order.Refund}[random.IntN(8)/7],
			CustomerRef: fmt.Sprint(random.IntN(150)),
			Buyer:       order.Buyer{Country: []string{"Chile", "Japan", "Kenya"}[random.IntN(3)]},
			PlacedAt:    start.Add(time.Duration(random.IntN(400*24)) * time.Hour),
		}
		for range 1 + random.IntN(3) {
			o.Lines = append(o.Lines, order.Line{
				SKU:       fmt.Sprint(random.IntN(9)),
				Quantity:  1 + random.Int32N(3),
				UnitPrice: money.Amount(1 + random.IntN(999)),
			})
		}
		orders = append(orders, o)
	}
	record(t, m, actor, orders[:300]...)
	record(t, m, actor, orders[300:]...)
	actor = m.SetTier(actor, billing.Change{Tier: "scale"})

	for _, zone := range []string{"UTC", "Australia/Adelaide"} {
		actor = inZone(t, m, actor, zone)
		for range 25 {
			from := analytics.DayOf(start) + analytics.Day(random.IntN(400)-10)
			to := from + analytics.Day(random.IntN(1+random.IntN(400)))
			r := read(t, actor, analytics.Query{From: from.String(), To: to.String()})
			got := map[string]int64{
				"gross":        int64(r.Totals.Now.Gross),
				"refunds":      int64(r.Totals.Now.Refunds),
				"gross before": int64(r.Totals.Before.Gross),
				"new":          r.NewBuyers,
				"returning":    r.ReturningBuyers,
			}
			for _, item := range r.Top {
				got["item "+item.SKU] = int64(item.Gross)
			}
			for _, country := range r.Countries {
				got["country "+country.Name] = int64(country.Gross)
			}
			maps.DeleteFunc(got, func(_ string, n int64) bool { return n == 0 })
			if diff := cmp.Diff(recount(orders, actor.Zone, r.Range), got); diff != "" {
				t.Fatalf("%s to %s in %s:\n%s", r.From, r.To, zone, diff)
			}
		}
	}
}

func TestViewsStockAndTheirFiles(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	m.Create(actor, shoptest.Stocked("Mug", 30))
	m.Create(actor, shoptest.Stocked("=Vase", 5))
	record(t, m, actor, sale("2025-03-02T12:00:00Z", "Mug", 20))
	at := time.Date(2025, 3, 1, 12, 0, 0, 0, time.UTC)
	shoptest.Check(t, analytics.RecordViews(t.Context(), m.Admin, actor.Entitlements, []analytics.Views{
		{SKU: "Mug", At: at, Count: 3},
		{SKU: "=Vase", At: at, Count: 5},
	}))

	r := read(t, actor, analytics.Query{From: "2025-03-01", To: "2025-03-10", By: analytics.ByMonth})
	for table, want := range map[analytics.Table]string{
		analytics.SalesTable:     "2025-03-01,2025-03-10,20.00,0.00,20.00,1,20.00,20,8,0.1250,0.00,0,0",
		analytics.TopTable:       "Mug,Mug,20.00,20,3",
		analytics.UnsoldTable:    "'=Vase,,0.00,0,5",
		analytics.StockTable:     "Mug,Mug,30,20,15",
		analytics.CountriesTable: ",1,20.00,0.00",
		analytics.BuyersTable:    "0,0",
	} {
		var file bytes.Buffer
		shoptest.Check(t, r.WriteCSV(&file, table, money.USD))
		_, rows, _ := strings.Cut(file.String(), "\r\n")
		shoptest.Equal(t, string(table), rows, want+"\r\n")
	}
	for q, cause := range map[analytics.Query]string{
		{From: "soon"}:                         "Write a date",
		{From: "2025-02-01", To: "2025-01-01"}: "not after the last",
		{From: "1970-01-01"}:                   "up to 20 years",
		{By: "hour"}:                           "day, week or month",
	} {
		_, err := analytics.Read(t.Context(), actor, q, 1)
		shoptest.Equal(t, cause, strings.Contains(shoptest.Refused(t, err, fault.Invalid).Message, cause), true)
	}
}

package console_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/console"
	"stratos/internal/demo"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// monthStart is the first moment of the UTC month that was some months ago.
func monthStart(ago int) time.Time {
	year, month, _ := time.Now().UTC().Date()
	return time.Date(year, month-time.Month(ago), 1, 0, 0, 0, 0, time.UTC)
}

func midMonth(ago int) time.Time { return monthStart(ago).AddDate(0, 0, 10) }

// past is a period that a test puts into a seller's history. It is monthly and in USD, unless it says otherwise.
type past struct {
	slug, kind, tier, status string
	from, until              time.Time // until is zero for no end
	price                    money.Amount
	yearly                   bool
	endedBy                  string
}

func addHistory(t *testing.T, m *shoptest.Market, periods ...past) {
	t.Helper()
	for _, p := range periods {
		var until, anchor *time.Time
		var subscription *uuid.UUID
		var interval tier.Interval
		if !p.until.IsZero() {
			until = &p.until
		}
		if p.price > 0 {
			subscription = new(uuid.New())
			anchor = &p.from
			interval = tier.Month
		}
		if p.yearly {
			interval = tier.Year
		}
		m.Exec(t, "INSERT INTO sellers (slug, name) VALUES ($1::text, $1::text) ON CONFLICT DO NOTHING", p.slug)
		m.Exec(t, `INSERT INTO tier_periods (seller_id, kind, tier, version, status, starts_at, expires_at,
				subscription_id, billing_anchor, billing_interval, price, currency, ended_by)
			SELECT id, $2, $3, 1, $4, $5, $6, $7, $8, $9, $10, 'USD', $11 FROM sellers WHERE slug = $1`,
			p.slug, p.kind, p.tier, p.status, p.from, until, subscription, anchor, interval, p.price, p.endedBy)
	}
}

func paid(slug, key string, price money.Amount, from, until time.Time) past {
	return past{slug: slug, kind: "subscription", tier: key, status: "active", price: price, from: from, until: until}
}

func (p past) as(kind, status string) past {
	p.kind = kind
	p.status = status
	return p
}

func (p past) byTheYear() past {
	p.yearly = true
	return p
}

func trial(slug, key string, from time.Time) past {
	return paid(slug, key, 0, from, from.AddDate(0, 0, 14)).as("trial", "trialing")
}

var never time.Time

func finances(t *testing.T, m *shoptest.Market) console.Finances {
	t.Helper()
	f, err := console.ReadFinances(t.Context(), m.Admin)
	shoptest.Check(t, err)
	return f
}

func revenueLines(t *testing.T, m *shoptest.Market) []string {
	t.Helper()
	var file bytes.Buffer
	shoptest.Check(t, console.ExportRevenue(t.Context(), m.Admin, &file))
	return strings.Split(strings.TrimSpace(file.String()), "\r\n")[1:]
}

func TestRevenueIsSplitByMonthAndNoEditChangesThePast(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	addHistory(t, m,
		paid("old", "growth", 30_00, midMonth(20), never),
		paid("rises", "growth", 50_00, midMonth(5), midMonth(3)),
		paid("rises", "scale", 100_00, midMonth(3), never),
		paid("yearly", "growth", 500_00, monthStart(4), never).byTheYear(), // 41.67 a month
		paid("falls", "scale", 100_00, midMonth(5), never),
		paid("falls", "growth", 50_00, midMonth(2), never).as("choice", "active"),
		paid("leaves", "growth", 50_00, midMonth(4), monthStart(2)),
		paid("brief", "scale", 100_00, midMonth(3), midMonth(3).AddDate(0, 0, 5)),
		paid("late", "growth", 45_00, midMonth(5), midMonth(2)),
		paid("late", "growth", 45_00, midMonth(2), midMonth(1)).as("subscription", "past_due"),
		paid("late", "growth", 45_00, midMonth(1), never),
		trial("old", "scale", monthStart(2).AddDate(0, 0, -7)),
		trial("rises", "scale", midMonth(3).AddDate(0, 0, -14)),
	)
	// opening, new, upgraded, downgraded, lost, closing, sellers, trials ended and converted
	want := map[int]string{
		11: "30.00,0.00,0.00,0.00,0.00,30.00,1,0,0",
		5:  "30.00,195.00,0.00,0.00,0.00,225.00,4,0,0",
		4:  "225.00,91.67,0.00,0.00,0.00,316.67,6,0,0",
		3:  "316.67,0.00,50.00,0.00,0.00,366.67,6,1,1",
		2:  "366.67,0.00,0.00,-50.00,-95.00,221.67,4,1,0",
		1:  "221.67,45.00,0.00,0.00,0.00,266.67,5,0,0",
		0:  "266.67,0.00,0.00,0.00,0.00,266.67,5,0,0",
	}
	check := func(when string) {
		lines := revenueLines(t, m)
		shoptest.Equal(t, when+": lines", len(lines), 12)
		for ago, figures := range want {
			shoptest.Equal(t, when, lines[11-ago], monthStart(ago).Format("2006-01")+",USD,"+figures)
		}
	}
	check("at first")
	m.EditTier("growth", tier.Rollout{}, func(t *tier.Tier) { t.Price = 99_00 })
	check("after an edit for new subscribers")

	// Those who paid 30, 45 and 50 now pay 48, and the yearly price stays.
	m.EditTier("growth", tier.Rollout{Everyone: true}, func(t *tier.Tier) { t.Price = 48_00 })
	want[0] = "266.67,0.00,21.00,-2.00,0.00,285.67,5,0,0"
	check("after an edit for everyone")
	shoptest.Equal(t, "from Growth", finances(t, m).Revenue[0].ByTier["growth"], 3*48_00+41_67)
}

func TestRevenueKeepsCurrenciesApart(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	addHistory(t, m,
		paid("monthly", "growth", 50_00, midMonth(2), never),
		paid("yearly", "scale", 1200_00, midMonth(2), never).byTheYear(),
	)
	prices := map[string]string{"month_price_growth": "7000", "month_price_scale": "15000"}
	change := tier.CurrencyChange{Currency: "JPY", Prices: func(field string) string { return prices[field] }}
	if err := tier.ChangeCurrency(t.Context(), m.Admin, change); !strings.Contains(fmt.Sprint(err), "by the year") {
		t.Fatalf("got %v, want a yearly price to be needed", err)
	}
	prices["year_price_scale"] = "150006"
	shoptest.Check(t, tier.ChangeCurrency(t.Context(), m.Admin, change))
	// A yearly subscriber keeps the last yearly price, not the first.
	m.EditTier("scale", tier.Rollout{Everyone: true}, func(t *tier.Tier) { t.YearlyPrice = nil })

	lines := revenueLines(t, m)
	month := monthStart(0).Format("2006-01")
	shoptest.Equal(t, "lines", len(lines), 24)
	shoptest.Equal(t, "in yen", lines[11], month+",JPY,0,19501,0,0,0,19501,2,0,0")
	shoptest.Equal(t, "in dollars", lines[23], month+",USD,150.00,0.00,0.00,0.00,-150.00,0.00,0,0,0")
}

func TestPastDueListsThoseWhoStillOwe(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ago := func(days int) time.Time {
		return time.Now().Truncate(time.Hour).Add(time.Duration(-24*days) * time.Hour)
	}
	cancelled := paid("cancelled", "growth", 50_00, ago(9), ago(5)).as("card", "grace")
	cancelled.endedBy = "Stripe"
	addHistory(t, m,
		paid("invoice", "growth", 50_00, ago(30), never).as("subscription", "past_due"),
		paid("ran-out", "growth", 50_00, ago(20), ago(13)).as("card", "grace"),
		paid("unpaid", "growth", 50_00, ago(15), ago(8)).as("card", "grace"),
		paid("unpaid", "growth", 50_00, ago(8), never).as("card", "past_due"),
		paid("in-grace", "scale", 100_00, ago(2), ago(-5)).as("card", "grace"),
		paid("recovered", "growth", 50_00, ago(20), ago(13)).as("card", "grace"),
		paid("recovered", "growth", 50_00, ago(10), never).as("card", "active"),
		paid("over", "growth", 50_00, ago(30), ago(3)).as("subscription", "past_due"),
		paid("direct", "growth", 50_00, ago(30), never).as("subscription", "past_due"),
		paid("direct", "scale", 0, ago(3), never).as("direct", "active"),
		cancelled,
	)
	var got []string
	for _, seller := range finances(t, m).PastDue {
		days := int(time.Since(seller.Since).Hours() / 24)
		got = append(got, fmt.Sprintf("%s %d %t", seller.Slug, days, seller.GraceUntil != nil))
	}
	shoptest.Equal(t, "who, for how many days, and whether in grace", strings.Join(got, ", "),
		"invoice 30 false, ran-out 20 false, unpaid 15 false, in-grace 2 true")

	var file bytes.Buffer
	shoptest.Check(t, console.ExportPastDue(t.Context(), m.Admin, &file))
	want := "invoice,invoice,growth,month,50.00,USD,false," + ago(30).UTC().Format(time.RFC3339) + ","
	shoptest.Equal(t, "the first line", strings.Split(file.String(), "\r\n")[1], want)
}

func TestDemoHasAYearOfRevenueThatAgreesWithAskingEverySeller(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for range 2 {
		shoptest.Check(t, demo.Prepare(t.Context(), m.DB))
	}
	f := finances(t, m)
	var all console.RevenueMonth
	for _, month := range f.Revenue[0].Months {
		want := dbtest.Value[int64](t, m.Database, `
			SELECT sum(CASE billing_interval WHEN 'year' THEN round(price / 12.0) ELSE price END)::bigint
			FROM sellers, price_at(id, least(now(), $1::timestamptz - interval '1 microsecond'))`,
			month.Start.AddDate(0, 1, 0))
		shoptest.Equal(t, month.Start.Format("Jan 2006"), month.Closing(), money.Amount(want))
		all.Upgraded += month.Upgraded
		all.Downgraded += month.Downgraded
		all.Lost += month.Lost
	}
	trials := f.Conversions.Total()
	if all.Upgraded == 0 || all.Downgraded == 0 || all.Lost == 0 || trials.Converted == 0 {
		t.Errorf("the year lacks something: %+v, %+v", all, trials)
	}
	shoptest.Equal(t, "past due", len(f.PastDue), 4)
	for query, want := range map[string]int64{
		"SELECT count(*) FROM sellers":                                                   154,
		"SELECT count(*) FROM upgrade_requests":                                          3,
		"SELECT count(*) FROM upgrade_requests WHERE requested_by = 'basic@example.com'": 0,
	} {
		shoptest.Equal(t, query, dbtest.Value[int64](t, m.Database, query), want)
	}
}

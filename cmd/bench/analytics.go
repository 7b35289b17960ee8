package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"stratos/handlers/api"
)

// The two shops differ only in how much they sell.
const (
	soldProducts  = 2000
	buyers        = 5000
	linesPerOrder = 5
)

var countries = strings.Fields("US GB DE FR CA AU NL SE JP ES IT NO DK FI BE AT CH IE PT PL")

// benchAnalytics reads the page of the last 365 days.
func benchAnalytics(ctx context.Context, l *lab) error {
	const loads = 21
	path := "/seller/analytics?from=" + time.Now().AddDate(0, 0, -364).Format(time.DateOnly)
	var medians []float64
	for _, lines := range []int{100_000, 1_000_000} {
		s, err := l.newShop(ctx)
		if err != nil {
			return err
		}
		var times []float64
		_, err = s.serve(ctx, func() error {
			if err := s.sell(ctx, lines); err != nil {
				return err
			}
			for range loads {
				start := time.Now()
				if err := s.send(ctx, http.MethodGet, path, nil, io.Discard); err != nil {
					return err
				}
				times = append(times, time.Since(start).Seconds()*1000)
			}
			return nil
		})
		if err != nil {
			return err
		}
		medians = append(medians, median(times))
	}
	note("a year's page, 100,000 order lines (median of 21)", medians[0], "ms")
	l.atMost("a year's page, 1,000,000 order lines (median of 21)", medians[1], 150, "ms")
	l.atMost("times as long", medians[1]/medians[0], 2, "x")
	return nil
}

// sell gives the shop its products, then a year of orders through the operator
// API, spread evenly over days, products and buyers.
func (s *shop) sell(ctx context.Context, lines int) error {
	file := "title,sku,price,stock\n"
	for i := range soldProducts {
		file += fmt.Sprintf("Product %d,P%[1]d,9.99,%d\n", i, 1+i%500)
	}
	if err := s.importFile(ctx, strings.NewReader(file), soldProducts); err != nil {
		return err
	}
	token, err := s.command(ctx, "admin", "token", "Bench").Output()
	if err != nil {
		return err
	}
	operator, random := s.withBearer(strings.TrimSpace(string(token))), rand.New(rand.NewPCG(2, 2))
	const year = 364 * 24 * time.Hour
	orders, start := lines/linesPerOrder, time.Now().Add(-year)
	batch := api.OrdersInput{TakeStock: new(false)}
	for i := range orders {
		buyer := random.IntN(buyers)
		o := api.OrderInput{
			ExternalID: fmt.Sprint(i), Status: "shipped", PlacedAt: start.Add(year / time.Duration(orders) * time.Duration(i)),
			CustomerRef: fmt.Sprint("buyer ", buyer), Country: countries[buyer%len(countries)],
		}
		for range linesPerOrder {
			o.Lines = append(o.Lines, api.LineInput{SKU: fmt.Sprint("P", random.IntN(soldProducts)), Quantity: 1 + random.Int32N(3), UnitPrice: "9.99"})
		}
		if batch.Orders = append(batch.Orders, o); len(batch.Orders) < 1000 {
			continue
		}
		body, err := json.Marshal(batch)
		if err != nil {
			return err
		}
		if err := operator.send(ctx, http.MethodPost, "/api/admin/sellers/bench/orders", bytes.NewReader(body), io.Discard); err != nil {
			return err
		}
		batch.Orders = nil
	}
	// A real year would have given autovacuum the time for this.
	return execute(ctx, s.database, "VACUUM (ANALYZE) orders, order_lines, tallies, buyers, products")
}

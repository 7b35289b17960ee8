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

// The two markets' busy shops differ only in how much they sell.
const (
	soldProducts  = 2000
	buyers        = 5000
	linesPerOrder = 5
)

var countries = strings.Fields("US GB DE FR CA AU NL SE JP ES IT NO DK FI BE AT CH IE PT PL")

// benchAnalytics reads the page of the last 365 days.
func benchAnalytics(ctx context.Context, r *runner) error {
	from := time.Now().AddDate(0, 0, -364).Format(time.DateOnly)
	page := view{"a year's page", "busy", "/seller/analytics?from=" + from}
	return r.withBothMarkets(ctx, func(small, large *market) error {
		took, err := r.compare(ctx, small, large, page, page)
		r.atMost("with 1,000,000 order lines", took, 150, "ms")
		return err
	})
}

// sell sends the busy shop a year of orders through the operator API, spread
// evenly over days, products and buyers.
func (s *shop) sell(ctx context.Context, lines int) error {
	token, err := s.command(ctx, "admin", "token", "Bench").Output()
	if err != nil {
		return err
	}
	operator := s.withBearer(strings.TrimSpace(string(token)))
	random := rand.New(rand.NewPCG(2, 2))
	const year = 364 * 24 * time.Hour
	orders := lines / linesPerOrder
	start := time.Now().Add(-year)
	batch := api.OrdersInput{TakeStock: new(false)}
	for i := range orders {
		buyer := random.IntN(buyers)
		o := api.OrderInput{
			ExternalID:  fmt.Sprint(i),
			Status:      "shipped",
			PlacedAt:    start.Add(year / time.Duration(orders) * time.Duration(i)),
			CustomerRef: fmt.Sprint("buyer ", buyer),
			Country:     countries[buyer%len(countries)],
		}
		for range linesPerOrder {
			o.Lines = append(o.Lines, api.LineInput{
				SKU:       fmt.Sprintf("SKU-%07d", 1+random.IntN(soldProducts)),
				Quantity:  1 + random.Int32N(3),
				UnitPrice: "9.99",
			})
		}
		batch.Orders = append(batch.Orders, o)
		if len(batch.Orders) < 1000 {
			continue
		}
		body, err := json.Marshal(batch)
		if err != nil {
			return err
		}
		err = operator.send(ctx, http.MethodPost, "/api/admin/sellers/busy/orders", bytes.NewReader(body), io.Discard)
		if err != nil {
			return err
		}
		batch.Orders = nil
	}
	return nil
}

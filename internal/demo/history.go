package demo

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"stratos/internal/access"
	"stratos/internal/analytics"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/support/text"
)

var (
	givenNames = strings.Fields("Ada Ben Chloe Dev Elena Finn Grace Hugo Imani Jonas Keiko " +
		"Liam Maya Noor Oscar Priya Quinn Rosa Sam Tariq Uma Viktor Wren Yusuf Zoe")
	familyNames = strings.Fields("Abara Berg Castillo Dunne Eriksen Fischer Gallo Hart Ito Jensen " +
		"Kaur Lindqvist Moreau Novak Okafor Patel Reyes Silva Tan Walsh")
	abroad = []string{"CA", "GB", "US", "DE", "FR", "NL", "AU", "SE", "JP"}
)

// buyer is the nth made-up buyer of a shop in a country.
func buyer(n int, home string) order.Buyer {
	name := givenNames[n%len(givenNames)] + " " + familyNames[n/len(givenNames)%len(familyNames)]
	b := order.Buyer{
		Name:    name,
		Email:   fmt.Sprint(text.Slug(name), n/500+1, "@example.com"),
		Address: fmt.Sprintf("%d Example Street\nSampleton", 1+n%90),
		Country: home,
	}
	if n%4 == 0 {
		b.Country = abroad[n/4%len(abroad)*(n%3)/2]
	}
	return b
}

// addHistory gives a shop a year of orders and views, up to yesterday. It grows, is
// busier at weekends and before Christmas, and has one product that nobody buys.
func (s shop) addHistory(
	ctx context.Context, operator access.Admin, owner access.Actor, onSale []product.Product,
) error {
	const days = 366
	random := rand.New(rand.NewPCG(uint64(len(s.Name)), 1))
	var orders []order.Order
	var views []analytics.Views
	for ago := days; ago > 0; ago-- {
		day := (analytics.Today(owner.Entitlements) - analytics.Day(ago)).Start(owner.Zone)
		growth := 1.3 - 0.7*float64(ago)/days
		season := 1 + 0.7*math.Exp(-math.Pow(float64(day.YearDay()-340)/16, 2))
		busy := s.ordersADay * growth * season
		if day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
			busy *= 1.35
		}
		for i, p := range onSale {
			count := 1 + int64(busy*float64(2+i)*(0.3+random.Float64()/3))
			views = append(views, analytics.Views{ProductID: p.ID, At: day, Count: count})
		}
		for n := range int(busy * (0.5 + random.Float64())) {
			o := order.Order{
				ExternalID: fmt.Sprintf("%s-%d", day.Format("060102"), n+1),
				Status:     order.Shipped,
				Buyer:      buyer(37*random.IntN(10+len(orders)), s.country),
				PlacedAt:   day.Add(time.Duration(7*60+random.IntN(16*60)) * time.Minute),
			}
			for range 1 + random.IntN(5)/3 {
				p := onSale[1+max(random.IntN(len(onSale)-1), random.IntN(len(onSale)-1))]
				v := p.Variants[random.IntN(len(p.Variants))]
				o.Lines = append(o.Lines, order.Line{SKU: v.SKU, Quantity: 1 + random.Int32N(6)/5, UnitPrice: *v.Price})
			}
			if random.IntN(35) == 0 {
				o.Kind = order.Refund
				o.Lines = o.Lines[:1]
			}
			orders = append(orders, o)
		}
	}
	// They are numbered in this order.
	slices.SortStableFunc(orders, func(a, b order.Order) int { return a.PlacedAt.Compare(b.PlacedAt) })
	if _, err := order.Record(ctx, operator, owner.Entitlements, orders, false); err != nil {
		return err
	}
	return analytics.RecordViews(ctx, operator, owner.Entitlements, views)
}

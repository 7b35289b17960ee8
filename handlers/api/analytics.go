package api

import (
	"context"

	"stratos/handlers/guard"
	"stratos/internal/analytics"
)

// Figures is what happened over some days.
type Figures struct {
	Gross        string  `json:"gross"`
	Refunds      string  `json:"refunds" doc:"Positive."`
	Net          string  `json:"net"`
	Orders       int64   `json:"orders" doc:"Sales, not refunds."`
	AverageOrder string  `json:"average_order"`
	Units        int64   `json:"units"`
	Views        int64   `json:"views"`
	Conversion   float64 `json:"conversion" doc:"Orders for each view."`
}

// Dated is the figures of the day, week or month that starts on a date.
type Dated struct {
	Date string `json:"date" format:"date"`
	Figures
}

// Item is a product, or a SKU that is none.
type Item struct {
	ProductID *string `json:"product_id"`
	SKU       string  `json:"sku" doc:"Empty for a product with several variants."`
	Title     string  `json:"title"`
	Gross     string  `json:"gross"`
	Units     int64   `json:"units"`
	Views     int64   `json:"views"`
}

// StockItem is a product, and how long its stock lasts at the range's rate of sale.
type StockItem struct {
	Item
	Stock    int64 `json:"stock"`
	DaysLeft int64 `json:"days_left"`
}

// CountrySales is the sales to one country.
type CountrySales struct {
	Country string `json:"country"`
	Orders  int64  `json:"orders"`
	Gross   string `json:"gross"`
	Refunds string `json:"refunds"`
}

// Analytics is a range's report. Its lists have up to 50 entries.
type Analytics struct {
	From            string         `json:"from" format:"date"`
	To              string         `json:"to" format:"date"`
	Totals          Figures        `json:"totals"`
	Previous        Figures        `json:"previous" doc:"As many days, just before."`
	Days            []Dated        `json:"days" doc:"Every day of the range."`
	Periods         []Dated        `json:"periods"`
	NewBuyers       int64          `json:"new_buyers"`
	ReturningBuyers int64          `json:"returning_buyers"`
	TopProducts     []Item         `json:"top_products" doc:"By gross sales."`
	SeenNotBought   []Item         `json:"seen_not_bought"`
	DaysOfStock     []StockItem    `json:"days_of_stock"`
	Countries       []CountrySales `json:"countries"`
}

func readAnalytics(ctx context.Context, in *analytics.Query) (*Body[Analytics], error) {
	const listLength = 50
	actor := guard.Actor(ctx)
	r, err := analytics.Read(ctx, actor, *in, listLength)
	decimal := actor.Currency.Decimal
	figures := func(f analytics.Figures) Figures {
		return Figures{decimal(f.Gross), decimal(f.Refunds), decimal(f.Net()), f.Orders, decimal(f.AverageOrder()), f.Units, f.Views, f.Conversion()}
	}
	dated := func(f analytics.Figures) Dated { return Dated{f.From.String(), figures(f)} }
	item := func(i analytics.Item) Item {
		return Item{optionalID(i.ProductID), i.SKU, i.Title, decimal(i.Gross), i.Units, i.Views}
	}
	return &Body[Analytics]{Analytics{
		From: r.From.String(), To: r.To.String(), Totals: figures(r.Totals.Now), Previous: figures(r.Totals.Before),
		Days: each(r.Daily, dated), Periods: each(r.Periods, func(p analytics.Period) Dated { return dated(p.Now) }),
		NewBuyers: r.NewBuyers, ReturningBuyers: r.ReturningBuyers, TopProducts: each(r.Top, item), SeenNotBought: each(r.Unsold, item),
		DaysOfStock: each(r.RunningOut, func(i analytics.Item) StockItem { return StockItem{item(i), i.Stock, i.DaysOfStock} }),
		Countries: each(r.Countries, func(c analytics.Country) CountrySales {
			return CountrySales{c.Name, c.Orders, decimal(c.Gross), decimal(c.Refunds)}
		}),
	}}, err
}

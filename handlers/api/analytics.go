package api

import (
	"context"

	"stratos/handlers/guard"
	"stratos/internal/analytics"
	"stratos/internal/support/money"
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
	report, err := analytics.Read(ctx, actor, *in, listLength)
	if err != nil {
		return nil, err
	}
	return &Body[Analytics]{publicAnalytics(report, actor.Currency)}, nil
}

func publicAnalytics(r analytics.Report, c money.Currency) Analytics {
	day := func(f analytics.Figures) Dated { return Dated{Date: f.From.String(), Figures: publicFigures(f, c)} }
	period := func(p analytics.Period) Dated { return day(p.Now) }
	item := func(i analytics.Item) Item { return publicItem(i, c) }
	stockItem := func(i analytics.Item) StockItem {
		return StockItem{Item: item(i), Stock: i.Stock, DaysLeft: i.DaysOfStock}
	}
	country := func(sales analytics.Country) CountrySales {
		return CountrySales{
			Country: sales.Name,
			Orders:  sales.Orders,
			Gross:   c.Decimal(sales.Gross),
			Refunds: c.Decimal(sales.Refunds),
		}
	}
	return Analytics{
		From:            r.From.String(),
		To:              r.To.String(),
		Totals:          publicFigures(r.Totals.Now, c),
		Previous:        publicFigures(r.Totals.Before, c),
		Days:            mapSlice(r.Daily, day),
		Periods:         mapSlice(r.Periods, period),
		NewBuyers:       r.NewBuyers,
		ReturningBuyers: r.ReturningBuyers,
		TopProducts:     mapSlice(r.Top, item),
		SeenNotBought:   mapSlice(r.Unsold, item),
		DaysOfStock:     mapSlice(r.RunningOut, stockItem),
		Countries:       mapSlice(r.Countries, country),
	}
}

func publicFigures(f analytics.Figures, c money.Currency) Figures {
	return Figures{
		Gross:        c.Decimal(f.Gross),
		Refunds:      c.Decimal(f.Refunds),
		Net:          c.Decimal(f.Net()),
		Orders:       f.Orders,
		AverageOrder: c.Decimal(f.AverageOrder()),
		Units:        f.Units,
		Views:        f.Views,
		Conversion:   f.Conversion(),
	}
}

func publicItem(i analytics.Item, c money.Currency) Item {
	return Item{
		ProductID: optionalID(i.ProductID),
		SKU:       i.SKU,
		Title:     i.Title,
		Gross:     c.Decimal(i.Gross),
		Units:     i.Units,
		Views:     i.Views,
	}
}

package analytics

import (
	"encoding/csv"
	"io"
	"strconv"

	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// MaxRows is the length of the lists in a download.
const MaxRows = 10_000

// Table names one of a report's tables.
type Table string

// Every table.
const (
	SalesTable     Table = "sales"
	TopTable       Table = "top-products"
	UnsoldTable    Table = "seen-not-bought"
	StockTable     Table = "days-of-stock"
	CountriesTable Table = "countries"
	BuyersTable    Table = "buyers"
)

// WriteCSV writes one table, as Excel opens it.
func (r Report) WriteCSV(w io.Writer, table Table, c money.Currency) error {
	n := func(n int64) string { return strconv.FormatInt(n, 10) }
	var rows [][]string
	add := func(cells ...string) { rows = append(rows, cells) }
	switch table {
	case SalesTable:
		add("from", "to", "gross", "refunds", "net", "orders", "average_order", "units", "views", "conversion",
			"previous_net", "previous_orders", "previous_views")
		for _, p := range r.Periods {
			f := p.Now
			add(
				f.From.String(), f.To.String(),
				c.Decimal(f.Gross), c.Decimal(f.Refunds), c.Decimal(f.Net()),
				n(f.Orders), c.Decimal(f.AverageOrder()), n(f.Units),
				n(f.Views), strconv.FormatFloat(f.Conversion(), 'f', 4, 64),
				c.Decimal(p.Before.Net()), n(p.Before.Orders), n(p.Before.Views),
			)
		}
	case TopTable, UnsoldTable:
		add("title", "sku", "gross", "units", "views")
		items := r.Top
		if table == UnsoldTable {
			items = r.Unsold
		}
		for _, i := range items {
			add(text.EscapeFormula(i.Title), text.EscapeFormula(i.SKU), c.Decimal(i.Gross), n(i.Units), n(i.Views))
		}
	case StockTable:
		add("title", "sku", "stock", "units", "days_left")
		for _, i := range r.RunningOut {
			add(text.EscapeFormula(i.Title), text.EscapeFormula(i.SKU), n(i.Stock), n(i.Units), n(i.DaysOfStock))
		}
	case CountriesTable:
		add("country", "orders", "gross", "refunds")
		for _, country := range r.Countries {
			add(text.EscapeFormula(country.Name), n(country.Orders), c.Decimal(country.Gross),
				c.Decimal(country.Refunds))
		}
	case BuyersTable:
		add("new_buyers", "returning_buyers")
		add(n(r.NewBuyers), n(r.ReturningBuyers))
	default:
		return fault.New(fault.NotFound, "There is no such table.")
	}
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	file := csv.NewWriter(w)
	file.UseCRLF = true
	return file.WriteAll(rows)
}

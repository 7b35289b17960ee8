package advice

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/support/money"
)

// Invoice is one of Stripe's.
type Invoice struct {
	Number   string
	Paid     bool
	Total    money.Amount // negative for a credit
	Currency money.Currency
	IssuedAt time.Time
	URL      string
}

func readInvoices(ctx context.Context, tx *db.Tx, seller uuid.UUID) (invoices []Invoice, err error) {
	rows, err := tx.StripeInvoices(ctx, seller)
	for _, row := range rows {
		invoices = append(invoices, Invoice{
			Number:   row.Number,
			Paid:     row.Status == "paid",
			Total:    money.Amount(row.Total),
			Currency: money.Currency(row.Currency),
			IssuedAt: row.IssuedAt,
			URL:      row.Url,
		})
	}
	return invoices, err
}

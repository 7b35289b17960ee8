package console

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/billing"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// PastDue is a seller whose payment is outstanding.
type PastDue struct {
	Slug, Name string
	Tier       string
	Interval   tier.Interval
	Price      money.Amount // for one interval
	Currency   money.Currency
	ByCard     bool
	Since      time.Time
	GraceUntil *time.Time // nil unless they still have the tier
}

func readPastDue(ctx context.Context, tx *db.Tx, now time.Time) ([]PastDue, error) {
	rows, err := tx.PastDue(ctx)
	sellers := make([]PastDue, len(rows))
	for i, row := range rows {
		sellers[i] = PastDue{
			Slug:     row.Slug,
			Name:     row.Name,
			Tier:     row.Tier,
			Interval: tier.Interval(row.BillingInterval),
			Price:    money.Amount(row.Price),
			Currency: money.Currency(row.Currency),
			ByCard:   row.ByCard,
			Since:    row.Since,
		}
		if billing.Status(row.Status) == billing.Grace && row.ExpiresAt != nil && row.ExpiresAt.After(now) {
			sellers[i].GraceUntil = row.ExpiresAt
		}
	}
	return sellers, err
}

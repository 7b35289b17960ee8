package console

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"stratos/internal/access"
	"stratos/internal/support/text"
)

// ExportRevenue writes a line for each currency and month, as CSV. Trials have no
// currency, so only the billing currency's lines count them.
func ExportRevenue(ctx context.Context, admin access.Admin, w io.Writer) error {
	f, err := ReadFinances(ctx, admin)
	if err != nil {
		return err
	}
	lines := [][]string{{
		"month", "currency", "opening", "new", "upgraded", "downgraded", "lost", "closing",
		"paying_sellers", "trials_ended", "trials_converted",
	}}
	for n, revenue := range f.Revenue {
		decimal := revenue.Currency.Decimal
		for i, month := range revenue.Months {
			var trials Conversion
			if n == 0 {
				trials = f.Conversions[i]
			}
			lines = append(lines, []string{
				month.Start.Format("2006-01"),
				string(revenue.Currency),
				decimal(month.Opening),
				decimal(month.New),
				decimal(month.Upgraded),
				decimal(month.Downgraded),
				decimal(month.Lost),
				decimal(month.Closing()),
				strconv.FormatInt(month.Sellers, 10),
				strconv.FormatInt(trials.Ended, 10),
				strconv.FormatInt(trials.Converted, 10),
			})
		}
	}
	return writeCSV(w, lines)
}

// ExportPastDue writes a line for each seller who is past due, as CSV.
func ExportPastDue(ctx context.Context, admin access.Admin, w io.Writer) error {
	f, err := ReadFinances(ctx, admin)
	if err != nil {
		return err
	}
	lines := [][]string{{"seller", "name", "tier", "interval", "price", "currency", "by_card", "since", "grace_until"}}
	for _, seller := range f.PastDue {
		var graceUntil string
		if seller.GraceUntil != nil {
			graceUntil = seller.GraceUntil.UTC().Format(time.RFC3339)
		}
		lines = append(lines, []string{
			seller.Slug,
			text.EscapeFormula(seller.Name),
			seller.Tier,
			string(seller.Interval),
			seller.Currency.Decimal(seller.Price),
			string(seller.Currency),
			strconv.FormatBool(seller.ByCard),
			seller.Since.UTC().Format(time.RFC3339),
			graceUntil,
		})
	}
	return writeCSV(w, lines)
}

// writeCSV starts with the byte order mark, by which Excel knows UTF-8.
func writeCSV(w io.Writer, lines [][]string) error {
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	file := csv.NewWriter(w)
	file.UseCRLF = true
	return file.WriteAll(lines)
}

package console

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"math"
	"time"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/order"
	"stratos/internal/support/calendar"
	"stratos/internal/support/text"
)

// AuditFilter picks entries of the audit log. The tags name its parameters. Days are in UTC.
type AuditFilter struct {
	Action string `query:"action"`
	Seller string `query:"seller"`
	Actor  string `query:"actor"`
	From   string `query:"from"`
	To     string `query:"to"`
	Before int64  `query:"before"` // the id of the last entry of the page before
}

// AuditEntry is an entry with its seller's slug.
type AuditEntry struct {
	audit.Entry
	Slug string
}

func searchAudit(
	ctx context.Context, admin access.Admin, f AuditFilter, size int,
) (rows []store.SearchAuditRow, older int64, err error) {
	since, err := calendar.StartOfDay(time.UTC, "from", f.From)
	if err != nil {
		return nil, 0, err
	}
	if since == nil {
		since = &order.Earliest
	}
	until, err := calendar.EndOfDay(time.UTC, "to", f.To)
	if err != nil {
		return nil, 0, err
	}
	if until == nil {
		until = &order.Latest
	}
	err = admin.Do(ctx, func(tx *db.Tx) error {
		rows, err = tx.SearchAudit(ctx, store.SearchAuditParams{
			BeforeID: cmp.Or(f.Before, math.MaxInt64),
			Action:   text.Line(f.Action),
			Slug:     text.Slug(f.Seller),
			Actor:    search.Pattern(f.Actor),
			Since:    *since,
			Until:    *until,
			PageSize: int32(size + 1),
		})
		return err
	})
	if len(rows) > size {
		older = rows[size-1].AuditLog.ID
		rows = rows[:size]
	}
	return rows, older, err
}

// SearchAudit gives a page, newest first, and the Before of the next or 0.
func SearchAudit(
	ctx context.Context, admin access.Admin, f AuditFilter,
) (entries []AuditEntry, older int64, err error) {
	const pageSize = 50
	rows, older, err := searchAudit(ctx, admin, f, pageSize)
	if err != nil {
		return nil, 0, err
	}
	for _, row := range rows {
		entry, err := audit.Decode(row.AuditLog)
		if err != nil {
			return nil, 0, err
		}
		entries = append(entries, AuditEntry{Entry: entry, Slug: row.Slug})
	}
	return entries, older, nil
}

// ExportAudit writes all that the filter picks, as CSV.
func ExportAudit(ctx context.Context, admin access.Admin, f AuditFilter, w io.Writer) error {
	const pageSize = 2000
	file := csv.NewWriter(w)
	file.UseCRLF = true
	lines := [][]string{{"\uFEFFat", "seller", "actor", "action", "before", "after", "reason"}}
	for {
		rows, older, err := searchAudit(ctx, admin, f, pageSize)
		if err != nil {
			return err
		}
		for _, row := range rows {
			e := row.AuditLog
			lines = append(lines, []string{
				e.At.UTC().Format(time.RFC3339),
				row.Slug,
				text.EscapeFormula(e.Actor),
				e.Action,
				string(e.Before),
				string(e.After),
				text.EscapeFormula(e.Reason),
			})
		}
		if err := file.WriteAll(lines); err != nil || older == 0 {
			return err
		}
		lines = nil
		f.Before = older
	}
}

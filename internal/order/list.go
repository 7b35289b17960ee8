package order

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/search"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
)

// Open is the status with which a Filter picks the orders that have not been shipped yet.
const Open Status = "open"

// Filter picks orders. The tags name its parameters.
type Filter struct {
	Search       string    `query:"q" doc:"Words that must all occur in the number, the external id, the buyer's name or e-mail address, a SKU or a title."`
	Status       Status    `query:"status" enum:"open,new,paid,shipped,cancelled,refunded" doc:"Open is new or paid."`
	UpdatedSince time.Time `query:"updated_since" doc:"Only orders that arrived or changed at or after this time. For a sync, pass the as_of of the last one."`
}

// Page is a part of the list, with the latest order first.
type Page struct {
	Orders []Order
	Next   string // a cursor; empty on the last page
}

// List reads the page at a cursor, or the first for an empty one.
func List(ctx context.Context, actor access.Actor, filter Filter, cursor string, size int) (page Page, err error) {
	err = actor.DoIn(ctx, db.Snapshot, access.ViewOrders, func(tx *db.Tx) error {
		page, err = ReadPage(ctx, tx, filter, cursor, size)
		return err
	})
	return page, err
}

// ReadPage is List within another operation.
func ReadPage(ctx context.Context, tx *db.Tx, filter Filter, cursor string, size int) (page Page, err error) {
	params := store.OrderPageParams{Patterns: search.Patterns(filter.Search), PageSize: int32(size + 1)}
	switch {
	case filter.Status == Open:
		params.Statuses = []string{string(New), string(Paid)}
	case slices.Contains([]Status{New, Paid, Shipped, Cancelled, Refunded}, filter.Status):
		params.Statuses = []string{string(filter.Status)}
	case filter.Status != "":
		return page, fault.Field("status", "Choose open, new, paid, shipped, cancelled or refunded.")
	}
	if !filter.UpdatedSince.IsZero() {
		params.UpdatedSince = &filter.UpdatedSince
	}
	if cursor != "" {
		params.BeforeTime, params.BeforeID, err = parseCursor(cursor)
		if err != nil {
			return page, err
		}
	}
	rows, err := tx.OrderPage(ctx, params)
	if err != nil {
		return page, err
	}
	if len(rows) > size {
		last := rows[size-1]
		rows = rows[:size]
		page.Next = strconv.FormatInt(last.PlacedAt.UnixMicro(), 10) + "_" + last.ID.String()
	}
	for _, row := range rows {
		page.Orders = append(page.Orders, fromRow(row))
	}
	err = addLines(ctx, tx, page.Orders)
	return page, err
}

// parseCursor reads the time and the id of the last order of the page before.
func parseCursor(cursor string) (*time.Time, uuid.UUID, error) {
	timePart, idPart, _ := strings.Cut(cursor, "_")
	micros, err := strconv.ParseInt(timePart, 10, 56)
	if err != nil {
		return nil, uuid.Nil, catalog.ErrCursor
	}
	id, err := uuid.Parse(idPart)
	if err != nil {
		return nil, uuid.Nil, catalog.ErrCursor
	}
	return new(time.UnixMicro(micros)), id, nil
}

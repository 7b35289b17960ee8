// Package promotion is the products that sellers put in the storefront's
// promoted places. The view promotion_states gives the state of each.
package promotion

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

// Limits, in days. The one on the start keeps quota from being saved up.
const (
	MaxDays     = 30
	DefaultDays = 7
	MaxAhead    = 90
)

// Status is the state of a promotion.
type Status string

// A pause does not extend a promotion.
const (
	Scheduled Status = "scheduled"
	Active    Status = "active"
	Paused    Status = "paused"
	Ended     Status = "ended"
)

// Pause is why a promotion is not being shown.
type Pause string

// Every reason.
const (
	Tier       Pause = "tier"
	OutOfStock Pause = "out_of_stock"
	NotListed  Pause = "not_listed"
)

// Promotion is one product's time in the promoted places.
type Promotion struct {
	store.PromotionState
	Status Status
	Pause  Pause
	// Orders of the product by buyers who came through the promotion, and the total of those lines.
	Orders int64
	Sales  money.Amount
}

func fromState(s store.PromotionState) Promotion {
	p := Promotion{PromotionState: s, Status: Status(s.State)}
	if p.Status != Scheduled && p.Status != Active && p.Status != Ended {
		p.Status = Paused
		p.Pause = Pause(s.State)
	}
	return p
}

// ErrNotFound is also the answer for another seller's promotion.
var ErrNotFound = fault.New(fault.NotFound, "There is no such promotion.")

// Page is a part of a list, newest first.
type Page struct {
	Promotions []Promotion
	Next       string // a cursor; empty on the last page
}

func newPage(promotions []Promotion, size int) Page {
	if len(promotions) > size {
		return Page{promotions[:size], promotions[size].ID.String()}
	}
	return Page{Promotions: promotions}
}

// parseCursor gives the highest id of a page.
func parseCursor(cursor string) (uuid.UUID, error) {
	id, err := uuid.Parse(cmp.Or(cursor, uuid.Max.String()))
	if err != nil {
		return id, catalog.ErrCursor
	}
	return id, nil
}

// List reads the actor's promotions that were made or ended by hand since a time.
func List(
	ctx context.Context, actor access.Actor, since time.Time, cursor string, size int,
) (page Page, quota access.Meter, err error) {
	err = actor.Do(ctx, access.ViewPromotions, func(tx *db.Tx) error {
		highest, err := parseCursor(cursor)
		if err != nil {
			return err
		}
		promotions, err := read(ctx, tx, store.PromotionsParams{
			HighestID:    highest,
			UpdatedSince: since,
			PageSize:     int32(size + 1),
		})
		if err != nil {
			return err
		}
		page = newPage(promotions, size)
		quota, err = access.ReadMeter(ctx, tx, access.PromotionsStarted)
		return err
	})
	return page, quota, err
}

func read(ctx context.Context, tx *db.Tx, params store.PromotionsParams) ([]Promotion, error) {
	rows, err := tx.Promotions(ctx, params)
	promotions := make([]Promotion, len(rows))
	for i, row := range rows {
		promotions[i] = fromState(row.PromotionState)
		promotions[i].Orders = row.Orders
		promotions[i].Sales = money.Amount(row.Sales)
	}
	return promotions, err
}

func find(ctx context.Context, tx *db.Tx, id uuid.UUID) (Promotion, error) {
	found, err := read(ctx, tx, store.PromotionsParams{LowestID: id, HighestID: id, PageSize: 1})
	if err != nil {
		return Promotion{}, err
	}
	if len(found) == 0 {
		return Promotion{}, ErrNotFound
	}
	return found[0], nil
}

// Spec is what to promote, and when.
type Spec struct {
	ProductID uuid.UUID
	StartsAt  *time.Time // nil or past means now
	Days      int
}

// Create takes one of this month's promotions, whenever it is to start.
func Create(ctx context.Context, actor access.Actor, spec Spec) (p Promotion, err error) {
	err = actor.Do(ctx, access.EditPromotions, func(tx *db.Tx) error {
		products, err := catalog.Load(ctx, tx, []uuid.UUID{spec.ProductID})
		if err != nil {
			return err
		}
		if len(products) == 0 {
			return catalog.ErrNotFound
		}
		now, err := tx.TransactionTime(ctx)
		if err != nil {
			return err
		}
		start := now
		if spec.StartsAt != nil && spec.StartsAt.After(now) {
			start = *spec.StartsAt
		}
		name := "This product"
		if actor.May(access.ViewProducts) {
			name = strconv.Quote(products[0].Title)
		}
		switch {
		case !products[0].OnSale() && start.Equal(now):
			return fault.Field("product_id", "%s is hidden from buyers, so put it on sale first.", name)
		case spec.Days < 1 || spec.Days > MaxDays:
			return fault.Field("days", "Choose from 1 to %d days.", MaxDays)
		case start.After(now.AddDate(0, 0, MaxAhead)):
			return fault.Field("starts_at", "Choose a start within the next %d days.", MaxAhead)
		}
		id := uuid.Must(uuid.NewV7())
		err = tx.CreatePromotion(ctx, store.CreatePromotionParams{
			ID:        id,
			ProductID: spec.ProductID,
			Title:     products[0].Title,
			StartsAt:  start,
			EndsAt:    start.In(actor.Zone).AddDate(0, 0, spec.Days),
		})
		if db.Violates(err, "one_promotion_at_a_time") {
			return fault.New(fault.Conflict,
				"%s is already promoted on some of those days. Choose a later start, or end that promotion.", name)
		} else if err != nil {
			return err
		}
		p, err = find(ctx, tx, id)
		return err
	})
	return p, err
}

// End ends a promotion now. Its figures stay, and so does the quota that it took.
func End(ctx context.Context, actor access.Actor, id uuid.UUID) error {
	return actor.Do(ctx, access.EditPromotions, func(tx *db.Tx) error {
		if _, err := find(ctx, tx, id); err != nil {
			return err
		}
		return tx.EndPromotion(ctx, id)
	})
}

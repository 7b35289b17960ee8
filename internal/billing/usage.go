package billing

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/tier"
)

// Usage is what a seller has, how much of it is used, and how it is billed.
type Usage struct {
	access.Entitlements
	Meters   access.Meters
	Interval tier.Interval // empty if they pay nothing
	RenewsAt *time.Time    // nil when nothing renews
}

// ReadUsage reads the actor's.
func ReadUsage(ctx context.Context, actor access.Actor) (u Usage, err error) {
	err = actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		u, err = readUsage(ctx, tx, actor.Entitlements)
		return err
	})
	return u, err
}

// ReadUsageOf reads any seller's.
func ReadUsageOf(ctx context.Context, admin access.Admin, slug string) (u Usage, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		shop, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		u, err = readUsage(ctx, tx, shop)
		return err
	})
	return u, err
}

func readUsage(ctx context.Context, tx *db.Tx, shop access.Entitlements) (u Usage, err error) {
	u.Entitlements = shop
	if u.Meters, err = access.ReadMeters(ctx, tx, shop.SellerID); err != nil {
		return u, err
	}
	payment, err := readPayment(ctx, tx, shop.SellerID)
	if err != nil || payment == nil && !shop.Trial { // a card can be waiting for a trial's end
		return u, err
	}
	schedule, err := ReadSchedule(ctx, tx, shop.SellerID)
	if err != nil {
		return u, err
	}
	if payment != nil {
		u.Interval = payment.Interval
	} else if schedule.Card != nil {
		u.Interval = schedule.Card.Interval
	}
	u.RenewsAt = schedule.Renewal()
	return u, nil
}

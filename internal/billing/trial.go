package billing

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// CanTry reports whether the owner can start the shop's one trial, of t.
func (o Overview) CanTry(t tier.Tier) bool {
	onTrial := o.Periods.At(o.Now).Status == Trialing
	return o.TrialDays > 0 && !o.trialUsed && !onTrial && o.CanRequest(t)
}

// StartTrial starts it.
func StartTrial(ctx context.Context, actor access.Actor, key string) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, o Overview) error {
		wanted, err := o.Tiers.Find(key)
		if err != nil {
			return err
		}
		if !o.CanTry(wanted) {
			return fault.New(fault.Conflict,
				"A trial of %s is not open to this shop. Each shop can start one trial, of a higher tier.", wanted.Name)
		}
		if err := tx.UseTrial(ctx, o.SellerID); err != nil {
			return err
		}
		updated := o.Periods.Put(Period{
			Kind:      Trial,
			Tier:      wanted.Key,
			Version:   wanted.Version,
			Status:    Trialing,
			StartsAt:  o.Now,
			ExpiresAt: new(o.Now.UTC().AddDate(0, 0, int(o.TrialDays)).Truncate(time.Second)),
			SetBy:     actor.By.Name,
		})
		return o.Save(
			ctx,
			tx,
			Update{Periods: updated, From: o.Now, By: actor.By, Reason: "Trial started by the owner"},
		)
	})
}

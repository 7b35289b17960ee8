package billing

import (
	"context"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// Refusals of an owner's change.
var (
	// ErrPaysByCard is for a change that has to be made at Stripe, which the package card does.
	ErrPaysByCard       = fault.New(fault.Conflict, "Your shop pays by card. Make the change from the plan page.")
	ErrNothingScheduled = fault.New(fault.Conflict, "There is no scheduled change to take back.")
)

// changeOwnPlan runs what an owner may do to their own plan, with the seller locked.
func changeOwnPlan(ctx context.Context, actor access.Actor, change func(*db.Tx, Overview) error) error {
	platform, err := actor.AsPlatform(access.ChangePlan)
	if err != nil {
		return err
	}
	return platform.Do(ctx, func(tx *db.Tx) error {
		if _, err := access.LockSeller(ctx, tx, actor.SellerID.String()); err != nil {
			return err
		}
		o, err := findOverview(ctx, tx, actor.SellerID.String())
		if err != nil {
			return err
		}
		return change(tx, o)
	})
}

// StepDown is when a move down to t would take effect: at the next renewal of an open-ended
// subscription. It is nil if t is not a lower tier that is listed, if the subscription ends
// by itself, or if a move is scheduled already.
func (s Schedule) StepDown(t tier.Tier) *time.Time {
	if s.Card != nil {
		return s.cardStepDown(t)
	}
	paid := s.lastSubscription()
	if paid == nil || !paid.Billed() || paid.Status != Active || s.IsDirect() || s.Scheduled() != nil {
		return nil
	}
	if !t.Listed || t.Level >= s.Tiers.Get(paid.Tier).Level || t.Level >= s.TierAt(s.Now).Level {
		return nil
	}
	return new(paid.RenewalAfter(Later(s.Now, paid.StartsAt)))
}

// ScheduledMove is a cancellation or a move down that the owner has chosen.
type ScheduledMove struct {
	From, To tier.Tier
	At       time.Time
}

// Scheduled is the owner's move while they can take it back, or nil. They cannot once
// an admin has scheduled something after it, which builds on it.
func (s Schedule) Scheduled() *ScheduledMove {
	if s.Card != nil {
		return s.cardMove()
	}
	for _, p := range s.Periods {
		if p.Kind != OwnersChoice || !p.StartsAt.After(s.Now) || p.ExpiresAt != nil {
			continue
		}
		from := s.Periods.Without(Direct, Trial).At(JustBefore(p.StartsAt))
		return &ScheduledMove{From: s.Tiers.Get(from.Tier), To: s.Tiers.Get(p.Tier), At: p.StartsAt}
	}
	return nil
}

// Downgrade is a move to a lower tier, before the owner has confirmed it.
type Downgrade struct {
	Impact
	From, Tier tier.Tier
	At         time.Time
}

func (o Overview) downgrade(ctx context.Context, tx *db.Tx, key string) (d Downgrade, err error) {
	if d.Tier, err = o.Tiers.Find(key); err != nil {
		return d, err
	}
	at := o.StepDown(d.Tier)
	if at == nil {
		return d, fault.New(fault.Conflict,
			"There is no subscription to move down to %s from, or it has an end already.", d.Tier.Name)
	}
	d.At = *at
	d.From = o.Tiers.Get(o.lastSubscription().Tier)
	d.Impact, err = o.Impact(ctx, tx, ProposedChange{Tier: d.Tier.Key, At: d.At})
	return d, err
}

// PreviewDowngrade tells the owner when it would happen, and what would pause.
func PreviewDowngrade(ctx context.Context, actor access.Actor, key string) (d Downgrade, err error) {
	err = actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		o, err := ReadOverview(ctx, tx, actor.Entitlements)
		if err != nil {
			return err
		}
		if o.Card != nil {
			return ErrPaysByCard
		}
		d, err = o.downgrade(ctx, tx, key)
		return err
	})
	return d, err
}

// ScheduleDowngrade moves to a lower tier at the next renewal. Moving to the free
// tier is how an owner cancels. The subscription's own record stays as it is.
func ScheduleDowngrade(ctx context.Context, actor access.Actor, key string) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, o Overview) error {
		if o.Card != nil {
			return ErrPaysByCard
		}
		d, err := o.downgrade(ctx, tx, key)
		if err != nil {
			return err
		}
		choice := Period{
			Kind:     OwnersChoice,
			Tier:     d.Tier.Key,
			Version:  o.versionFor(d.Tier, d.At),
			Status:   Active,
			StartsAt: d.At,
			SetBy:    actor.By.Name,
		}
		if d.Tier.Paid() {
			terms := o.lastSubscription().Terms
			choice.Terms = terms.on(d.Tier, terms.Interval)
		}
		update := Update{Periods: o.Periods.Put(choice), From: d.At, By: actor.By, Reason: "Scheduled by the owner"}
		if err := o.Save(ctx, tx, update); err != nil {
			return err
		}
		return tellAdmins(ctx, tx, o, o.Name+" moves to "+d.Tier.Name+" on "+d.At.UTC().Format(DateFormat))
	})
}

// KeepTier takes a scheduled downgrade back.
func KeepTier(ctx context.Context, actor access.Actor) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, o Overview) error {
		if o.Card != nil {
			return ErrPaysByCard
		}
		move := o.Scheduled()
		if move == nil {
			return ErrNothingScheduled
		}
		updated := o.Periods.Cut(move.At, "", OwnersChoice)
		if earlier := updated.Find(OwnersChoice, JustBefore(move.At)); earlier != nil { // the move had ended it
			earlier.ExpiresAt = nil
			earlier.EndedBy = ""
			updated = updated.Put(*earlier)
		}
		update := Update{Periods: updated, From: move.At, By: actor.By, Reason: "Taken back by the owner"}
		if err := o.Save(ctx, tx, update); err != nil {
			return err
		}
		return tellAdmins(ctx, tx, o, o.Name+" stays on "+move.From.Name)
	})
}

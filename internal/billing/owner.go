package billing

import (
	"context"
	"slices"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// changeOwnPlan runs what an owner may do to their own subscription. A seller's
// role cannot write that, so it runs as the platform, in the owner's name.
func changeOwnPlan(ctx context.Context, actor access.Actor, fn func(*db.Tx, access.Admin, Overview) error) error {
	self, err := actor.AsPlatform(access.ChangePlan)
	if err != nil {
		return err
	}
	return self.Do(ctx, func(tx *db.Tx) error {
		if _, err := access.LockSeller(ctx, tx, actor.SellerID.String()); err != nil {
			return err
		}
		o, err := findOverview(ctx, tx, actor.SellerID.String())
		if err != nil {
			return err
		}
		return fn(tx, self, o)
	})
}

// CanTry reports whether the owner can start the shop's one trial, of t.
func (o Overview) CanTry(t tier.Tier) bool {
	return o.TrialDays > 0 && !o.tried && !o.Trial && t.Level > o.Level
}

// StartTrial starts it.
func StartTrial(ctx context.Context, actor access.Actor, key string) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, self access.Admin, o Overview) error {
		tier, err := o.Tiers.Find(key)
		if err != nil {
			return err
		} else if !o.CanTry(tier) {
			return fault.New(fault.Conflict, "A trial of %s is not open to this shop. Each shop can start one trial, of a higher tier.", tier.Name)
		}
		if err := tx.UseTrial(ctx, o.SellerID); err != nil {
			return err
		}
		return setTier(ctx, tx, self, o.SellerID, Change{Tier: tier.Key, Status: Trialing, ExpiresAt: new(o.Now.UTC().AddDate(0, 0, int(o.TrialDays))), Reason: "Trial started by the owner"})
	})
}

// StepDown is when a move to t would take effect: at the next renewal of the
// open-ended period. It is nil if t is not lower, if the subscription ends by
// itself, or if a move is scheduled already.
func (o Overview) StepDown(t tier.Tier) *time.Time {
	if len(o.Periods) == 0 || o.Source == access.FromDirect || o.Scheduled() != nil {
		return nil
	}
	last := o.Periods[len(o.Periods)-1]
	paid, _ := o.Tiers.Find(last.Tier)
	if last.ExpiresAt != nil || last.Status != Active || t.Level >= min(paid.Level, o.Level) {
		return nil
	}
	return new(nextMonthly(billedSince(o.Periods).In(o.Zone), slices.MaxFunc([]time.Time{o.Now, last.StartsAt}, time.Time.Compare)))
}

// Scheduled is the period that the owner has set an end to, while they can take that back.
// They cannot once an admin has scheduled something after it, which would be undone too.
func (o Overview) Scheduled() *Period {
	for i, p := range slices.Backward(o.Periods) {
		if !p.ownerEnded || !p.endsAfter(o.Now) {
			continue
		}
		amended := func(next Period) bool {
			return !sameEnd(p.ExpiresAt, &next.StartsAt) || next.ExpiresAt != nil || next.Status != Active
		}
		if !slices.ContainsFunc(o.Periods[i+1:], amended) {
			return &p
		}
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
		return d, fault.New(fault.Conflict, "There is no subscription to move down to %s from, or it has an end already.", d.Tier.Name)
	}
	d.At, d.From = *at, o.tierAt(at.Add(-time.Microsecond))
	d.Impact, err = o.impact(ctx, tx, ProposedChange{Tier: d.Tier.Key, At: d.At})
	return d, err
}

// PreviewDowngrade tells the owner when it would happen, and what would pause.
func PreviewDowngrade(ctx context.Context, actor access.Actor, key string) (d Downgrade, err error) {
	err = actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		o, err := ReadOverview(ctx, tx, actor.Entitlements)
		if err != nil {
			return err
		}
		d, err = o.downgrade(ctx, tx, key)
		return err
	})
	return d, err
}

// ScheduleDowngrade moves to a lower tier at the end of the period. Moving to
// Basic is how an owner cancels.
func ScheduleDowngrade(ctx context.Context, actor access.Actor, key string) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, self access.Admin, o Overview) error {
		d, err := o.downgrade(ctx, tx, key)
		if err != nil {
			return err
		}
		if err := setTier(ctx, tx, self, o.SellerID, Change{Tier: d.Tier.Key, StartsAt: d.At, Reason: "Scheduled by the owner", byOwner: true}); err != nil {
			return err
		}
		return tellAdmins(ctx, tx, o, o.Name+" moves to "+d.Tier.Name+" on "+d.At.UTC().Format(dateFormat))
	})
}

// KeepTier takes a scheduled downgrade back.
func KeepTier(ctx context.Context, actor access.Actor) error {
	return changeOwnPlan(ctx, actor, func(tx *db.Tx, self access.Admin, o Overview) error {
		ended := o.Scheduled()
		if ended == nil {
			return fault.New(fault.Conflict, "There is no scheduled change to take back.")
		}
		periods := slices.DeleteFunc(slices.Clone(o.Periods), func(p Period) bool { return !p.StartsAt.Before(ended.StartsAt) })
		reopened := *ended
		reopened.ExpiresAt, reopened.ownerEnded = nil, false
		if err := storePeriods(ctx, tx, self, o.SellerID, o.Tiers, o.Periods, append(periods, reopened), *ended.ExpiresAt, o.Now, "Taken back by the owner"); err != nil {
			return err
		}
		return tellAdmins(ctx, tx, o, o.Name+" stays on "+o.Tiers.Name(ended.Tier))
	})
}

func tellAdmins(ctx context.Context, tx *db.Tx, o Overview, news string) error {
	return mail.ToAdmins(ctx, tx, mail.Notice{
		Subject: news, Paragraphs: []string{news + ", by its owner's choice. See that their billing follows."}, Button: "Open the seller", Path: "/admin/sellers/" + o.Slug,
	})
}

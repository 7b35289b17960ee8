package plan

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/fault"
	"stratos/internal/text"
)

// TrialDays is the length of a trial that is given no end.
const TrialDays = 14

// MaxReason bounds reasons and notes, in characters.
const MaxReason = 1000

// Change is a new subscription period.
type Change struct {
	Tier      string
	Status    Status     // empty means Active
	StartsAt  time.Time  // zero means now, and so does the past, which is history
	ExpiresAt *time.Time // nil means open-ended, or TrialDays for a trial that is not OpenEnded
	OpenEnded bool
	Reason    string
}

// SetTier changes a seller's subscription, and returns their standing after it.
// Repeating a change does nothing.
func SetTier(ctx context.Context, admin Admin, slug string, change Change) (Standing, error) {
	err := admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := lockSeller(ctx, tx, slug)
		if err != nil {
			return err
		}
		return setTier(ctx, tx, admin, seller.ID, change)
	})
	if err != nil {
		return Standing{}, err
	}
	return admin.Find(ctx, slug) // the change starts after its own transaction did, so only a later one sees it
}

// SetDirect marks a seller as direct or not. The subscription stays as it is,
// and counts again once the mark is gone.
func SetDirect(ctx context.Context, admin Admin, slug string, direct bool, reason string) error {
	reason, err := CleanReason("reason", reason)
	if err != nil {
		return err
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := lockSeller(ctx, tx, slug)
		if err != nil || seller.Direct == direct {
			return err
		}
		if err := tx.SetDirect(ctx, store.SetDirectParams{ID: seller.ID, Direct: direct}); err != nil {
			return err
		}
		err = audit.Record(ctx, tx, audit.Entry{
			SellerID: &seller.ID, By: admin.By, Action: audit.DirectChanged, Reason: reason,
			Before: audit.State{"direct": strconv.FormatBool(!direct)}, After: audit.State{"direct": strconv.FormatBool(direct)},
		})
		if err != nil || !direct {
			return err
		}
		return settleRequest(ctx, tx, admin, seller.ID, func(string) bool { return true })
	})
}

// lockSeller makes changes to one seller's plan take turns.
func lockSeller(ctx context.Context, tx *db.Tx, slug string) (store.LockSellerRow, error) {
	seller, err := tx.LockSeller(ctx, store.LockSellerParams(slugOrID(slug)))
	if db.NoRows(err) {
		return seller, noSuchSeller(slug)
	}
	return seller, err
}

func setTier(ctx context.Context, tx *db.Tx, admin Admin, seller uuid.UUID, change Change) error {
	tiers, err := ReadTiers(ctx, tx)
	if err != nil {
		return err
	}
	tier, err := tiers.find(change.Tier)
	if err != nil {
		return err
	}
	reason, err := CleanReason("reason", change.Reason)
	if err != nil {
		return err
	}
	now, err := tx.Clock(ctx) // read under the lock, so that changes start in the order of their commits
	if err != nil {
		return err
	}
	next, err := change.period(tier, now)
	if err != nil {
		return err
	}
	rows, err := tx.Periods(ctx, seller)
	if err != nil {
		return err
	}
	old := newPeriods(rows)
	updated := reschedule(old, next)
	if sameFrom(next.StartsAt, old, updated) {
		return nil
	}
	if err := replacePeriods(ctx, tx, seller, next.StartsAt, updated); err != nil {
		return err
	}
	err = audit.Record(ctx, tx, audit.Entry{
		SellerID: &seller, By: admin.By, Action: audit.TierChanged, Reason: reason,
		Before: describe(tiers, old, next.StartsAt, now), After: describe(tiers, updated, next.StartsAt, now),
	})
	if err != nil || next.Tier == "" || next.Status != Active || next.StartsAt.After(now) {
		return err
	}
	return settleRequest(ctx, tx, admin, seller, func(requested string) bool {
		wanted, err := tiers.find(requested)
		return err == nil && wanted.Level <= tier.Level
	})
}

func (c Change) period(tier Tier, now time.Time) (Period, error) {
	p := Period{Tier: tier.Key, Status: cmp.Or(c.Status, Active), StartsAt: now}
	if c.StartsAt.After(now) {
		p.StartsAt = c.StartsAt.Truncate(time.Microsecond)
	}
	if c.ExpiresAt != nil {
		p.ExpiresAt = new(c.ExpiresAt.Truncate(time.Microsecond))
	} else if p.Status == Trialing && !c.OpenEnded {
		p.ExpiresAt = new(p.StartsAt.AddDate(0, 0, TrialDays))
	}
	switch {
	case !slices.Contains(Statuses, p.Status):
		return p, fault.Field("status", "Choose active, trialing, past_due, cancelled or expired.")
	case !tier.Paid() && p.Status == Trialing:
		return p, fault.Field("status", "%s is free, so it has no trial.", tier.Name)
	case !p.endsAfter(cmp.Or(c.StartsAt, now)) && (p.Grants() || !c.StartsAt.IsZero()):
		return p, fault.Field("expires_at", "Choose an end that is after the start, which is %s.", cmp.Or(c.StartsAt, now).UTC().Format("2 Jan 2006 15:04 MST"))
	case !tier.Paid(), !p.endsAfter(p.StartsAt): // news of a period that is over ends things now
		p.Tier = ""
	}
	return p, nil
}

// sameFrom reports whether two schedules give the same from t on.
func sameFrom(t time.Time, a, b []Period) bool {
	over := func(p Period) bool { return !p.endsAfter(t) }
	a, b = slices.DeleteFunc(slices.Clone(a), over), slices.DeleteFunc(slices.Clone(b), over)
	return slices.EqualFunc(a, b, func(p, q Period) bool {
		return p.Tier == q.Tier && p.Status == q.Status && sameEnd(p.ExpiresAt, q.ExpiresAt) &&
			(p.StartsAt.Equal(q.StartsAt) || p.Covers(t) && q.Covers(t))
	})
}

// replacePeriods stores the periods that reach to from or beyond.
func replacePeriods(ctx context.Context, tx *db.Tx, seller uuid.UUID, from time.Time, periods []Period) error {
	edge := from.Add(-time.Microsecond)
	if err := tx.DeletePeriodsAfter(ctx, store.DeletePeriodsAfterParams{SellerID: seller, Moment: edge}); err != nil {
		return err
	}
	for _, p := range periods {
		if !p.endsAfter(edge) {
			continue
		}
		err := tx.AddPeriod(ctx, store.AddPeriodParams{
			SellerID: seller, StartsAt: p.StartsAt, ExpiresAt: p.ExpiresAt, Tier: p.Tier, Status: string(p.Status),
			PausedTier: p.pausedTier, PausedUntil: p.pausedUntil,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// describe is what periods give at t, for the audit log.
func describe(tiers Tiers, periods []Period, t, now time.Time) audit.State {
	state := audit.State{"tier": tiers[0].Key}
	if t.After(now) {
		state["starts_at"] = t.UTC().Format(time.RFC3339)
	}
	if i := slices.IndexFunc(periods, func(p Period) bool { return p.Covers(t) }); i >= 0 {
		p := periods[i]
		state["tier"], state["status"] = p.Tier, string(p.Status)
		if p.ExpiresAt != nil {
			state["expires_at"] = p.ExpiresAt.UTC().Format(time.RFC3339)
		}
		if i+1 < len(periods) {
			state["then"] = periods[i+1].Tier
		}
	}
	return state
}

// CleanReason puts a reason or a note into its stored form.
func CleanReason(field, reason string) (string, error) {
	if reason = text.Block(reason); text.Len(reason) > MaxReason {
		return "", fault.Field(field, "Shorten this to %s characters.", text.Number(MaxReason))
	}
	return reason, nil
}

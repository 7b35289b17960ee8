package billing

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// sameFrom reports whether two schedules give the same from t on.
func sameFrom(t time.Time, a, b []Period) bool {
	over := func(p Period) bool { return !p.endsAfter(t) }
	a, b = slices.DeleteFunc(slices.Clone(a), over), slices.DeleteFunc(slices.Clone(b), over)
	return slices.EqualFunc(a, b, func(p, q Period) bool {
		return p.Tier == q.Tier && p.Status == q.Status && sameEnd(p.ExpiresAt, q.ExpiresAt) &&
			(p.StartsAt.Equal(q.StartsAt) || p.Covers(t) && q.Covers(t))
	})
}

// storePeriods records a change that takes effect at from, and tells the owners if that gives them another tier.
func storePeriods(ctx context.Context, tx *db.Tx, admin access.Admin, seller uuid.UUID, tiers tier.Tiers, old, updated []Period, from, now time.Time, reason string) error {
	if err := replacePeriods(ctx, tx, seller, from, updated); err != nil {
		return err
	}
	err := tier.RecordChange(ctx, tx, audit.Entry{
		SellerID: &seller, By: admin.By, Action: audit.TierChanged, Reason: reason,
		Before: describe(tiers, old, from, now), After: describe(tiers, updated, from, now),
	})
	if err != nil {
		return err
	}
	shop, err := tx.Seller(ctx, seller)
	if err != nil || shop.Direct {
		return err
	}
	before, after := Overview{Tiers: tiers, Periods: old, Now: now}, Overview{Tiers: tiers, Periods: updated, Now: now}
	ahead := after.outlook(calendar.Zone(shop.Timezone))
	switch tier := after.tierAt(now); {
	case tier.Key != before.tierAt(now).Key:
		notice := tierNotice(seller, shop.Name, tier.Name, now)
		if p := after.PeriodAt(now); p != nil && p.Status == Trialing {
			notice.Paragraphs[0] = shop.Name + " is now on a trial of the " + tier.Name + " tier."
		}
		notice.Paragraphs = slices.Insert(notice.Paragraphs, 1, ahead...)
		return mail.ToOwners(ctx, tx, seller, notice)
	case from.After(now) && after.tierAt(from).Key != before.tierAt(from).Key && len(ahead) > 0:
		return mail.ToOwners(ctx, tx, seller, mail.Notice{Subject: "A change of tier is scheduled for " + shop.Name, Paragraphs: ahead, Button: "See what changes", Path: planPath})
	}
	return nil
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
			PausedTier: p.pausedTier, PausedUntil: p.pausedUntil, SetBy: p.by, OwnerEnded: p.ownerEnded,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// describe is what periods give at t, for the audit log.
func describe(tiers tier.Tiers, periods []Period, t, now time.Time) audit.State {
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

// Package billing is how a seller comes by their tier: subscriptions, trials and
// upgrade requests, with the reminders and advice that go with them.
package billing

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// TrialDays is the length of a trial that is given no end.
const TrialDays = 14

// Change is a new subscription period.
type Change struct {
	Tier      string
	Status    Status     // empty means Active
	StartsAt  time.Time  // zero means now, and so does the past, which is history
	ExpiresAt *time.Time // nil means open-ended, or TrialDays for a trial that is not OpenEnded
	OpenEnded bool
	Reason    string

	byOwner bool
}

// SetTier changes a seller's subscription, and returns their standing after it.
// Repeating a change does nothing.
func SetTier(ctx context.Context, admin access.Admin, slug string, change Change) (access.Entitlements, error) {
	if err := SetTiers(ctx, admin, []string{slug}, change); err != nil {
		return access.Entitlements{}, err
	}
	return admin.Find(ctx, slug) // the change starts after its own transaction did, so only a later one sees it
}

// SetTiers makes the same change for all of the sellers, or for none.
func SetTiers(ctx context.Context, admin access.Admin, slugs []string, change Change) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		for _, slug := range slices.Sorted(slices.Values(slugs)) {
			seller, err := access.LockSeller(ctx, tx, slug)
			if err == nil {
				err = setTier(ctx, tx, admin, seller.ID, change)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Extend moves the end of the present period later. Whatever was to follow, and outlasts that, still does.
func Extend(ctx context.Context, admin access.Admin, slug string, days int, reason string) error {
	const mostDays = 3660
	return admin.Do(ctx, func(tx *db.Tx) error {
		if _, err := access.LockSeller(ctx, tx, slug); err != nil {
			return err
		}
		o, err := findOverview(ctx, tx, slug)
		switch {
		case err != nil:
			return err
		case days < 1 || days > mostDays:
			return fault.Field("days", "Enter 1 to %d days.", mostDays)
		case o.ExpiresAt == nil:
			return fault.New(fault.Conflict, "%s has no period with an end to extend.", o.Name)
		}
		end := o.ExpiresAt.In(o.Zone).AddDate(0, 0, days)
		if o.Trial {
			return setTier(ctx, tx, admin, o.SellerID, Change{Tier: o.Tier, Status: Trialing, ExpiresAt: &end, Reason: reason})
		}
		problems := fault.Fields{}
		calendar.CheckEnd(problems, "days", &end)
		reason, err := audit.CleanReason("reason", reason)
		if err := cmp.Or(err, problems.Err()); err != nil {
			return err
		}
		return storePeriods(ctx, tx, admin, o.SellerID, o.Tiers, o.Periods, prolong(o.Periods, *o.ExpiresAt, end, admin.Name), o.Now, o.Now, reason)
	})
}

// SetDirect marks a seller as direct or not. The subscription stays as it is,
// and counts again once the mark is gone.
func SetDirect(ctx context.Context, admin access.Admin, slug string, direct bool, reason string) error {
	reason, err := audit.CleanReason("reason", reason)
	if err != nil {
		return err
	}
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := access.LockSeller(ctx, tx, slug)
		if err != nil || seller.Direct == direct {
			return err
		}
		if err := tx.SetDirect(ctx, store.SetDirectParams{ID: seller.ID, Direct: direct, DirectBy: admin.Name}); err != nil {
			return err
		}
		err = tier.RecordChange(ctx, tx, audit.Entry{
			SellerID: &seller.ID, By: admin.By, Action: audit.DirectChanged, Reason: reason,
			Before: audit.State{"direct": strconv.FormatBool(!direct)}, After: audit.State{"direct": strconv.FormatBool(direct)},
		})
		if err != nil {
			return err
		}
		now, err := access.FindEntitlements(ctx, tx, slug)
		if err != nil {
			return err
		}
		if err := mail.ToOwners(ctx, tx, seller.ID, tierNotice(seller.ID, now.Name, now.TierName, time.Now())); err != nil || !direct {
			return err
		}
		return settleRequest(ctx, tx, admin, seller.ID, func(string) bool { return true })
	})
}

func setTier(ctx context.Context, tx *db.Tx, admin access.Admin, seller uuid.UUID, change Change) error {
	tiers, err := tier.ReadTiers(ctx, tx)
	if err != nil {
		return err
	}
	tier, err := tiers.Find(change.Tier)
	if err != nil {
		return err
	}
	reason, err := audit.CleanReason("reason", change.Reason)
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
	next.by, next.ownerEnded = admin.Name, change.byOwner
	updated := reschedule(old, next)
	if sameFrom(next.StartsAt, old, updated) {
		return nil
	}
	err = storePeriods(ctx, tx, admin, seller, tiers, old, updated, next.StartsAt, now, reason)
	if err != nil || next.Tier == "" || next.Status != Active || next.StartsAt.After(now) {
		return err
	}
	return settleRequest(ctx, tx, admin, seller, func(requested string) bool {
		wanted, err := tiers.Find(requested)
		return err == nil && wanted.Level <= tier.Level
	})
}

// CheckTimes refuses early the start or end that SetTier would.
func (c Change) CheckTimes(now time.Time) error {
	_, err := c.period(tier.Tier{Level: 1}, now)
	return err
}

func (c Change) period(tier tier.Tier, now time.Time) (Period, error) {
	p := Period{Tier: tier.Key, Status: cmp.Or(c.Status, Active), StartsAt: now}
	if c.StartsAt.After(now) {
		p.StartsAt = c.StartsAt.Truncate(time.Microsecond)
	}
	if c.ExpiresAt != nil {
		p.ExpiresAt = new(c.ExpiresAt.Truncate(time.Microsecond))
	} else if p.Status == Trialing && !c.OpenEnded {
		p.ExpiresAt = new(p.StartsAt.AddDate(0, 0, TrialDays))
	}
	problems := fault.Fields{}
	calendar.CheckEnd(problems, "starts_at", &p.StartsAt)
	calendar.CheckEnd(problems, "expires_at", p.ExpiresAt)
	switch {
	case len(problems) > 0:
		return p, problems.Err()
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

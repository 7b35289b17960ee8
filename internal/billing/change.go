package billing

import (
	"cmp"
	"slices"
	"time"

	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// TrialDays is the length of a trial that an admin gives with no end.
const TrialDays = 14

// Change is what an admin or the operator API says that a seller has.
type Change struct {
	Tier      string
	Status    Status     // empty means Active
	StartsAt  time.Time  // zero means now, and so does the past, which is history
	ExpiresAt *time.Time // nil means open-ended, but for an admin's trial, which gets TrialDays
	// Interval and Anchor stay as they are if they are left out. A subscription
	// that begins is monthly, and anchored at StartsAt, even a past one.
	Interval tier.Interval
	Anchor   *time.Time
	Reason   string
	Charging Charging // needed if the seller pays by card
}

func (c Change) status() Status { return cmp.Or(c.Status, Active) }

// start is when the change takes effect. PostgreSQL keeps microseconds.
func (c Change) start(now time.Time) time.Time {
	return Later(now, c.StartsAt.Truncate(time.Microsecond))
}

func (c Change) end() *time.Time {
	if c.ExpiresAt == nil {
		return nil
	}
	return new(c.ExpiresAt.Truncate(time.Microsecond))
}

// isOver reports that the change is news of a period that has already ended.
func (c Change) isOver(now time.Time) bool { return c.end() != nil && !c.end().After(c.start(now)) }

// withTrialEnd gives an admin's trial its usual length.
func (c Change) withTrialEnd(now time.Time) Change {
	if c.Status == Trialing && c.ExpiresAt == nil {
		c.ExpiresAt = new(c.start(now).UTC().AddDate(0, 0, TrialDays))
	}
	return c
}

// CheckTimes refuses early the start or end that SetTier would.
func (c Change) CheckTimes(now time.Time) error {
	problems := fault.Fields{}
	calendar.CheckEnd(problems, "starts_at", &c.StartsAt)
	calendar.CheckEnd(problems, "expires_at", c.withTrialEnd(now).ExpiresAt)
	calendar.CheckEnd(problems, "billing_anchor", c.Anchor)
	if c.Anchor != nil && c.Anchor.Before(time.Unix(0, 0)) {
		problems.Add("billing_anchor", "Choose a date from 1970 on.")
	}
	if err := problems.Err(); err != nil {
		return err
	}
	start := cmp.Or(c.StartsAt, now)
	endsTooSoon := c.end() != nil && !c.end().After(start)
	// "Cancelled, and it ended yesterday" is news that needs no start.
	isNews := c.StartsAt.IsZero() && !Period{Status: c.status()}.Gives()
	if endsTooSoon && !isNews {
		return fault.Field("expires_at", "Choose an end that is after the start, which is %s.",
			start.UTC().Format("2 Jan 2006 15:04 MST"))
	}
	return nil
}

// check refuses a change that cannot be made, and finds its tier.
func (c Change) check(tiers tier.Tiers, now time.Time) (tier.Tier, error) {
	wanted, err := tiers.Find(c.Tier)
	switch {
	case err != nil:
		return wanted, err
	case !slices.Contains(Statuses, c.status()):
		return wanted, fault.Field("status", "Choose active, trialing, past_due, cancelled or expired.")
	case !wanted.Paid() && c.Status == Trialing:
		return wanted, fault.Field("status", "%s is free, so it has no trial.", wanted.Name)
	case c.Interval != "" && !c.Interval.Known():
		return wanted, fault.Field("interval", "Choose month or year.")
	}
	return wanted, c.CheckTimes(now)
}

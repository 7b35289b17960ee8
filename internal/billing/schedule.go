package billing

import (
	"cmp"
	"slices"
	"time"

	"stratos/internal/access"
	"stratos/internal/tier"
)

// PeriodAt is the period that covers t, whatever its status, or nil.
func (o Overview) PeriodAt(t time.Time) *Period {
	if i := slices.IndexFunc(o.Periods, func(p Period) bool { return p.Covers(t) }); i >= 0 {
		return &o.Periods[i]
	}
	return nil
}

// Renewal is when an open-ended subscription is next due, or nil.
func (o Overview) Renewal() *time.Time {
	p := o.PeriodAt(o.Now)
	if o.Source != access.FromSubscription || p == nil || p.ExpiresAt != nil || p.Status != Active {
		return nil
	}
	return new(nextMonthly(billedSince(o.Periods).In(o.Zone), o.Now))
}

// Afterwards is the name of the tier that follows when the current one expires.
func (o Overview) Afterwards() string { return o.following().Name }

func (o Overview) following() tier.Tier { return o.tierAt(*cmp.Or(o.ExpiresAt, &time.Time{})) }

func (o Overview) tierAt(t time.Time) tier.Tier {
	if p := o.PeriodAt(t); p != nil && p.Grants() {
		tier, _ := o.Tiers.Find(p.Tier)
		return tier
	}
	return o.Tiers[0]
}

// Step is a moment at which the subscription starts to give another tier.
type Step struct {
	At   time.Time
	Tier tier.Tier
}

// Upcoming lists the steps that are scheduled, in order. A direct seller has none.
func (o Overview) Upcoming() (steps []Step) {
	last := o.tierAt(o.Now)
	for _, p := range o.Periods {
		for _, at := range []*time.Time{&p.StartsAt, p.ExpiresAt} {
			if o.Source != access.FromDirect && at != nil && at.After(o.Now) && o.tierAt(*at).Key != last.Key {
				last = o.tierAt(*at)
				steps = append(steps, Step{*at, last})
			}
		}
	}
	return steps
}

// Starts is when the shop is next to move to t, or nil.
func (o Overview) Starts(t tier.Tier) *time.Time {
	for _, step := range o.Upcoming() {
		if step.Tier.Key == t.Key {
			return &step.At
		}
	}
	return nil
}

// CanRequest reports whether t is a step up: a higher tier than the shop has or,
// during a trial, than follows it.
func (o Overview) CanRequest(t tier.Tier) bool {
	return t.Level > o.Level || o.Trial && t.Level > o.following().Level
}

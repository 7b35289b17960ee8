package plan

import (
	"cmp"
	"time"

	"stratos/internal/text"
)

// Entitlement is one feature or quota of a seller's, and how they came by it.
type Entitlement struct {
	Name, Value string
	Has         bool
	Source      string
	Since       time.Time
	Until       *time.Time
	By          string // empty when nobody changed anything
}

var quotaFeatures = map[Quota]Feature{ImportRows: Bulk, PromotionsStarted: Promotions, APICalls: APIKeys}

// Timeline answers "why do I have this?" for every feature and quota.
func (o Overview) Timeline() (all []Entitlement) {
	for _, f := range Features {
		e := o.explain(f.part(), cmp.Or(o.overrides.find(Deny, string(f)), o.overrides.find(Grant, string(f))))
		if e.Name, e.Has, e.Value = f.About().Name, o.Has(f), "No"; e.Has {
			e.Value = "Yes"
		}
		all = append(all, e)
	}
	for _, q := range Quotas {
		cause, limit := o.overrides.find(Limit, string(q)), o.Meters[q].Limit
		if own := o.Current().Limits[q]; cause == nil && own != nil && *own == 0 {
			cause = o.overrides.find(Grant, string(quotaFeatures[q]))
		}
		e := o.explain(q.part(), cause)
		if e.Name, e.Has, e.Value = q.Unit().Name, limit == nil || *limit > 0, "No limit"; limit != nil {
			e.Value = text.Number(*limit)
		}
		if q.Unit().Monthly {
			e.Name += " a month"
		}
		all = append(all, e)
	}
	return all
}

func (o Overview) explain(part string, override *Override) Entitlement {
	if override != nil {
		return Entitlement{Source: "Exception: " + override.Reason, Since: override.CreatedAt, Until: override.ExpiresAt, By: override.By}
	}
	e := Entitlement{Source: o.TierName + " tier", Since: o.CreatedAt, Until: o.ExpiresAt}
	if steps := o.Upcoming(); e.Until == nil && len(steps) > 0 {
		e.Until = &steps[0].At
	}
	later := func(at *time.Time, by string) {
		if at != nil && at.After(e.Since) && !at.After(o.Now) {
			e.Since, e.By = *at, by
		}
	}
	later(o.directAt, o.directBy)
	switch {
	case o.Source == FromDirect:
		e.Source += ", as a direct seller"
	case o.Trial:
		e.Source = o.TierName + " trial"
	case o.Source == FromSubscription:
		e.Source = o.TierName + " subscription"
	}
	if o.Source != FromDirect {
		for _, p := range o.Periods {
			later(&p.StartsAt, p.by)
			if next := p.ExpiresAt; next != nil && o.PeriodAt(*next) == nil {
				later(next, o.endedBy(*next))
			}
		}
	}
	edited := o.Current().edits[part]
	later(edited.At, edited.By)
	return e
}

// endedBy is whoever last changed the tier, if that was when a period ended. Otherwise it ran out.
func (o Overview) endedBy(end time.Time) string {
	if o.lastChange.At.Sub(end).Abs() < time.Minute {
		return o.lastChange.Actor
	}
	return ""
}

// RunsOut is when a monthly quota will be used up at this month's rate so far,
// or nil if that is not within the month.
func (m Meter) RunsOut(now time.Time) *time.Time {
	if !m.Quota.Unit().Monthly || m.Limit == nil || m.Used == 0 || m.Full() {
		return nil
	}
	now = now.UTC()
	start := time.Date(now.Year(), now.Month(), 1, 0, 0, 0, 0, time.UTC)
	elapsed := max(now.Sub(start), 24*time.Hour) // the first hours tell little
	left := elapsed.Seconds() * float64(*m.Limit-m.Used) / float64(m.Used)
	if left >= start.AddDate(0, 1, 0).Sub(now).Seconds() {
		return nil
	}
	return new(now.Add(time.Duration(left) * time.Second))
}

package billing

import (
	"cmp"
	"time"

	"stratos/internal/access"
	"stratos/internal/support/text"
	"stratos/internal/tier"
)

// Explanation is one feature or quota of a seller's, and how they came by it.
type Explanation struct {
	Name, Value string
	Has         bool
	Source      string
	Since       time.Time
	Until       *time.Time
	By          string // empty when nobody changed anything
}

var quotaFeatures = map[access.Quota]access.Feature{access.ImportRows: access.Bulk, access.PromotionsStarted: access.Promotions, access.APICalls: access.APIKeys}

// Timeline answers "why do I have this?" for every feature and quota.
func (o Overview) Timeline() (all []Explanation) {
	for _, f := range access.Features {
		e := o.explain(tier.FeaturePart(f), cmp.Or(o.overrides.Find(tier.Deny, string(f)), o.overrides.Find(tier.Grant, string(f))))
		if e.Name, e.Has, e.Value = f.About().Name, o.Has(f), "No"; e.Has {
			e.Value = "Yes"
		}
		all = append(all, e)
	}
	for _, q := range access.Quotas {
		cause, limit := o.overrides.Find(tier.Limit, string(q)), o.Meters[q].Limit
		if own := o.Current().Limits[q]; cause == nil && own != nil && *own == 0 {
			cause = o.overrides.Find(tier.Grant, string(quotaFeatures[q]))
		}
		e := o.explain(tier.QuotaPart(q), cause)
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

func (o Overview) explain(part string, override *tier.Override) Explanation {
	if override != nil {
		return Explanation{Source: "Exception: " + override.Reason, Since: override.CreatedAt, Until: override.ExpiresAt, By: override.By}
	}
	e := Explanation{Source: o.TierName + " tier", Since: o.CreatedAt, Until: o.ExpiresAt}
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
	case o.Source == access.FromDirect:
		e.Source += ", as a direct seller"
	case o.Trial:
		e.Source = o.TierName + " trial"
	case o.Source == access.FromSubscription:
		e.Source = o.TierName + " subscription"
	}
	if o.Source != access.FromDirect {
		for _, p := range o.Periods {
			later(&p.StartsAt, p.by)
			if next := p.ExpiresAt; next != nil && o.PeriodAt(*next) == nil {
				later(next, o.endedBy(*next))
			}
		}
	}
	edited := o.Current().Edits[part]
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

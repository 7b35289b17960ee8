package advice

import (
	"cmp"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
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

// Timeline answers "why do I have this?" for every feature and quota.
func Timeline(o billing.Overview) (all []Explanation) {
	for _, f := range access.Features {
		all = append(all, explainFeature(o, f))
	}
	for _, q := range access.Quotas {
		all = append(all, explainQuota(o, q))
	}
	return all
}

func explainFeature(o billing.Overview, f access.Feature) Explanation {
	override := cmp.Or(o.Overrides.Find(tier.Deny, string(f)), o.Overrides.Find(tier.Grant, string(f)))
	e := explain(o, override, o.Current.FeatureEdit(f))
	e.Name = f.About().Name
	e.Has = o.Has(f)
	e.Value = "No"
	if e.Has {
		e.Value = "Yes"
	}
	return e
}

func explainQuota(o billing.Overview, q access.Quota) Explanation {
	override := o.Overrides.Find(tier.Limit, string(q))
	if own := o.Current.Limits[q]; override == nil && own != nil && *own == 0 {
		override = o.Overrides.Find(tier.Grant, string(q.Unit().Feature))
	}
	e := explain(o, override, o.Current.QuotaEdit(q))
	e.Name = q.Unit().Name
	if q.Unit().Monthly {
		e.Name += " a month"
	}
	limit := o.Meters[q].Limit
	e.Has = limit == nil || *limit > 0
	e.Value = "No limit"
	if limit != nil {
		e.Value = text.Number(*limit)
	}
	return e
}

// explain fills in where something comes from: an override if there is one, else the tier.
func explain(o billing.Overview, override *tier.Override, edit tier.LastEdit) Explanation {
	if override != nil {
		return Explanation{
			Source: "Exception: " + override.Reason,
			Since:  override.CreatedAt,
			Until:  override.ExpiresAt,
			By:     override.By,
		}
	}
	e := Explanation{Source: tierSource(o), Until: o.ExpiresAt}
	if steps := o.Upcoming(); e.Until == nil && len(steps) > 0 {
		e.Until = &steps[0].At
	}
	e.Since, e.By = lastChange(o)
	if edit.At != nil && edit.At.After(e.Since) {
		e.Since = *edit.At
		e.By = edit.By
	}
	return e
}

func tierSource(o billing.Overview) string {
	switch {
	case o.Source == access.FromDirect:
		return o.TierName + " tier, as a direct seller"
	case o.Trial:
		return o.TierName + " trial"
	case o.Source == access.FromSubscription:
		return o.TierName + " subscription"
	}
	return o.TierName + " tier"
}

// lastChange is when the present period began to give the tier, and who brought that about.
func lastChange(o billing.Overview) (at time.Time, by string) {
	at = o.CreatedAt
	for _, edge := range o.Periods.EdgesAfter(o.CreatedAt) {
		before := o.Periods.At(billing.JustBefore(edge))
		after := o.Periods.At(edge)
		if edge.After(o.Now) || after.Is(before) {
			continue
		}
		at = edge
		by = before.EndedBy
		if after.StartsAt.Equal(edge) {
			by = after.SetBy
		}
	}
	return at, by
}

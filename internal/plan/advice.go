package plan

import (
	"context"
	"encoding/json"
	"slices"

	"stratos/db"
	"stratos/db/store"
)

// Advice is what the plan page adds to the overview.
type Advice struct {
	// Ending is what pauses when the present period ends, if it does.
	Ending Impact
	// Fit is the cheapest tier that covers the shop's use, or nil: its counts now
	// and last month, and the features that it has used in the last 60 days.
	Fit *Tier
}

// Advise reads the plan page.
func Advise(ctx context.Context, actor Actor) (o Overview, a Advice, err error) {
	err = actor.Do(ctx, ViewPlan, func(tx *db.Tx) error {
		if o, err = ReadOverview(ctx, tx, actor.Standing); err != nil {
			return err
		}
		if o.ExpiresAt != nil {
			if a.Ending, err = o.impact(ctx, tx, Prospect{At: *o.ExpiresAt}); err != nil {
				return err
			}
		}
		a.Fit, err = o.fit(ctx, tx)
		return err
	})
	return o, a, err
}

func (o Overview) fit(ctx context.Context, tx *db.Tx) (*Tier, error) {
	things, err := tx.PaidThings(ctx, store.PaidThingsParams{SellerID: o.SellerID, At: o.Now.AddDate(0, 0, -60)})
	if err != nil {
		return nil, err
	}
	peaks, err := tx.RecentPeaks(ctx, o.SellerID)
	inUse := map[Feature]bool{APIKeys: len(things.Keys) > 0, Promotions: len(things.Promotions) > 0, Branding: things.Branded, AccountManager: things.Messaged}
	for _, feature := range things.Used {
		inUse[Feature(feature)] = true
	}
	return o.Tiers.cheapest(func(t Tier) bool {
		t = o.overrides.on(t, o.Now)
		return !slices.ContainsFunc(o.Features, func(f Feature) bool { return inUse[f] && !t.Has(f) }) &&
			!slices.ContainsFunc(peaks, func(p store.RecentPeaksRow) bool { return Meter{Limit: t.Limits[Quota(p.Quota)]}.Short(p.Used) > 0 })
	}), err
}

// MarkUsed notes the use of an action's feature, where that leaves no other trace.
func MarkUsed(ctx context.Context, actor Actor, action Action) error {
	return actor.mark(ctx, action, "used", action.feature)
}

// MarkPrompted notes that the actor met the upgrade prompt for a feature.
func MarkPrompted(ctx context.Context, actor Actor, feature Feature) error {
	return actor.mark(ctx, ViewShop, "prompted", feature)
}

func (a Actor) mark(ctx context.Context, action Action, kind string, feature Feature) error {
	if a.ReadOnly || !feature.Known() {
		return nil
	}
	return a.Do(ctx, action, func(tx *db.Tx) error {
		return tx.MarkFeature(ctx, store.MarkFeatureParams{Kind: kind, Feature: string(feature)})
	})
}

// Awaiting is what a seller already has behind features that they may lack.
type Awaiting struct {
	Orders, Views, Days int64 // of analytics
	Promotions, Keys    int64 // that have not ended
	Branding            bool
}

// ReadAwaiting is for the upgrade prompt.
func ReadAwaiting(ctx context.Context, actor Actor) (a Awaiting, err error) {
	err = actor.Do(ctx, ViewShop, func(tx *db.Tx) error {
		counts, err := tx.AwaitingUpgrade(ctx)
		if err != nil {
			return err
		}
		return json.Unmarshal(counts, &a)
	})
	return a, err
}

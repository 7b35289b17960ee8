// Package advice is what the plan page and the upgrade prompt add to a seller's overview: the tier
// that fits, what is about to change, and why they have what they have.
package advice

import (
	"context"
	"encoding/json"
	"slices"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/tier"
)

// Advice is what the plan page adds to the overview.
type Advice struct {
	// Ending is what pauses when the present period ends, if it does.
	Ending billing.Impact
	// Fit is the cheapest tier that covers the shop's use, or nil: its counts now
	// and last month, and the features that it has used in the last 60 days.
	Fit *tier.Tier
	// Edits are the marketplace's changes to the seller's tiers whose day has not come.
	Edits []ScheduledEdit
	// Invoices are the latest that the shop has had from Stripe.
	Invoices []Invoice
}

// Read reads the plan page.
func Read(ctx context.Context, actor access.Actor) (o billing.Overview, a Advice, err error) {
	err = actor.Do(ctx, access.ViewPlan, func(tx *db.Tx) error {
		if o, err = billing.ReadOverview(ctx, tx, actor.Entitlements); err != nil {
			return err
		}
		if o.ExpiresAt != nil {
			if a.Ending, err = o.Impact(ctx, tx, billing.ProposedChange{At: *o.ExpiresAt}); err != nil {
				return err
			}
		}
		if o.Agreed, err = readAgreedVersions(ctx, tx, o); err != nil {
			return err
		}
		if a.Edits, err = readScheduledEdits(ctx, tx, o); err != nil {
			return err
		}
		if a.Invoices, err = readInvoices(ctx, tx, o.SellerID); err != nil {
			return err
		}
		a.Fit, err = cheapestFit(ctx, tx, o)
		return err
	})
	return o, a, err
}

// cheapestFit is nil for a direct seller, who is never asked to pay.
func cheapestFit(ctx context.Context, tx *db.Tx, o billing.Overview) (*tier.Tier, error) {
	if o.Source == access.FromDirect {
		return nil, nil
	}
	needed, err := featuresInUse(ctx, tx, o)
	if err != nil {
		return nil, err
	}
	peaks, err := tx.RecentPeaks(ctx, o.SellerID)
	if err != nil {
		return nil, err
	}
	return o.Offers.Cheapest(func(t tier.Tier) bool {
		for _, feature := range needed {
			if !t.Has(feature) {
				return false
			}
		}
		for _, peak := range peaks {
			if limit := t.Limits[access.Quota(peak.Quota)]; limit != nil && peak.Used > *limit {
				return false
			}
		}
		return true
	}), nil
}

func featuresInUse(ctx context.Context, tx *db.Tx, o billing.Overview) (features []access.Feature, err error) {
	things, err := tx.PaidThings(ctx, store.PaidThingsParams{SellerID: o.SellerID, At: o.Now.AddDate(0, 0, -60)})
	inUse := map[access.Feature]bool{
		access.APIKeys:        len(things.Keys) > 0,
		access.Promotions:     len(things.Promotions) > 0,
		access.Branding:       things.Branded,
		access.AccountManager: things.Messaged,
	}
	for _, f := range o.Features {
		if inUse[f] || slices.Contains(things.Used, string(f)) {
			features = append(features, f)
		}
	}
	return features, err
}

// Awaiting is what a seller already has in features that they may lack.
type Awaiting struct {
	Orders, Views, Days int64 // of analytics
	Promotions, Keys    int64 // that have not ended
	Branding            bool
}

// ReadAwaiting is for the upgrade prompt.
func ReadAwaiting(ctx context.Context, actor access.Actor) (a Awaiting, err error) {
	err = actor.Do(ctx, access.ViewShop, func(tx *db.Tx) error {
		counts, err := tx.AwaitingUpgrade(ctx)
		if err != nil {
			return err
		}
		return json.Unmarshal(counts, &a)
	})
	return a, err
}

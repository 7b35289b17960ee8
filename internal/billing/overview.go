package billing

import (
	"context"
	"slices"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/tier"
)

// Member is one person in a shop.
type Member struct {
	Email string
	Role  access.Role
}

// Overview is everything about one seller's plan.
type Overview struct {
	access.Entitlements
	Now     time.Time // by the database's clock
	Tiers   tier.Tiers
	Meters  access.Meters
	Periods []Period // in order
	Members []Member
	Request *Request // the pending one, else the latest

	CreatedAt time.Time
	TrialDays int32 // of the trial that an owner can start

	overrides  tier.Overrides
	tried      bool
	directAt   *time.Time
	directBy   string
	lastChange store.LastTierChangeRow
}

// Overrides are those in force.
func (o Overview) Overrides() []tier.Override { return o.overrides }

// Denied reports whether an override takes f away, whatever the tier.
func (o Overview) Denied(f access.Feature) bool { return o.overrides.Find(tier.Deny, string(f)) != nil }

// Limited reports whether an override sets q, whatever the tier.
func (o Overview) Limited(q access.Quota) bool { return o.overrides.Find(tier.Limit, string(q)) != nil }

// Review reads the overview of the actor's shop for a page that needs action.
func Review(ctx context.Context, actor access.Actor, action access.Action) (o Overview, err error) {
	err = actor.Do(ctx, action, func(tx *db.Tx) error {
		o, err = ReadOverview(ctx, tx, actor.Entitlements)
		return err
	})
	return o, err
}

// ReadOverview reads one within another operation.
func ReadOverview(ctx context.Context, tx *db.Tx, standing access.Entitlements) (o Overview, err error) {
	o.Entitlements = standing
	if o.Now, err = tx.Clock(ctx); err != nil {
		return o, err
	}
	if o.Tiers, err = tier.ReadTiers(ctx, tx); err != nil {
		return o, err
	}
	if o.Meters, err = access.ReadMeters(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if err := o.readOrigins(ctx, tx); err != nil {
		return o, err
	}
	periods, err := tx.Periods(ctx, o.SellerID)
	if err != nil {
		return o, err
	}
	o.Periods = newPeriods(periods)
	members, err := tx.Members(ctx, o.SellerID)
	if err != nil {
		return o, err
	}
	for _, m := range members {
		o.Members = append(o.Members, Member{m.Email, access.Role(m.Role)})
	}
	request, err := tx.LatestRequest(ctx, o.SellerID)
	if db.NoRows(err) {
		return o, nil
	}
	o.Request = new(newRequest(request))
	return o, err
}

// readOrigins reads what tells how the seller came by what they have.
func (o *Overview) readOrigins(ctx context.Context, tx *db.Tx) error {
	shop, err := tx.Seller(ctx, o.SellerID)
	if err != nil {
		return err
	}
	o.CreatedAt, o.tried, o.directAt, o.directBy = shop.CreatedAt, shop.TriedAt != nil, shop.DirectAt, shop.DirectBy
	if o.TrialDays, err = tx.TrialDays(ctx); err != nil {
		return err
	}
	if o.lastChange, err = tx.LastTierChange(ctx, o.SellerID); err != nil && !db.NoRows(err) {
		return err
	}
	o.overrides, err = tier.ReadOverrides(ctx, tx, o.SellerID)
	return err
}

// Current is the seller's tier.
func (o Overview) Current() tier.Tier {
	tier, _ := o.Tiers.Find(o.Tier)
	return tier
}

// Pending is the request that awaits an answer, or nil.
func (o Overview) Pending() *Request {
	if o.Request != nil && o.Request.Status == Pending {
		return o.Request
	}
	return nil
}

// Owners are the addresses of those who can change the plan.
func (o Overview) Owners() (emails []string) {
	for _, m := range o.Members {
		if m.Role == access.Owner {
			emails = append(emails, m.Email)
		}
	}
	return emails
}

// Offer is the cheapest step up that has the feature, or else room for wanted
// more of the quota, or with neither simply the next. It is nil when there is none.
func (o Overview) Offer(feature access.Feature, quota access.Quota, wanted int64) *tier.Tier {
	higher := slices.DeleteFunc(slices.Clone(o.Tiers), func(t tier.Tier) bool { return t.Level <= o.Level })
	for i, t := range higher {
		higher[i] = o.overrides.Apply(t, o.Now)
	}
	switch {
	case feature.Known():
		return higher.Cheapest(func(t tier.Tier) bool { return t.Has(feature) })
	case quota.Known():
		return higher.Cheapest(func(t tier.Tier) bool {
			return access.Meter{Used: o.Meters[quota].Used, Limit: t.Limits[quota]}.Short(wanted) == 0
		})
	}
	return higher.Cheapest(func(tier.Tier) bool { return true })
}

package plan

import (
	"context"
	"slices"
	"time"

	"stratos/db"
	"stratos/db/store"
)

// Member is one person in a shop.
type Member struct {
	Email string
	Role  Role
}

// Overview is everything about one seller's plan.
type Overview struct {
	Standing
	Now     time.Time // by the database's clock
	Tiers   Tiers
	Meters  Meters
	Periods []Period // in order
	Members []Member
	Request *Request // the pending one, else the latest

	CreatedAt time.Time
	TrialDays int32 // of the trial that an owner can start

	overrides  overrides
	tried      bool
	directAt   *time.Time
	directBy   string
	lastChange store.LastTierChangeRow
}

// Overrides are those in force.
func (o Overview) Overrides() []Override { return o.overrides }

// Denied reports whether an override takes f away, whatever the tier.
func (o Overview) Denied(f Feature) bool { return o.overrides.find(Deny, string(f)) != nil }

// Limited reports whether an override sets q, whatever the tier.
func (o Overview) Limited(q Quota) bool { return o.overrides.find(Limit, string(q)) != nil }

// Review reads the overview of the actor's shop for a page that needs action.
func Review(ctx context.Context, actor Actor, action Action) (o Overview, err error) {
	err = actor.Do(ctx, action, func(tx *db.Tx) error {
		o, err = ReadOverview(ctx, tx, actor.Standing)
		return err
	})
	return o, err
}

// ReadOverview reads one within another operation.
func ReadOverview(ctx context.Context, tx *db.Tx, standing Standing) (o Overview, err error) {
	o.Standing = standing
	if o.Now, err = tx.Clock(ctx); err != nil {
		return o, err
	}
	if o.Tiers, err = ReadTiers(ctx, tx); err != nil {
		return o, err
	}
	if o.Meters, err = ReadMeters(ctx, tx, o.SellerID); err != nil {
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
		o.Members = append(o.Members, Member{m.Email, Role(m.Role)})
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
	o.overrides, err = readOverrides(ctx, tx, o.SellerID)
	return err
}

// Current is the seller's tier.
func (o Overview) Current() Tier {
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
		if m.Role == Owner {
			emails = append(emails, m.Email)
		}
	}
	return emails
}

// Offer is the cheapest step up that has the feature, or else room for wanted
// more of the quota, or with neither simply the next. It is nil when there is none.
func (o Overview) Offer(feature Feature, quota Quota, wanted int64) *Tier {
	higher := slices.DeleteFunc(slices.Clone(o.Tiers), func(t Tier) bool { return t.Level <= o.Level })
	for i, t := range higher {
		higher[i] = o.overrides.on(t, o.Now)
	}
	switch {
	case feature.Known():
		return higher.cheapest(func(t Tier) bool { return t.Has(feature) })
	case quota.Known():
		return higher.cheapest(func(t Tier) bool { return Meter{Used: o.Meters[quota].Used, Limit: t.Limits[quota]}.Short(wanted) == 0 })
	}
	return higher.cheapest(func(Tier) bool { return true })
}

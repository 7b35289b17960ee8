package billing

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// Member is one person in a shop.
type Member struct {
	Email string
	Role  access.Role
}

// Payment is what a seller is paying.
type Payment struct {
	Tier     string
	Interval tier.Interval
	Price    money.Amount
	Currency money.Currency
	ByCard   bool
}

// Overview is everything about one seller's plan.
type Overview struct {
	access.Entitlements
	Schedule
	Current   tier.Tier // in the seller's version, before overrides
	Payment   *Payment  // nil if they pay nothing
	Meters    access.Meters
	Overrides tier.Overrides
	Members   []Member
	Request   *Request // the pending one, else the latest
	CreatedAt time.Time
	TrialDays int32 // of the trial that an owner can start

	Offers tier.Offers
	// Agreed has the tiers that the seller has or is due, in their versions. Only advice.Read fills it.
	Agreed map[string]tier.Tier

	trialUsed bool
}

// Review reads the overview of the actor's shop for a page that needs action.
func Review(ctx context.Context, actor access.Actor, action access.Action) (o Overview, err error) {
	err = actor.Do(ctx, action, func(tx *db.Tx) error {
		o, err = ReadOverview(ctx, tx, actor.Entitlements)
		return err
	})
	return o, err
}

// ReadOverview reads one within another operation.
func ReadOverview(ctx context.Context, tx *db.Tx, shop access.Entitlements) (o Overview, err error) {
	o.Entitlements = shop
	if o.Schedule, err = ReadSchedule(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if o.Current, err = tier.ReadVersion(ctx, tx, o.Tier, o.Version); err != nil {
		return o, err
	}
	if o.Payment, err = readPayment(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if o.Offers, err = tier.ReadOffers(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if o.Meters, err = access.ReadMeters(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if o.Overrides, err = tier.ReadOverrides(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	if o.Request, err = readLatestRequest(ctx, tx, o.SellerID); err != nil {
		return o, err
	}
	err = o.readShop(ctx, tx)
	return o, err
}

func findOverview(ctx context.Context, tx *db.Tx, slug string) (Overview, error) {
	shop, err := access.FindEntitlements(ctx, tx, slug)
	if err != nil {
		return Overview{}, err
	}
	return ReadOverview(ctx, tx, shop)
}

func (o *Overview) readShop(ctx context.Context, tx *db.Tx) error {
	shop, err := tx.Seller(ctx, o.SellerID)
	if err != nil {
		return err
	}
	o.CreatedAt = shop.CreatedAt
	o.trialUsed = shop.TriedAt != nil
	if o.TrialDays, err = tx.TrialDays(ctx); err != nil {
		return err
	}
	members, err := tx.Members(ctx, o.SellerID)
	for _, m := range members {
		o.Members = append(o.Members, Member{Email: m.Email, Role: access.Role(m.Role)})
	}
	return err
}

func readPayment(ctx context.Context, tx *db.Tx, seller uuid.UUID) (*Payment, error) {
	row, err := tx.PriceNow(ctx, seller)
	if db.NoRows(err) {
		return nil, nil
	}
	return &Payment{
		Tier:     row.Tier,
		Interval: tier.Interval(row.BillingInterval),
		Price:    money.Amount(row.Price),
		Currency: money.Currency(row.Currency),
		ByCard:   row.ByCard,
	}, err
}

// Denied reports whether an override takes f away, whatever the tier.
func (o Overview) Denied(f access.Feature) bool { return o.Overrides.Find(tier.Deny, string(f)) != nil }

// Limited reports whether an override sets q, whatever the tier.
func (o Overview) Limited(q access.Quota) bool { return o.Overrides.Find(tier.Limit, string(q)) != nil }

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

// Choices is the price list as this seller sees it: the listed tiers, and their own in their version.
// The one that they pay for has the price that they pay.
func (o Overview) Choices() (choices tier.Tiers) {
	for _, t := range o.Tiers {
		if t.Key == o.Tier {
			choices = append(choices, o.asPaid(o.Current))
		} else if agreed, has := o.Agreed[t.Key]; has {
			choices = append(choices, o.asPaid(agreed))
		} else if t.Listed {
			choices = append(choices, o.asPaid(t))
		}
	}
	return choices
}

func (o Overview) asPaid(t tier.Tier) tier.Tier {
	if o.Payment == nil || o.Payment.Tier != t.Key || o.Payment.Currency != t.Currency {
		return t
	}
	if o.Payment.Interval == tier.Year {
		t.YearlyPrice = &o.Payment.Price
	} else {
		t.Price = o.Payment.Price
	}
	return t
}

// Offer is the cheapest step up that has the feature, or else room for wanted more of the quota,
// or with neither simply the cheapest. It is nil when there is none, and for a direct seller.
func (o Overview) Offer(feature access.Feature, quota access.Quota, wanted int64) *tier.Tier {
	if o.Source == access.FromDirect {
		return nil
	}
	return o.Offers.Cheapest(func(t tier.Tier) bool {
		switch {
		case t.Level <= o.Level:
			return false
		case feature.Known():
			return t.Has(feature)
		case quota.Known():
			return access.Meter{Used: o.Meters[quota].Used, Limit: t.Limits[quota]}.Short(wanted) == 0
		}
		return true
	})
}

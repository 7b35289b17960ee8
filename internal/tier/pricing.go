package tier

import (
	"context"

	"stratos/db"
)

// Pricing is what anyone may know of the tiers before they have a shop.
type Pricing struct {
	Tiers     Tiers // the listed ones
	TrialDays int32 // 0 if owners cannot start a trial
}

// ReadPricing reads it. A visitor's role cannot read the marketplace's settings, so it acts as the platform.
func ReadPricing(ctx context.Context, d *db.DB) (p Pricing, err error) {
	err = d.Platform(ctx, func(tx *db.Tx) error {
		all, err := ReadTiers(ctx, tx)
		if err != nil {
			return err
		}
		p.Tiers = all.Listed()
		p.TrialDays, err = tx.TrialDays(ctx)
		return err
	})
	return p, err
}

// Choice is a paid tier that someone has picked, and how often they want to pay.
type Choice struct {
	Tier     Tier
	Interval Interval
}

// Choose is nil unless the key is that of a listed, paid tier. The choice is monthly if the
// tier is not sold by the interval.
func (ts Tiers) Choose(key string, interval Interval) *Choice {
	t, err := ts.Listed().Find(key)
	if err != nil || !t.Paid() {
		return nil
	}
	if _, sold := t.PriceFor(interval); !sold {
		interval = Month
	}
	return &Choice{Tier: t, Interval: interval}
}

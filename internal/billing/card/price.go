package card

import (
	"context"
	"strconv"

	"stratos/internal/support/stripe"
	"stratos/internal/tier"
)

// The metadata by which Stratos knows its own things at Stripe.
const (
	sellerKey  = "stratos_seller"
	tierKey    = "stratos_tier"
	versionKey = "stratos_version"
)

// ensurePrice gives the id of the price of a tier's version. A tier is one product, so that
// a coupon for it outlasts an edit.
func (p *Payments) ensurePrice(ctx context.Context, t tier.Tier, interval tier.Interval) (string, error) {
	amount, _ := t.PriceFor(interval)
	version := strconv.Itoa(int(t.Version))
	return p.stripe.EnsurePrice(ctx, stripe.Price{
		Product:  "stratos_" + t.Key,
		Amount:   amount,
		Currency: t.Currency,
		Interval: string(interval),
		Metadata: map[string]string{tierKey: t.Key, versionKey: version},
	}, "v"+version, t.Name)
}

// sale is what a price sells.
type sale struct {
	tier     string
	version  int32
	interval tier.Interval
}

// saleOf is nil for a price that Stratos did not make.
func saleOf(price *stripe.Price, tiers tier.Tiers) *sale {
	if price == nil {
		return nil
	}
	t, err := tiers.Find(price.Metadata[tierKey])
	if err != nil {
		return nil
	}
	version, err := strconv.ParseInt(price.Metadata[versionKey], 10, 32)
	interval := tier.Interval(price.Interval)
	if err != nil || version < 1 || !interval.Known() {
		return nil
	}
	// A database that was restored from a backup may lack the latest versions.
	return &sale{tier: t.Key, version: min(int32(version), t.Version), interval: interval}
}

// Package tier is the price list, and the overrides that make exceptions to it
// for one seller.
package tier

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Tier is one row of the price list.
type Tier struct {
	Key      string
	Name     string
	Level    int32
	Price    money.Amount // USD a month
	Features []access.Feature
	Limits   map[access.Quota]*int64 // nil for no limit

	PaymentLink string
	Edits       map[string]Edit // by the part that was edited
}

type Edit struct {
	At *time.Time
	By string
}

func FeaturePart(f access.Feature) string { return "feature " + string(f) }
func QuotaPart(q access.Quota) string     { return "quota " + string(q) }

// Paid is false for the tier that a seller has without a subscription.
func (t Tier) Paid() bool { return t.Level > 0 }

// Has reports whether t includes f.
func (t Tier) Has(f access.Feature) bool { return slices.Contains(t.Features, f) }

// Tiers is the price list, lowest level first.
type Tiers []Tier

// PriceList reads the tiers for anyone.
func PriceList(ctx context.Context, d *db.DB) (tiers Tiers, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		tiers, err = ReadTiers(ctx, tx)
		return err
	})
	return tiers, err
}

// ReadTiers reads them within another operation.
func ReadTiers(ctx context.Context, tx *db.Tx) (Tiers, error) {
	rows, err := tx.Tiers(ctx)
	tiers := make(Tiers, len(rows))
	for i, row := range rows {
		tiers[i] = Tier{
			Key: row.Key, Name: row.Name, Level: row.Level, Price: money.Amount(row.Price), Features: text.Convert[access.Feature](row.Features),
			PaymentLink: row.PaymentLink,
		}
		err = errors.Join(err, json.Unmarshal(row.Quotas, &tiers[i].Limits), json.Unmarshal(row.Edits, &tiers[i].Edits))
	}
	return tiers, err
}

// Name is the name of the tier with the key, or else the key.
func (ts Tiers) Name(key string) string {
	if t, err := ts.Find(key); err == nil {
		return t.Name
	}
	return key
}

// Find refuses a key that no tier has.
func (ts Tiers) Find(key string) (Tier, error) {
	var keys []string
	for _, t := range ts {
		if strings.EqualFold(t.Key, key) {
			return t, nil
		}
		keys = append(keys, t.Key)
	}
	return Tier{}, fault.Field("tier", "Choose one of the tiers: %s.", strings.Join(keys, ", "))
}

func (ts Tiers) Cheapest(fits func(Tier) bool) (best *Tier) {
	for i, t := range ts {
		if fits(t) && (best == nil || t.Price < best.Price) {
			best = &ts[i]
		}
	}
	return best
}

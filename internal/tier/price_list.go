package tier

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Tiers is the price list: every tier in its latest version, lowest level first.
type Tiers []Tier

// PriceList reads the tiers for anyone.
func PriceList(ctx context.Context, d *db.DB) (tiers Tiers, err error) {
	err = d.Visitor(ctx, func(tx *db.Tx) error {
		tiers, err = ReadTiers(ctx, tx)
		return err
	})
	return tiers, err
}

// List reads them for an admin.
func List(ctx context.Context, admin access.Admin) (tiers Tiers, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		tiers, err = ReadTiers(ctx, tx)
		return err
	})
	return tiers, err
}

// ReadTiers reads them within another operation.
func ReadTiers(ctx context.Context, tx *db.Tx) (Tiers, error) {
	rows, err := tx.PriceList(ctx)
	if err != nil {
		return nil, err
	}
	tiers := make(Tiers, len(rows))
	for i, row := range rows {
		tiers[i], err = newTier(row.Tier, row.TierVersion)
		if err != nil {
			return nil, err
		}
	}
	return tiers, nil
}

// Free is the tier that a seller has without paying.
func (ts Tiers) Free() Tier { return ts[0] }

// Listed are those that sellers can choose.
func (ts Tiers) Listed() (listed Tiers) {
	for _, t := range ts {
		if t.Listed {
			listed = append(listed, t)
		}
	}
	return listed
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

// Get is Find for a key that was stored, and so exists: tiers are never deleted.
func (ts Tiers) Get(key string) Tier {
	t, _ := ts.Find(key)
	return t
}

// Name is the name of the tier with the key, or else the key.
func (ts Tiers) Name(key string) string {
	if t, err := ts.Find(key); err == nil {
		return t.Name
	}
	return key
}

// ReadVersionAt reads the version of a tier that a seller who agreed to one has at a moment.
func ReadVersionAt(ctx context.Context, tx *db.Tx, key string, agreed int32, at time.Time) (Tier, error) {
	row, err := tx.TierVersionAt(ctx, store.TierVersionAtParams{Key: key, Agreed: agreed, At: at})
	if err != nil {
		return Tier{}, err
	}
	return newTier(row.Tier, row.TierVersion)
}

// ReadVersion reads exactly one version of a tier.
func ReadVersion(ctx context.Context, tx *db.Tx, key string, version int32) (Tier, error) {
	return ReadVersionAt(ctx, tx, key, version, time.Time{}) // before anyone had been moved to a later one
}

// VersionInUse is a version of a tier, with how many sellers have it now.
type VersionInUse struct {
	Tier
	CreatedAt time.Time
	Sellers   int64
	Names     []string // of the first few
}

// Versions lists a tier's versions, the latest first.
func Versions(ctx context.Context, admin access.Admin, key string) (versions []VersionInUse, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		rows, err := tx.TierVersions(ctx, text.Line(key))
		if err != nil {
			return err
		}
		for _, row := range rows {
			t, err := newTier(row.Tier, row.TierVersion)
			if err != nil {
				return err
			}
			versions = append(versions, VersionInUse{
				Tier:      t,
				CreatedAt: row.TierVersion.CreatedAt,
				Sellers:   row.Sellers,
				Names:     row.Names,
			})
		}
		return nil
	})
	return versions, err
}

// Offers are the tiers that one seller can choose or already has, cheapest first. Each has
// the features and limits that this seller would get, so with their overrides applied.
type Offers []Tier

// ReadOffers reads them within another operation.
func ReadOffers(ctx context.Context, tx *db.Tx, seller uuid.UUID) (Offers, error) {
	rows, err := tx.Offers(ctx, seller)
	if err != nil {
		return nil, err
	}
	offers := make(Offers, len(rows))
	for i, row := range rows {
		row.TierVersion.Features = row.Features
		row.TierVersion.Quotas = row.Quotas
		offers[i], err = newTier(row.Tier, row.TierVersion)
		if err != nil {
			return nil, err
		}
	}
	return offers, nil
}

// Cheapest is the first offer that fits, or nil.
func (offers Offers) Cheapest(fits func(Tier) bool) *Tier {
	for _, offer := range offers {
		if fits(offer) {
			return &offer
		}
	}
	return nil
}

// WithOverrides is t with the features and limits that the seller would have on it at a moment.
func WithOverrides(ctx context.Context, tx *db.Tx, seller uuid.UUID, t Tier, at time.Time) (Tier, error) {
	row, err := tx.WithOverrides(ctx, store.WithOverridesParams{
		SellerID: seller,
		Features: text.Convert[string](t.Features),
		Quotas:   t.limitsJSON(),
		At:       at,
	})
	if err != nil {
		return t, err
	}
	t.Features = text.Convert[access.Feature](row.Features)
	t.Limits = nil // the caller's map stays as it is
	err = json.Unmarshal(row.Quotas, &t.Limits)
	return t, err
}

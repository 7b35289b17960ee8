package console

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/tier"
)

// PriceList is the tiers, with how many sellers have each.
type PriceList struct {
	Tiers  tier.Tiers
	ByTier map[string]store.SellersByTierRow
}

// ReadPriceList reads it.
func ReadPriceList(ctx context.Context, admin access.Admin) (list PriceList, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		if list.Tiers, err = tier.ReadTiers(ctx, tx); err != nil {
			return err
		}
		counts, err := tx.SellersByTier(ctx)
		list.ByTier = make(map[string]store.SellersByTierRow)
		for _, count := range counts {
			list.ByTier[count.Tier] = count
		}
		return err
	})
	return list, err
}

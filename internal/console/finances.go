package console

import (
	"context"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/tier"
)

// Finances is what the tiers bring in.
type Finances struct {
	Revenue     []Revenue // the billing currency's, and then any other's; amounts of two are never added
	Conversions Conversions
	PastDue     []PastDue // the longest first
}

// ReadFinances reads them.
func ReadFinances(ctx context.Context, admin access.Admin) (f Finances, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		tiers, err := tier.ReadTiers(ctx, tx)
		if err != nil {
			return err
		}
		now, err := tx.Clock(ctx)
		if err != nil {
			return err
		}
		if f.Revenue, err = readRevenue(ctx, tx, tiers.Currency(), now); err != nil {
			return err
		}
		if f.Conversions, err = readConversions(ctx, tx, now); err != nil {
			return err
		}
		f.PastDue, err = readPastDue(ctx, tx, now)
		return err
	})
	return f, err
}

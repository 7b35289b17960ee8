package tier

import (
	"context"
	"fmt"
	"slices"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// EditPreview is what an edit would mean for the sellers who are on the tier, if it were for everyone.
type EditPreview struct {
	Old, Edited  Tier
	Sellers      int64
	Losses       []Affected // features that go, and limits that are already passed
	PriceChanges []Affected
}

// NewVersion reports whether the edit changes what the tier costs or gives.
func (p EditPreview) NewVersion() bool { return !sameTerms(p.Old, p.Edited) }

// Affected is one thing that would happen, and to whom.
type Affected struct {
	Sentence string
	Sellers  int64
	Names    []string // of the first few
}

// PreviewEdit refuses what Edit would, and changes nothing.
func PreviewEdit(ctx context.Context, admin access.Admin, key string, edit EditFunc) (p EditPreview, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		p, err = previewEdit(ctx, tx, key, edit)
		return err
	})
	return p, err
}

func previewEdit(ctx context.Context, tx *db.Tx, key string, edit EditFunc) (p EditPreview, err error) {
	if p.Old, p.Edited, err = prepareEdit(ctx, tx, key, Rollout{}, edit); err != nil {
		return p, err
	}
	if p.Sellers, err = tx.CountOnTier(ctx, p.Edited.Key); err != nil {
		return p, err
	}
	features, err := lostFeatures(ctx, tx, p.Edited)
	if err != nil {
		return p, err
	}
	limits, err := passedLimits(ctx, tx, p.Edited)
	if err != nil {
		return p, err
	}
	p.Losses = slices.Concat(features, limits)
	p.PriceChanges, err = priceChanges(ctx, tx, p.Edited)
	return p, err
}

func affected(sellers int64, names []string, what string) Affected {
	return Affected{Sentence: text.Count(sellers, "seller") + " would " + what + ".", Sellers: sellers, Names: names}
}

func lostFeatures(ctx context.Context, tx *db.Tx, edited Tier) (losses []Affected, err error) {
	rows, err := tx.SellersLosingFeatures(ctx, store.SellersLosingFeaturesParams{
		Tier:     edited.Key,
		Features: text.Convert[string](edited.Features),
	})
	for _, f := range access.Features {
		for _, row := range rows {
			if row.Feature == string(f) {
				losses = append(losses, affected(row.Sellers, row.Names, "lose "+f.About().Name))
			}
		}
	}
	return losses, err
}

func passedLimits(ctx context.Context, tx *db.Tx, edited Tier) (losses []Affected, err error) {
	rows, err := tx.SellersOverLimits(ctx, store.SellersOverLimitsParams{Tier: edited.Key, Quotas: edited.limitsJSON()})
	for _, q := range access.Quotas {
		for _, row := range rows {
			if row.Quota == string(q) {
				what := "be over the limit of " + q.Allowance(edited.Limits[q])
				losses = append(losses, affected(row.Sellers, row.Names, what))
			}
		}
	}
	return losses, err
}

func priceChanges(ctx context.Context, tx *db.Tx, edited Tier) (changes []Affected, err error) {
	rows, err := tx.PricesPaidForTier(ctx, edited.Key)
	for _, row := range rows {
		price, sold := edited.PriceFor(Interval(row.BillingInterval))
		present := money.Currency(row.Currency).Format(money.Amount(row.Price))
		future := edited.Currency.Format(price)
		if sold && future != present {
			what := fmt.Sprintf("pay %s a %s instead of %s", future, row.BillingInterval, present)
			changes = append(changes, affected(row.Sellers, row.Names, what))
		}
	}
	return changes, err
}

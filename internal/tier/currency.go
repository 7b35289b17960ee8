package tier

import (
	"context"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
)

// Currency is the billing currency. The latest versions of all tiers are priced in it.
func (ts Tiers) Currency() money.Currency { return ts.Free().Currency }

// CurrencyChange is another billing currency with each paid tier's prices in it, as they were typed.
type CurrencyChange struct {
	Currency string
	Prices   func(field string) string // is given a PriceField
}

// PriceField names one price of a CurrencyChange.
func PriceField(key string, interval Interval) string { return string(interval) + "_price_" + key }

// PreviewCurrency refuses what ChangeCurrency would, and says what it would mean for each paid tier's sellers.
func PreviewCurrency(ctx context.Context, admin access.Admin, change CurrencyChange) (all []EditPreview, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		repriced, err := change.prepare(ctx, tx)
		if err != nil {
			return err
		}
		for _, t := range repriced[1:] {
			preview, err := previewEdit(ctx, tx, t.Key, t.copyPrices)
			if err != nil {
				return err
			}
			all = append(all, preview)
		}
		return nil
	})
	return all, err
}

// ChangeCurrency gives every tier a version in another currency, and moves the sellers of the paid
// tiers to it at once. The free tier has no price to change, so its sellers keep their versions.
func ChangeCurrency(ctx context.Context, admin access.Admin, change CurrencyChange) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		repriced, err := change.prepare(ctx, tx)
		if err != nil {
			return err
		}
		for _, t := range repriced {
			if _, err := EditIn(ctx, tx, admin.By, t.Key, Rollout{Everyone: t.Paid()}, t.copyPrices); err != nil {
				return err
			}
		}
		return nil
	})
}

func (t Tier) copyPrices(to *Tier) error {
	to.Currency = t.Currency
	to.Price = t.Price
	to.YearlyPrice = t.YearlyPrice
	return nil
}

// prepare locks the price list, and gives it with the new prices.
func (c CurrencyChange) prepare(ctx context.Context, tx *db.Tx) (Tiers, error) {
	list, err := lockPriceList(ctx, tx)
	if err != nil {
		return nil, err
	}
	cards, err := tx.CountRunningCards(ctx)
	if err != nil {
		return nil, err
	}
	if cards > 0 {
		return nil, fault.New(fault.Conflict, "The currency cannot change while anyone pays by card, because a "+
			"subscription at Stripe keeps its currency. That concerns %s.", text.Count(cards, "seller"))
	}
	currency, known := money.ParseCurrency(c.Currency)
	if !known {
		return nil, fault.Field("currency", "Choose a currency by its three-letter code.")
	}
	if currency == list.Currency() {
		return nil, fault.Field("currency", "Tiers are priced in %s already. Choose another currency.", currency)
	}
	problems := fault.Fields{}
	for i := range list {
		t := &list[i]
		t.Currency = currency
		if !t.Paid() {
			continue
		}
		paidYearly, err := tx.IsPaidYearly(ctx, t.Key)
		if err != nil {
			return nil, err
		}
		monthField := PriceField(t.Key, Month)
		yearField := PriceField(t.Key, Year)
		t.SetPrice(problems, monthField, Month, c.Prices(monthField))
		t.SetPrice(problems, yearField, Year, c.Prices(yearField))
		if paidYearly && t.YearlyPrice == nil {
			problems.Add(yearField, "Some sellers pay for "+t.Name+" by the year, so enter a yearly price.")
		}
	}
	return list, problems.Err()
}

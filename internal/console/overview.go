// Package console is what admins see and set of the marketplace as a whole.
package console

import (
	"context"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// Revenue is the monthly recurring revenue at one moment, at today's list
// prices. Trials and direct sellers are left out.
type Revenue struct {
	At     time.Time
	Amount money.Amount
}

// Overview is the console's first page.
type Overview struct {
	Tiers        tier.Tiers
	ByTier       map[string]store.SellersByTierRow
	Revenue      []Revenue // at the end of each of the last months, and now
	EndingTrials []access.Entitlements
	NearQuota    []store.NearQuotaRow
	// Prompts counts the sellers who met each feature's upgrade prompt, and those
	// who began paying for a tier with it within 30 days of the last time.
	Prompts []store.PromptResultsRow
}

// ReadOverview reads it.
func ReadOverview(ctx context.Context, admin access.Admin) (o Overview, err error) {
	const listLength = 20
	err = admin.Do(ctx, func(tx *db.Tx) error {
		if o.Tiers, err = tier.ReadTiers(ctx, tx); err != nil {
			return err
		}
		counts, err := tx.SellersByTier(ctx)
		if err != nil {
			return err
		}
		o.ByTier = make(map[string]store.SellersByTierRow)
		for _, count := range counts {
			o.ByTier[count.Tier] = count
		}
		trials, err := tx.EndingTrials(ctx)
		if err != nil {
			return err
		}
		for _, row := range trials {
			o.EndingTrials = append(o.EndingTrials, access.NewEntitlements(row))
		}
		if o.NearQuota, err = tx.NearQuota(ctx); err != nil {
			return err
		}
		o.NearQuota = o.NearQuota[:min(len(o.NearQuota), listLength)]
		if o.Prompts, err = tx.PromptResults(ctx); err != nil {
			return err
		}
		o.Revenue, err = readRevenue(ctx, tx)
		return err
	})
	return o, err
}

func readRevenue(ctx context.Context, tx *db.Tx) ([]Revenue, error) {
	const months = 12
	now, err := tx.Clock(ctx)
	if err != nil {
		return nil, err
	}
	now = now.UTC()
	var times []time.Time
	for ago := time.Month(months - 2); ago >= 0; ago-- {
		times = append(times, time.Date(now.Year(), now.Month()-ago, 1, 0, 0, -1, 0, time.UTC))
	}
	times = append(times, now)
	amounts, err := tx.RecurringRevenue(ctx, times)
	revenue := make([]Revenue, len(amounts))
	for i, amount := range amounts {
		revenue[i] = Revenue{times[i], money.Amount(amount)}
	}
	return revenue, err
}

// Waiting counts what the console's menu points out.
type Waiting struct{ Requests, Messages, Mail int64 }

// ReadWaiting reads it.
func ReadWaiting(ctx context.Context, admin access.Admin) (w Waiting, err error) {
	err = admin.Do(ctx, func(tx *db.Tx) error {
		if w.Requests, err = tx.CountPendingRequests(ctx); err != nil {
			return err
		}
		if w.Messages, err = tx.CountUnread(ctx); err != nil {
			return err
		}
		w.Mail, err = tx.CountWaitingMail(ctx)
		return err
	})
	return w, err
}

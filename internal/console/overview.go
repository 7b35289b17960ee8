// Package console is what admins see and set of the marketplace as a whole.
package console

import (
	"context"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
)

// Overview is the console's first page.
type Overview struct {
	PriceList
	Finances
	EndingTrials []access.Entitlements
	NearQuota    []store.NearQuotaRow
	// Prompts counts the sellers who met each feature's upgrade prompt, and those
	// who began paying for a tier with it within 30 days of the last time.
	Prompts []store.PromptResultsRow
}

// ReadOverview reads it.
func ReadOverview(ctx context.Context, admin access.Admin) (o Overview, err error) {
	const listLength = 20
	if o.PriceList, err = ReadPriceList(ctx, admin); err != nil {
		return o, err
	}
	if o.Finances, err = ReadFinances(ctx, admin); err != nil {
		return o, err
	}
	err = admin.Do(ctx, func(tx *db.Tx) error {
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
		o.Prompts, err = tx.PromptResults(ctx)
		return err
	})
	return o, err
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

// Package reminder mails owners about tiers that end and quotas that fill up.
package reminder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

type reminder struct {
	mail.Notice
	seller uuid.UUID
}

// Send tells owners of tiers that are about to end or have just ended, and of quotas
// that are nearly or wholly used. Each notice goes once, however often this runs.
func Send(ctx context.Context, d *db.DB) error {
	var due []reminder
	err := d.Platform(ctx, func(tx *db.Tx) (err error) {
		due, err = dueReminders(ctx, tx)
		return err
	})
	if err != nil {
		return err
	}
	for _, r := range due {
		failure := d.Seller(ctx, r.seller, db.Short, func(tx *db.Tx) error {
			return mail.ToOwners(ctx, tx, r.seller, r.Notice)
		})
		err = errors.Join(err, failure) // one shop's failure does not stop the others
	}
	return err
}

func dueReminders(ctx context.Context, tx *db.Tx) (due []reminder, err error) {
	endings, err := tx.EndingTiers(ctx)
	if err != nil {
		return nil, err
	}
	for _, ending := range endings {
		shop := access.NewEntitlements(ending.Entitlement)
		ahead := ending.SecondsLeft > 0
		switch {
		case ahead && billing.Status(ending.Status) != billing.Grace: // a failed payment has mail of its own
			due = append(due, reminder{endingNotice(shop, ending), shop.SellerID})
		case !ahead && ending.Afterwards == shop.TierName: // else a later change has superseded it
			due = append(
				due,
				reminder{billing.TierNotice(shop.SellerID, shop.Name, shop.TierName, ending.EndsAt), shop.SellerID},
			)
		}
	}
	meters, err := tx.NearQuota(ctx)
	if err != nil {
		return nil, err
	}
	for _, m := range meters {
		due = append(due, reminder{quotaNotice(m), m.SellerID})
	}
	return withoutSent(ctx, tx, due)
}

// withoutSent saves a transaction for each reminder that has gone already.
func withoutSent(ctx context.Context, tx *db.Tx, reminders []reminder) ([]reminder, error) {
	keys := make([]string, len(reminders))
	for i, r := range reminders {
		keys[i] = r.Key
	}
	sent, err := tx.MailedKeys(ctx, keys)
	slices.Sort(sent)
	return slices.DeleteFunc(reminders, func(r reminder) bool {
		_, found := slices.BinarySearch(sent, r.Key)
		return found
	}), err
}

func endingNotice(shop access.Entitlements, ending store.EndingTiersRow) mail.Notice {
	what := ending.Ending + " subscription"
	if billing.Status(ending.Status) == billing.Trialing {
		what = ending.Ending + " trial"
	}
	days := 7
	if time.Duration(ending.SecondsLeft)*time.Second <= 24*time.Hour {
		days = 1
	}
	day := ending.EndsAt.In(shop.Zone).Format(billing.DateFormat)
	return mail.Notice{
		Key:     fmt.Sprintf("ending/%s/%d/%d", shop.SellerID, ending.EndsAt.Unix(), days),
		Subject: "Your " + what + " ends within " + text.Count(days, "day"),
		Paragraphs: []string{
			"The " + what + " of " + shop.Name + " ends on " + day + ". " + ending.Afterwards + " follows.",
		},
		Button:   "See what changes",
		Path:     billing.PlanPath,
		Lifetime: time.Duration(ending.SecondsLeft) * time.Second,
	}
}

func quotaNotice(m store.NearQuotaRow) mail.Notice {
	quota := access.Quota(m.Quota)
	share := "80%"
	if m.Used >= m.Most {
		share = "all"
	}
	return mail.Notice{
		Key:     fmt.Sprintf("quota/%s/%s/%s/%d/%s", m.SellerID, m.Quota, m.Month, m.Most, share),
		Subject: m.Name + " has used " + share + " of its " + quota.Unit().Noun + "s",
		Paragraphs: []string{
			"Your plan allows " + quota.Allowance(&m.Most) + ", and you have used " + text.Number(m.Used) + ".",
			quota.Unit().Remedy,
		},
		Button: "See your options",
		Path:   "/seller/upgrade?quota=" + m.Quota,
	}
}

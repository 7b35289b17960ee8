package card

import (
	"context"
	"time"

	"stratos/db/store"
	"stratos/internal/support/calendar"
	"stratos/internal/support/mail"
	"stratos/internal/support/stripe"
)

const planPath = "/seller/plan"

// noteOverdue starts the days of grace when a renewal has failed, and tells the owners. They count from
// the failed invoice or from now, whichever is earlier, and later failures do not start them again.
func (m mirror) noteOverdue(ctx context.Context, sub *subscription, before store.StripeSubscription) error {
	if sub.paidUp() {
		return nil
	}
	now := m.schedule.Now
	failed := sub.firstUnpaid()
	sub.row.FailedInvoice = failed.ID
	// Only paying the latest invoice makes a subscription active again.
	if latest := sub.invoice(sub.LatestInvoice); isOwed(latest) {
		sub.row.PayUrl = latest.URL
	} else {
		sub.row.PayUrl = failed.URL
	}

	paidSince := isPaid(sub.invoice(before.FailedInvoice))
	isNew := before.GraceEndsAt == nil || paidSince && failed.ID != ""
	if isNew {
		days, err := m.tx.GraceDays(ctx)
		if err != nil {
			return err
		}
		since := now
		if failed.ID != "" && failed.IssuedAt.Before(now) {
			since = failed.IssuedAt
		}
		sub.row.GraceEndsAt = new(since.Add(time.Duration(days) * 24 * time.Hour))
	} else {
		sub.row.GraceEndsAt = before.GraceEndsAt
	}
	if sub.Status != stripe.PastDue && sub.row.GraceEndsAt.After(now) { // Stripe has given up
		sub.row.GraceEndsAt = &now
	}
	if !isNew {
		return nil
	}
	return mail.ToOwners(ctx, m.tx, m.shop.ID, m.failureNotice(sub.row))
}

func isOwed(i stripe.Invoice) bool {
	return i.Status == stripe.Open || i.Status == stripe.Uncollectible
}

// firstUnpaid is the oldest invoice that is owed since the last one that was paid, or the zero Invoice.
func (sub subscription) firstUnpaid() (first stripe.Invoice) {
	for _, invoice := range sub.invoices {
		if isPaid(invoice) {
			break
		}
		if isOwed(invoice) {
			first = invoice
		}
	}
	return first
}

func (m mirror) failureNotice(row store.StripeSubscription) mail.Notice {
	name := m.schedule.Tiers.Name(row.Tier)
	outlook := "Your card gives the shop " + name + " again as soon as the invoice is paid."
	if row.GraceEndsAt.After(m.schedule.Now) {
		outlook = "Pay the invoice by " + m.day(*row.GraceEndsAt) + " to keep " + name + " without a break."
	}
	return mail.Notice{
		Subject: "The payment for " + m.shop.Name + " has failed",
		Paragraphs: []string{
			"Your card could not be charged for " + name + ". " + outlook,
			"Nothing is deleted, and paying brings back whatever has paused.",
		},
		Button: "Pay, or change your card",
		Path:   planPath,
	}
}

func (m mirror) day(t time.Time) string {
	return t.In(calendar.Zone(m.shop.Timezone)).Format("2 January 2006")
}

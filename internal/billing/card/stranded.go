package card

import (
	"context"
	"slices"

	"stratos/internal/support/stripe"
)

// readStranded finds the invoices that are owed for a tier whose subscription has ended. Stripe leaves
// them payable, from its mails and the portal too, and paying one would bring nothing back.
func (t *turn) readStranded(ctx context.Context, invoices []stripe.Invoice) error {
	for _, invoice := range invoices {
		runs := slices.ContainsFunc(t.subscriptions, func(sub subscription) bool {
			return sub.ID == invoice.Subscription
		})
		if runs || invoice.Subscription == "" || !isOwed(invoice) {
			continue
		}
		// Stripe is asked, because a subscription that has only just begun is not in the list either.
		ended, err := t.stripe.Cancelled(ctx, invoice.Subscription)
		if err != nil {
			return err
		}
		if ended != nil && isForATier(*ended) {
			t.stranded = append(t.stranded, invoice.ID)
		}
	}
	return nil
}

// isForATier is false for anything else that the operator sells to the shop.
func isForATier(sub stripe.Subscription) bool {
	return sub.Metadata[sellerKey] != "" || sub.Price.Metadata[tierKey] != ""
}

func (t *turn) voidStranded(ctx context.Context) error {
	for _, invoice := range t.stranded {
		if err := t.stripe.Void(ctx, invoice); err != nil {
			return err
		}
	}
	return nil
}

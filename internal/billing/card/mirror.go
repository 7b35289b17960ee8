package card

import (
	"cmp"
	"context"
	"slices"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/billing"
	"stratos/internal/support/mail"
	"stratos/internal/support/stripe"
	"stratos/internal/tier"
)

// mirror is the transaction in which a sync stores what it has read.
type mirror struct {
	tx       *db.Tx
	shop     store.Seller
	schedule billing.Schedule // as it was before
}

// store writes the mirror and the tier that follows from it, with their mail, in one transaction.
func (t *turn) store(ctx context.Context, invoices []stripe.Invoice) error {
	seller := t.customer.SellerID
	err := t.write(ctx, func(tx *db.Tx) (err error) {
		m := mirror{tx: tx}
		if m.shop, err = tx.Seller(ctx, seller); err != nil {
			return err
		}
		if m.schedule, err = billing.ReadSchedule(ctx, tx, seller); err != nil {
			return err
		}
		if err := t.storeSubscriptions(ctx, m); err != nil {
			return err
		}
		if err := t.storeInvoices(ctx, tx, invoices); err != nil {
			return err
		}
		stored, err := billing.ReadSchedule(ctx, tx, seller)
		if err != nil {
			return err
		}
		if err := stored.FollowCard(ctx, tx, t.by, t.reason); err != nil {
			return err
		}
		t.schedule, err = billing.ReadSchedule(ctx, tx, seller)
		return err
	})
	if err != nil {
		return err
	}
	t.customer.CloseSession = false
	t.nextSync = t.untilNextSync(t.schedule.Now)
	return nil
}

func (t *turn) storeSubscriptions(ctx context.Context, m mirror) error {
	stored, err := m.tx.StripeSubscriptions(ctx, t.customer.SellerID)
	if err != nil {
		return err
	}
	before := map[string]store.StripeSubscription{}
	paysElsewhere := false // in live mode, where this key cannot see it
	for _, row := range stored {
		before[row.ID] = row
		if row.Account != t.customer.Account || row.Livemode != t.customer.Livemode {
			paysElsewhere = paysElsewhere || row.Main && row.Livemode && row.Charging != billing.StopNow
		}
	}
	for i := range t.subscriptions {
		sub := &t.subscriptions[i]
		sub.row = m.newRow(t.customer, *sub, before[sub.ID])
	}
	if main := chooseMain(t.subscriptions, m.schedule.Tiers); main != nil && !paysElsewhere {
		main.row.Main = true
		if err := m.noteOverdue(ctx, main, before[main.ID]); err != nil {
			return err
		}
		if err := m.planPrice(ctx, main, before[main.ID]); err != nil {
			return err
		}
		if err := m.tx.UnsetMainStripeSubscription(ctx, t.customer.SellerID); err != nil {
			return err
		}
	}
	if err := m.tx.DeleteStripeSubscriptions(ctx, store.DeleteStripeSubscriptionsParams(t.key())); err != nil {
		return err
	}
	for _, sub := range t.subscriptions {
		if err := m.tx.AddStripeSubscription(ctx, store.AddStripeSubscriptionParams(sub.row)); err != nil {
			return err
		}
	}
	return m.reportSecond(ctx, t.subscriptions, before)
}

func (t *turn) key() store.AddStripeCustomerParams {
	return store.AddStripeCustomerParams{
		SellerID: t.customer.SellerID,
		Account:  t.customer.Account,
		Livemode: t.customer.Livemode,
	}
}

// newRow joins what Stripe says with what Stratos had noted about the subscription, if anything.
func (m mirror) newRow(
	customer store.StripeCustomer, sub subscription, before store.StripeSubscription,
) store.StripeSubscription {
	row := store.StripeSubscription{
		SellerID:        customer.SellerID,
		ID:              sub.ID,
		Account:         customer.Account,
		Livemode:        customer.Livemode,
		Status:          string(sub.Status),
		PriceID:         sub.Price.ID,
		Tier:            before.Tier, // a price from Stripe's dashboard names none, and must not cost the seller theirs
		Version:         before.Version,
		BillingInterval: string(tier.Month),
		Price:           int64(sub.amount),
		Currency:        string(sub.Price.Currency),
		BillingAnchor:   sub.Anchor,
		PeriodEnd:       sub.PeriodEnd,
		NextCharge:      (*int64)(sub.nextCharge),
		CancelAt:        sub.CancelAt,
		Charging:        before.Charging,
		StopFrom:        before.StopFrom,
	}
	if sub.awaited {
		row.Status = string(stripe.Incomplete)
	}
	if tier.Interval(sub.Price.Interval).Known() {
		row.BillingInterval = sub.Price.Interval
	}
	if sold := saleOf(&sub.Price, m.schedule.Tiers); sold != nil {
		row.OwnPrice = true
		row.Tier = sold.tier
		row.Version = sold.version
	}
	if pending := saleOf(sub.pendingPrice, m.schedule.Tiers); pending != nil {
		row.PendingTier = pending.tier
		row.PayUrl = sub.invoice(sub.LatestInvoice).URL
	}
	m.noteScheduled(&row, sub, before)
	m.noteStop(&row)
	return row
}

func (sub subscription) invoice(id string) stripe.Invoice {
	if i := slices.IndexFunc(sub.invoices, func(i stripe.Invoice) bool { return i.ID == id }); i >= 0 {
		return sub.invoices[i]
	}
	return stripe.Invoice{}
}

// noteScheduled stores the owner's move, unless an upgrade that they have since paid for replaces it.
func (m mirror) noteScheduled(row *store.StripeSubscription, sub subscription, before store.StripeSubscription) {
	upgraded := before.UpgradePrice == sub.Price.ID
	uncancels := before.UpgradeUncancels && sub.CancelAt != nil
	if !upgraded || uncancels || sub.Schedule != nil { // else nothing is left to do for the upgrade
		row.UpgradePrice = before.UpgradePrice
		row.UpgradeUncancels = uncancels
	}
	if upgraded {
		if uncancels {
			row.CancelAt = nil
		}
		return
	}
	next := saleOf(sub.nextPrice, m.schedule.Tiers)
	if next == nil || next.tier == row.Tier && string(next.interval) == row.BillingInterval {
		return
	}
	row.MoveAt = &sub.Schedule.NextAt
	row.MoveTier = next.tier
	row.MoveVersion = next.version
	row.MoveInterval = string(next.interval)
	row.MovePrice = int64(sub.nextAmount)
}

// noteStop follows an admin's stop. If it has been taken back, as the portal allows, it is made again
// for as long as the seller would be paying for what they do not have.
func (m mirror) noteStop(row *store.StripeSubscription) {
	ends := row.CancelAt != nil && !row.CancelAt.After(row.PeriodEnd)
	superseded := m.shop.SuspendedAt != nil || m.schedule.Card != nil && m.schedule.CardSuperseded()
	switch {
	case billing.StopIsDue(*row) && ends:
		row.Charging = billing.StopDone
	case row.Charging == billing.StopDone && !ends && superseded:
		row.Charging = billing.StopAtRenewal
	case row.Charging == billing.StopDone && !ends:
		row.Charging = ""
	}
}

// counts reports whether the subscription is for a tier, and has been paid for at some time.
func (sub subscription) counts() bool {
	return sub.row.Tier != "" && sub.row.Status != string(stripe.Incomplete) && sub.row.Charging != billing.StopNow
}

// chooseMain gives the seller the best that they pay for: paid up before overdue, then the highest, then the oldest.
func chooseMain(subs []subscription, tiers tier.Tiers) (main *subscription) {
	better := func(a, b *subscription) bool {
		if a.paidUp() != b.paidUp() {
			return a.paidUp()
		}
		higher := cmp.Compare(tiers.Get(a.row.Tier).Level, tiers.Get(b.row.Tier).Level)
		return cmp.Or(higher, b.Created.Compare(a.Created), cmp.Compare(b.ID, a.ID)) > 0
	}
	for i := range subs {
		if sub := &subs[i]; sub.counts() && (main == nil || better(sub, main)) {
			main = sub
		}
	}
	return main
}

// reportSecond tells the admins when a shop has come to have two subscriptions. Stratos
// makes only one, and leaves it to a person to say which is to go and to be refunded.
func (m mirror) reportSecond(
	ctx context.Context, subs []subscription, before map[string]store.StripeSubscription,
) error {
	counted := slices.DeleteFunc(slices.Clone(subs), func(sub subscription) bool { return !sub.counts() })
	isNews := slices.ContainsFunc(counted, func(sub subscription) bool { return before[sub.ID].ID == "" })
	if len(counted) < 2 || !isNews {
		return nil
	}
	news := m.shop.Name + " has more than one subscription at Stripe"
	return mail.ToAdmins(ctx, m.tx, mail.Notice{
		Subject:    news,
		Paragraphs: []string{news + ", and is charged for each. Cancel and refund the others in Stripe."},
		Button:     "Open the Stripe page",
		Path:       "/admin/stripe",
	})
}

func (t *turn) storeInvoices(ctx context.Context, tx *db.Tx, invoices []stripe.Invoice) error {
	if err := tx.DeleteStripeInvoices(ctx, store.DeleteStripeInvoicesParams(t.key())); err != nil {
		return err
	}
	for _, invoice := range invoices {
		err := tx.AddStripeInvoice(ctx, store.AddStripeInvoiceParams{
			SellerID: t.customer.SellerID,
			ID:       invoice.ID,
			Account:  t.customer.Account,
			Livemode: t.customer.Livemode,
			Number:   invoice.Number,
			Status:   string(invoice.Status),
			Total:    int64(invoice.Total),
			Currency: string(invoice.Currency),
			IssuedAt: invoice.IssuedAt,
			Url:      invoice.URL,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

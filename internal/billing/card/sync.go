package card

import (
	"context"
	"errors"
	"slices"
	"time"

	"stratos/db/store"
	"stratos/internal/support/money"
	"stratos/internal/support/stripe"
)

// subscription is one at Stripe, with what else was read about it.
type subscription struct {
	stripe.Subscription
	amount       money.Amount  // after recurring discounts
	nextCharge   *money.Amount // nil when Stripe cannot say
	nextPrice    *stripe.Price // that its schedule moves to
	nextAmount   money.Amount
	pendingPrice *stripe.Price
	invoices     []stripe.Invoice // newest first
	// awaited says that its Checkout is complete, and that the money has not come.
	awaited bool

	// These are worked out as it is stored.
	row    store.StripeSubscription
	wanted *scheduledPrice // a change of price that its schedule should make
}

// maxSteps bounds a sync, which has at most a few things to tell Stripe.
const maxSteps = 6

var errUnsettled = errors.New("what was asked of Stripe has not taken effect")

// sync stores what Stripe says, and takes one step after another until there is nothing to tell
// Stripe. The tier never waits for those steps. If one fails, that is kept in t.failure.
func (t *turn) sync(ctx context.Context) error {
	for range maxSteps {
		invoices, err := t.read(ctx)
		if err != nil {
			return err
		}
		if err := t.store(ctx, invoices); err != nil {
			return err
		}
		step := t.nextStep()
		if step == nil {
			t.failure = nil
			return nil
		}
		if t.failure = step(ctx); t.failure != nil {
			return nil
		}
	}
	t.failure = errUnsettled
	return nil
}

// read takes the session first, so that a subscription that it has made cannot be missed.
func (t *turn) read(ctx context.Context) ([]stripe.Invoice, error) {
	if err := t.readSession(ctx); err != nil {
		return nil, err
	}
	t.subscriptions = nil
	t.stranded = nil
	if t.customer.CustomerID == "" {
		return nil, nil
	}
	subs, err := t.stripe.Subscriptions(ctx, t.customer.CustomerID)
	if err != nil {
		return nil, err
	}
	invoices, err := t.stripe.Invoices(ctx, t.customer.CustomerID)
	if err != nil {
		return nil, err
	}
	for _, found := range subs {
		sub := subscription{Subscription: found}
		sub.invoices = slices.DeleteFunc(slices.Clone(invoices), func(i stripe.Invoice) bool {
			return i.Subscription != found.ID
		})
		neverPaid := !slices.ContainsFunc(sub.invoices, isPaid)
		sub.awaited = neverPaid && t.session.Unpaid && t.session.Subscription == found.ID
		if err := t.readPrices(ctx, &sub); err != nil {
			return nil, err
		}
		t.subscriptions = append(t.subscriptions, sub)
	}
	if err := t.readStranded(ctx, invoices); err != nil {
		return nil, err
	}
	awaited := slices.ContainsFunc(t.subscriptions, func(sub subscription) bool { return sub.awaited })
	if !t.session.Open && !awaited {
		t.customer.SessionID = ""
	}
	return invoices, nil
}

func isPaid(i stripe.Invoice) bool { return i.Status == stripe.Paid }

func (t *turn) readSession(ctx context.Context) (err error) {
	switch {
	case t.customer.SessionID == "":
		t.session = stripe.Session{}
	case t.customer.CloseSession:
		t.session, err = t.stripe.CloseSession(ctx, t.customer.SessionID)
	default:
		t.session, err = t.stripe.Session(ctx, t.customer.SessionID)
	}
	return err
}

func (t *turn) readPrices(ctx context.Context, sub *subscription) (err error) {
	if sub.amount, err = t.stripe.RecurringAmount(ctx, sub.Subscription, sub.Price); err != nil {
		return err
	}
	if sub.PendingPrice != "" {
		if sub.pendingPrice, err = t.readPrice(ctx, sub.PendingPrice); err != nil {
			return err
		}
	}
	if sub.Schedule != nil && sub.Schedule.NextPrice != "" {
		if sub.nextPrice, err = t.readPrice(ctx, sub.Schedule.NextPrice); err != nil {
			return err
		}
		if sub.nextAmount, err = t.stripe.RecurringAmount(ctx, sub.Subscription, *sub.nextPrice); err != nil {
			return err
		}
	}
	if sub.paidUp() && sub.CancelAt == nil {
		sub.nextCharge, err = t.stripe.NextCharge(ctx, sub.Subscription)
	}
	return err
}

func (t *turn) readPrice(ctx context.Context, id string) (*stripe.Price, error) {
	price, err := t.stripe.Price(ctx, id)
	return &price, err
}

func (sub subscription) paidUp() bool {
	return !sub.awaited && (sub.Status == stripe.Active || sub.Status == stripe.Trialing)
}

// main is the subscription that gives the shop its tier, or nil.
func (t *turn) main() *subscription {
	for i, sub := range t.subscriptions {
		if sub.row.Main {
			return &t.subscriptions[i]
		}
	}
	return nil
}

// untilNextSync is a day at most. It is less around the moments at which something
// is expected to happen, so that little depends on events that may never come.
func (t *turn) untilNextSync(now time.Time) time.Duration {
	const (
		margin = 5 * time.Minute
		// Stripe charges a renewal about an hour after the period's end.
		untilCharged = 2 * time.Hour
	)
	wait := 24 * time.Hour
	if t.customer.SessionID != "" {
		wait = 3 * margin
	}
	for _, sub := range t.subscriptions {
		if sub.PendingPrice != "" {
			wait = min(wait, 3*margin)
		}
		for _, moment := range []*time.Time{&sub.PeriodEnd, sub.row.MoveAt, sub.row.CancelAt, sub.row.GraceEndsAt} {
			if moment == nil {
				continue
			}
			for _, offset := range []time.Duration{-margin, margin, untilCharged} {
				if left := moment.Add(offset).Sub(now); left > 0 {
					wait = min(wait, left)
				}
			}
		}
	}
	return wait
}

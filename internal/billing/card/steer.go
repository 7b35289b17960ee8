package card

import (
	"context"

	"stratos/internal/billing"
	"stratos/internal/support/stripe"
)

// step is something to tell Stripe. Each follows from the stored state alone, so one that
// is cut short by a failure or a kill is found again by the next sync.
type step func(context.Context) error

// nextStep is nil when Stripe is as it should be.
func (t *turn) nextStep() step {
	if next := t.subscriptionStep(); next != nil {
		return next
	}
	if len(t.stranded) > 0 {
		return t.voidStranded
	}
	return nil
}

func (t *turn) subscriptionStep() step {
	for _, sub := range t.subscriptions {
		if stop := t.stopStep(sub); stop != nil {
			return stop
		}
	}
	main := t.main()
	if main == nil {
		return nil
	}
	if t.session.Open && !t.schedule.Card.Lapsed { // paying it would make a second subscription
		return t.closeSession
	}
	return t.scheduleStep(*main)
}

func (t *turn) closeSession(ctx context.Context) (err error) {
	t.session, err = t.stripe.CloseSession(ctx, t.customer.SessionID)
	return err
}

// stopStep carries out an admin's stop.
func (t *turn) stopStep(sub subscription) step {
	due := billing.StopIsDue(sub.row)
	switch {
	case sub.row.Charging == billing.StopNow, due && !sub.paidUp():
		return func(ctx context.Context) error { return t.stripe.CancelNow(ctx, sub.Subscription) }
	case due:
		return func(ctx context.Context) error { return t.stripe.CancelAtPeriodEnd(ctx, sub.Subscription) }
	case sub.row.Charging == billing.StopDone && sub.PendingPrice != "":
		return func(ctx context.Context) error { return t.stripe.DropPendingChange(ctx, sub.Subscription) }
	}
	return nil
}

func (t *turn) scheduleStep(sub subscription) step {
	release := func(ctx context.Context) error { return t.stripe.ReleaseSchedule(ctx, sub.Subscription) }
	upgraded := sub.row.UpgradePrice == sub.Price.ID
	// A schedule to a price that Stratos did not make is the operator's own.
	foreign := sub.nextPrice != nil && saleOf(sub.nextPrice, t.schedule.Tiers) == nil
	switch {
	case upgraded && sub.row.UpgradeUncancels:
		return func(ctx context.Context) error { return t.stripe.KeepAsItIs(ctx, sub.Subscription) }
	case upgraded:
		return release
	case foreign:
		return nil
	case sub.wanted != nil && !t.schedule.Card.Lapsed:
		samePrice := sub.nextPrice != nil && sub.nextPrice.Amount == sub.wanted.amount()
		if samePrice && sub.Schedule.NextAt.Equal(sub.wanted.at) {
			return nil
		}
		return func(ctx context.Context) error { return t.schedulePrice(ctx, sub, *sub.wanted) }
	case sub.nextPrice != nil && sub.row.MoveAt == nil: // a change of price that is no longer to be made
		return release
	case sub.Schedule != nil && sub.Schedule.Spent:
		return release
	}
	return nil
}

func (t *turn) schedulePrice(ctx context.Context, sub subscription, next scheduledPrice) error {
	price, err := t.ensurePrice(ctx, next.tier, next.interval)
	if err != nil {
		return err
	}
	change := stripe.Change{Price: price, Interval: string(next.interval)}
	return t.stripe.ScheduleChange(ctx, sub.Subscription, change, next.at)
}

package card

import (
	"cmp"
	"context"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/stripe"
	"stratos/internal/tier"
)

// Move is what an owner who pays by card wants instead. The free tier cancels.
type Move struct {
	Tier     string
	Interval tier.Interval // empty keeps the present one, if the tier is sold by it

	// These are what the owner was shown, and they are never charged more, but for the quote's Leeway.
	// A move that is scheduled needs no Due, and takes any Price if none is given.
	Price *money.Amount
	Due   *money.Amount
}

// Preview is a move before the owner has confirmed it.
type Preview struct {
	billing.Impact
	From     tier.Tier
	To       tier.Tier // in the version that they would get
	Interval tier.Interval
	Price    money.Amount // the list price of an interval
	At       *time.Time   // nil for at once
	Card     billing.CardSubscription
	// Quote is what a paid move that is made at once costs, and nil for any other.
	Quote *stripe.Quote
}

// ErrNotAsShown refuses a move that would cost more than the owner has seen.
var ErrNotAsShown = fault.New(fault.Conflict, "Nothing was charged. Check the amount, and confirm it.")

func (p Preview) chargesNow() bool { return p.At == nil && p.To.Paid() }

// plan works a move out from the mirror.
func plan(ctx context.Context, actor access.Actor, move Move) (p Preview, err error) {
	err = actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		o, err := billing.ReadOverview(ctx, tx, actor.Entitlements)
		if err != nil {
			return err
		}
		if p.To, err = o.Tiers.Find(move.Tier); err != nil {
			return err
		}
		p.Interval = cmp.Or(move.Interval, o.CardInterval(p.To))
		if !p.Interval.Known() {
			return fault.Field("interval", "Choose month or year.")
		}
		if p.To, err = ownVersion(ctx, tx, o.Schedule, p.To, p.Interval); err != nil {
			return err
		}
		if p.At, err = o.CardChangeAt(p.To, p.Interval); err != nil {
			return err
		}
		p.Card = *o.Card
		p.From = o.Tiers.Get(o.Card.Tier)
		p.Price, _ = p.To.PriceFor(p.Interval)
		if o.CardSuperseded() { // what they have does not come from the card
			return nil
		}
		proposed := billing.ProposedChange{Tier: p.To.Key}
		if p.At != nil {
			proposed.At = *p.At
		}
		p.Impact, err = o.Impact(ctx, tx, proposed)
		return err
	})
	return p, err
}

// ownVersion lets a seller who only changes their interval stay on their version, if that is sold by it.
func ownVersion(
	ctx context.Context, tx *db.Tx, s billing.Schedule, latest tier.Tier, interval tier.Interval,
) (tier.Tier, error) {
	if s.Card == nil || s.Card.Tier != latest.Key {
		return latest, nil
	}
	own, err := tier.ReadVersionAt(ctx, tx, latest.Key, s.Card.Version, s.Now)
	if _, sold := own.PriceFor(interval); sold {
		return own, err
	}
	return latest, err
}

// PreviewChange tells the owner when a move would be made, what would pause and what it costs.
// It asks Stripe only about a move that is charged at once.
func (p *Payments) PreviewChange(ctx context.Context, actor access.Actor, move Move) (preview Preview, err error) {
	preview, err = plan(ctx, actor, move)
	if err != nil || !preview.chargesNow() {
		return preview, err
	}
	err = p.asOwner(ctx, actor, func(ctx context.Context, t *turn) error {
		if preview, err = plan(ctx, actor, move); err != nil || !preview.chargesNow() {
			return err
		}
		_, preview.Quote, err = t.quote(ctx, preview)
		return err
	})
	return preview, err
}

func (t *turn) quote(ctx context.Context, preview Preview) (stripe.Change, *stripe.Quote, error) {
	change := stripe.Change{Interval: string(preview.Interval)}
	sub, err := t.subscriptionOf(preview.Card)
	if err != nil {
		return change, nil, err
	}
	if change.Price, err = t.ensurePrice(ctx, preview.To, preview.Interval); err != nil {
		return change, nil, err
	}
	quote, err := t.stripe.QuoteChange(ctx, sub.Subscription, change)
	return change, &quote, err
}

func (t *turn) subscriptionOf(c billing.CardSubscription) (*subscription, error) {
	main := t.main()
	if main == nil || main.ID != c.StripeID {
		return nil, errOff
	}
	return main, nil
}

// Change makes a move, and gives the subscription after it, which is nil once it has ended. A move that
// is charged at once counts only when it is paid: if the card is declined, PendingTier says so.
func (p *Payments) Change(ctx context.Context, actor access.Actor, move Move) (c *billing.CardSubscription, err error) {
	err = p.asOwner(ctx, actor, func(ctx context.Context, t *turn) error {
		preview, err := plan(ctx, actor, move)
		if err != nil {
			return err
		}
		if move.Price != nil && preview.Price > *move.Price {
			return ErrNotAsShown
		}
		t.by = actor.By
		if preview.chargesNow() {
			t.reason = "Paid by the owner"
			err = t.changeNow(ctx, preview, move)
		} else {
			t.reason = "Scheduled by the owner"
			err = t.changeLater(ctx, preview)
		}
		if err != nil {
			return err
		}
		err = t.sync(ctx)
		c = t.schedule.Card
		return err
	})
	return c, err
}

func (t *turn) changeNow(ctx context.Context, preview Preview, move Move) error {
	change, quote, err := t.quote(ctx, preview)
	if err != nil {
		return err
	}
	if move.Due == nil || quote.Due > *move.Due+quote.Leeway {
		return ErrNotAsShown
	}
	sub := t.main()
	if err := t.noteOwnersWill(ctx, change.Price); err != nil {
		return err
	}
	// A move of the owner's stays until this one is paid. A new price can go: the sync would schedule it again.
	if sub.row.MoveAt == nil {
		if err := t.stripe.ReleaseSchedule(ctx, sub.Subscription); err != nil {
			return err
		}
	}
	return t.stripe.ChangeNow(ctx, sub.Subscription, change, *quote)
}

func (t *turn) changeLater(ctx context.Context, preview Preview) error {
	sub, err := t.subscriptionOf(preview.Card)
	if err != nil {
		return err
	}
	switch {
	case preview.At == nil:
		t.reason = "Cancelled by the owner while a payment was overdue"
		return t.stripe.CancelNow(ctx, sub.Subscription)
	case !preview.To.Paid():
		return t.stripe.CancelAtPeriodEnd(ctx, sub.Subscription)
	}
	if err := t.stripe.DropPendingChange(ctx, sub.Subscription); err != nil {
		return err
	}
	if err := t.noteOwnersWill(ctx, ""); err != nil {
		return err
	}
	return t.schedulePrice(ctx, *sub, scheduledPrice{tier: preview.To, interval: preview.Interval, at: *preview.At})
}

// noteOwnersWill is stored before Stripe is called, so that a sync can finish the change after a kill. The
// owner has chosen to go on paying, which overrules a stop that an admin made for a reason that has gone.
func (t *turn) noteOwnersWill(ctx context.Context, upgradePrice string) error {
	return t.write(ctx, func(tx *db.Tx) error {
		s, err := billing.ReadSchedule(ctx, tx, t.customer.SellerID)
		if err != nil {
			return err
		}
		if s.Card == nil || s.Card.Stopped != t.schedule.Card.Stopped || s.CardSuperseded() {
			return fault.New(fault.Conflict, "The marketplace has just changed your shop's plan. Nothing was charged.")
		}
		if s.Card.Stopped {
			if err := tx.SetCharging(ctx, store.SetChargingParams{SellerID: t.customer.SellerID}); err != nil {
				return err
			}
		}
		return tx.SetCardUpgrade(ctx, store.SetCardUpgradeParams{
			UpgradePrice:     upgradePrice,
			UpgradeUncancels: upgradePrice != "" && t.main().CancelAt != nil,
			SellerID:         t.customer.SellerID,
		})
	})
}

// Keep takes back a cancellation or a scheduled move.
func (p *Payments) Keep(ctx context.Context, actor access.Actor) error {
	return p.asOwner(ctx, actor, func(ctx context.Context, t *turn) error {
		sub := t.main()
		if sub == nil || t.schedule.Scheduled() == nil {
			return billing.ErrNothingScheduled
		}
		if err := t.noteOwnersWill(ctx, sub.PendingPrice); err != nil {
			return err
		}
		if err := t.stripe.KeepAsItIs(ctx, sub.Subscription); err != nil {
			return err
		}
		t.by = actor.By
		t.reason = "Taken back by the owner"
		return t.sync(ctx)
	})
}

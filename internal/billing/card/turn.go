package card

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/support/fault"
	"stratos/internal/support/stripe"
)

const (
	// A turn is a lease, because no transaction may stay open while Stripe is called.
	// It is short and is renewed, so that a process that dies holds nobody up for long.
	lease      = 6 * time.Second
	renewEvery = 2 * time.Second
	// An owner waits this long for the turn, and then for all of its calls.
	ownerWaits = 10 * time.Second
	turnLimit  = 30 * time.Second
	// A shop whose sync has failed is tried again after a wait that doubles.
	firstRetry = 2 * time.Second
	lastRetry  = 5 * time.Minute
)

var (
	errOff  = fault.New(fault.Unavailable, "Payment by card is unavailable. Contact the marketplace.")
	errBusy = fault.New(fault.Unavailable,
		"Payment is unavailable while another change to your plan is under way. Try again in a moment.")
	errNoCustomer = fault.New(fault.Conflict, "Your shop has not paid by card.")
)

// turn is the right to call Stripe for one shop, and to store what it says.
type turn struct {
	*Payments
	customer store.StripeCustomer
	// by and reason are for the audit row of whatever the next sync finds changed.
	by     audit.By
	reason string

	// These are as of the last sync.
	subscriptions []subscription
	stranded      []string // the ids of invoices that are still owed for a subscription that has ended
	session       stripe.Session
	schedule      billing.Schedule
	nextSync      time.Duration
	failure       error // of the steering, which does not keep an owner from acting
}

// inTurn runs fn in the shop's turn, for which it waits as long as patience allows.
func (p *Payments) inTurn(
	ctx context.Context, seller uuid.UUID, patience time.Duration, fn func(context.Context, *turn) error,
) error {
	account, err := p.account(ctx)
	if err != nil {
		return p.logged(ctx, seller, err)
	}
	t := &turn{Payments: p, by: byStripe}
	if t.customer, err = p.takeTurn(ctx, seller, account, patience); err != nil {
		return err
	}
	during, cancel := context.WithTimeout(ctx, turnLimit)
	var renewing sync.WaitGroup
	renewal := store.RenewStripeTurnParams{
		LeaseSeconds: lease.Seconds(),
		SellerID:     seller,
		Account:      account,
		Livemode:     t.customer.Livemode,
		Turn:         t.customer.Turn,
	}
	renewing.Go(func() {
		p.keepRenewing(during, renewal)
		cancel()
	})
	err = fn(during, t)
	cancel()
	renewing.Wait()
	if fault.As(err) == nil && errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = errors.Join(errBusy, err)
	}
	if endErr := t.end(context.WithoutCancel(ctx), err); err == nil {
		return endErr
	}
	return err
}

func (p *Payments) takeTurn(
	ctx context.Context, seller uuid.UUID, account string, patience time.Duration,
) (customer store.StripeCustomer, err error) {
	const askEvery = 50 * time.Millisecond
	key := store.HasStripeCustomerParams{SellerID: seller, Account: account, Livemode: p.stripe.Live()}
	for deadline := time.Now().Add(patience); ; {
		err = p.db.Platform(ctx, func(tx *db.Tx) error {
			customer, err = tx.TakeStripeTurn(ctx, store.TakeStripeTurnParams{
				LeaseSeconds: lease.Seconds(),
				SellerID:     seller,
				Account:      account,
				Livemode:     key.Livemode,
			})
			if !db.NoRows(err) {
				return err
			}
			exists, err := tx.HasStripeCustomer(ctx, key)
			if err != nil {
				return err
			}
			if exists {
				return errBusy
			}
			return errNoCustomer
		})
		if !errors.Is(err, errBusy) || !time.Now().Before(deadline) {
			return customer, err
		}
		select {
		case <-ctx.Done():
			return customer, ctx.Err()
		case <-time.After(askEvery):
		}
	}
}

// keepRenewing returns when ctx is done, or the turn may be another's.
func (p *Payments) keepRenewing(ctx context.Context, renewal store.RenewStripeTurnParams) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(renewEvery):
		}
		var renewed int64
		uncancelled := context.WithoutCancel(ctx) // or it could commit after the turn's end
		err := p.db.Platform(uncancelled, func(tx *db.Tx) (err error) {
			renewed, err = tx.RenewStripeTurn(uncancelled, renewal)
			return err
		})
		if err != nil || renewed == 0 {
			return
		}
	}
}

// end gives the turn up, and says when the shop is next due.
func (t *turn) end(ctx context.Context, failure error) error {
	if failure == nil || fault.Is(failure, fault.Conflict, fault.Invalid) { // a refusal leaves nothing in doubt
		failure = t.failure
	}
	params := store.EndStripeTurnParams{
		WaitSeconds: t.nextSync.Seconds(),
		SellerID:    t.customer.SellerID,
		Account:     t.customer.Account,
		Livemode:    t.customer.Livemode,
		Turn:        t.customer.Turn,
	}
	if failure != nil {
		params.LastError = t.logged(ctx, t.customer.SellerID, failure).Error()
		params.WaitSeconds = min(firstRetry<<min(t.customer.Failures, 10), lastRetry).Seconds()
	}
	return t.db.Platform(ctx, func(tx *db.Tx) error { return tx.EndStripeTurn(ctx, params) })
}

// logged keeps the cause for the operator, since people are told only that payment is unavailable.
func (p *Payments) logged(ctx context.Context, seller uuid.UUID, err error) error {
	p.config.Log.WarnContext(ctx, "a card payment's work failed", "seller", seller, "error", err)
	return err
}

// write runs fn with the seller locked, and stores the customer's ids. It fails if the turn has passed
// to another, so an older read never overwrites a newer one.
func (t *turn) write(ctx context.Context, fn func(*db.Tx) error) error {
	platform := access.NewAdmin(t.db, t.by).For(t.customer.SellerID)
	return platform.Do(ctx, func(tx *db.Tx) error {
		if _, err := access.LockSeller(ctx, tx, t.customer.SellerID.String()); err != nil {
			return err
		}
		stored, err := tx.SetStripeCustomer(ctx, store.SetStripeCustomerParams{
			CustomerID: t.customer.CustomerID,
			SessionID:  t.customer.SessionID,
			Closed:     t.customer.CloseSession,
			SellerID:   t.customer.SellerID,
			Account:    t.customer.Account,
			Livemode:   t.customer.Livemode,
			Turn:       t.customer.Turn,
		})
		if err != nil {
			return err
		}
		if stored == 0 {
			return errBusy
		}
		return fn(tx)
	})
}

// saveCustomer stores the customer's ids alone.
func (t *turn) saveCustomer(ctx context.Context) error {
	return t.write(ctx, func(*db.Tx) error { return nil })
}

// asOwner runs an owner's action in the shop's turn, on what Stripe says just now.
func (p *Payments) asOwner(ctx context.Context, actor access.Actor, fn func(context.Context, *turn) error) error {
	if err := p.checkOwner(ctx, actor); err != nil {
		return err
	}
	return p.inTurn(ctx, actor.SellerID, ownerWaits, func(ctx context.Context, t *turn) error {
		if err := t.sync(ctx); err != nil {
			return err
		}
		return fn(ctx, t)
	})
}

// checkOwner also refuses a shop whose card is charged in an account or a mode that the key cannot see.
func (p *Payments) checkOwner(ctx context.Context, actor access.Actor) error {
	platform, err := actor.AsPlatform(access.ChangePlan)
	if err != nil {
		return err
	}
	if !p.On() {
		return errOff
	}
	account, err := p.account(ctx)
	if err != nil {
		return p.logged(ctx, actor.SellerID, err)
	}
	return platform.Do(ctx, func(tx *db.Tx) error {
		main, err := tx.MainStripeSubscription(ctx, actor.SellerID)
		if db.NoRows(err) {
			return nil
		}
		if err == nil && main.Livemode && (main.Account != account || !p.stripe.Live()) {
			return errOff
		}
		return err
	})
}

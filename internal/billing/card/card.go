// Package card is paying for a tier through Stripe. It keeps a mirror of each shop's subscription,
// from which billing derives the tier, so no page and no access decision waits for Stripe.
//
// Everything that calls Stripe for a shop takes that shop's turn first. A sync reads the present
// state, stores it, and then steers Stripe to what has been decided here, such as an admin's stop or a
// new price. An owner's action runs between two syncs. Events only make a sync due.
package card

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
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

// Config is what card payments are wired to.
type Config struct {
	DB     *db.DB
	Log    *slog.Logger
	Stripe *stripe.Client // nil turns them off

	// These pass through to Checkout.
	PromotionCodes bool
	AutomaticTax   bool
}

// Payments has the operations.
type Payments struct {
	config Config
	db     *db.DB
	stripe *stripe.Client
	// retired is set once the subscriptions of other test accounts have been ended.
	retired atomic.Bool
}

// New calls nothing.
func New(config Config) *Payments {
	return &Payments{config: config, db: config.DB, stripe: config.Stripe}
}

// On reports whether there is a Stripe key.
func (p *Payments) On() bool { return p.stripe != nil }

// Origins are those of the pages at Stripe to which a form may lead.
func (p *Payments) Origins() []string {
	if !p.On() {
		return nil
	}
	return p.stripe.Origins()
}

// accountRetry is the pause after Stripe has failed to say whose key it is.
const accountRetry = 10 * time.Second

// byStripe makes the changes that nobody asked for here.
var byStripe = audit.By{Name: "Stripe"}

// Start is for a process that is about to serve. It makes every shop due, since events may have been
// missed. With a live key it ends what was bought in test mode, without waiting for Stripe.
func (p *Payments) Start(ctx context.Context) error {
	if !p.On() {
		return nil
	}
	if p.stripe.Live() {
		if err := p.retireTests(ctx, ""); err != nil {
			return err
		}
	}
	return p.db.Platform(ctx, func(tx *db.Tx) error { return tx.MarkAllCardsDue(ctx) })
}

// account is the id of the key's Stripe account.
func (p *Payments) account(ctx context.Context) (string, error) {
	account, err := p.stripe.Account(ctx)
	if err != nil || p.stripe.Live() || p.retired.Load() {
		return account, err
	}
	return account, p.retireTests(ctx, account)
}

// retireTests forgets test mode in every account but one, and ends the tiers that it gave.
// Live subscriptions are never ended this way, because their cards are still being charged.
func (p *Payments) retireTests(ctx context.Context, kept string) error {
	var sellers []uuid.UUID
	err := p.db.Platform(ctx, func(tx *db.Tx) (err error) {
		sellers, err = tx.SellersInOtherTestAccounts(ctx, kept)
		return err
	})
	if err != nil {
		return err
	}
	for _, seller := range sellers {
		if err := p.db.Platform(ctx, func(tx *db.Tx) error { return retireTest(ctx, tx, seller, kept) }); err != nil {
			return err
		}
	}
	p.retired.Store(true)
	return nil
}

func retireTest(ctx context.Context, tx *db.Tx, seller uuid.UUID, kept string) error {
	if _, err := access.LockSeller(ctx, tx, seller.String()); err != nil {
		return err
	}
	err := tx.DeleteOtherTestCustomers(ctx, store.DeleteOtherTestCustomersParams{SellerID: seller, Account: kept})
	if err != nil {
		return err
	}
	s, err := billing.ReadSchedule(ctx, tx, seller)
	if err != nil {
		return err
	}
	return s.FollowCard(ctx, tx, byStripe, "A subscription from test mode gives nothing with this Stripe key")
}

// Receive takes a request to the webhook. It gives stripe.ErrBadEvent unless Stripe has signed it.
func (p *Payments) Receive(ctx context.Context, body []byte, signature string) error {
	if !p.On() {
		return stripe.ErrBadEvent
	}
	event, err := p.stripe.ReadEvent(body, signature)
	if err != nil {
		return err
	}
	if event.Live != p.stripe.Live() || event.Account != "" {
		return nil
	}
	return p.db.Platform(ctx, func(tx *db.Tx) error {
		last := store.SetLastStripeEventParams{Livemode: event.Live, ID: event.ID, Type: event.Type}
		if err := tx.SetLastStripeEvent(ctx, last); err != nil || event.Customer == "" {
			return err
		}
		customer := store.SellerOfStripeCustomerParams{CustomerID: event.Customer, Livemode: event.Live}
		seller, err := tx.SellerOfStripeCustomer(ctx, customer)
		if db.NoRows(err) { // the account may sell other things too
			return nil
		}
		if err != nil {
			return err
		}
		return billing.QueueCardSync(ctx, tx, seller)
	})
}

// Work syncs the job's seller or, without one, every seller who is due. A sync that fails is not the
// job's failure: the seller stays due, and the console shows why.
func (p *Payments) Work(ctx context.Context, job billing.CardSyncJob) error {
	if job.SellerID != uuid.Nil {
		_, err := p.syncInBackground(ctx, job.SellerID)
		return err
	}
	// The first look needs no account, so an idle installation never calls Stripe.
	if due, err := p.due(ctx, ""); err != nil || len(due) == 0 {
		return err
	}
	account, err := p.account(ctx)
	if err != nil {
		select { // or a wrong key would be tried, and logged, every few seconds
		case <-ctx.Done():
		case <-time.After(accountRetry):
		}
		return err
	}
	due, err := p.due(ctx, account)
	if err != nil {
		return err
	}
	for _, seller := range due {
		if down, err := p.syncInBackground(ctx, seller); err != nil || down {
			return err
		}
	}
	return nil
}

func (p *Payments) due(ctx context.Context, account string) (sellers []uuid.UUID, err error) {
	const pageSize = 50
	err = p.db.Platform(ctx, func(tx *db.Tx) error {
		params := store.DueStripeCustomersParams{Livemode: p.stripe.Live(), Account: account, PageSize: pageSize}
		sellers, err = tx.DueStripeCustomers(ctx, params)
		return err
	})
	return sellers, err
}

// syncInBackground reports whether Stripe is in no state to be asked about the next shop.
func (p *Payments) syncInBackground(ctx context.Context, seller uuid.UUID) (down bool, err error) {
	err = p.inTurn(ctx, seller, 0, func(ctx context.Context, t *turn) error { return t.sync(ctx) })
	switch {
	case errors.Is(err, errBusy), errors.Is(err, errNoCustomer): // a shop that is busy stays due
		return false, nil
	case fault.Is(err, fault.Unavailable):
		return !stripe.Refused(err), nil
	}
	return false, err
}

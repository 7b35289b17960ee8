package billing

import (
	"context"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// CardSubscription is a seller's subscription at Stripe, as the package card last read it.
// Its times are by Stripe's clock.
type CardSubscription struct {
	StripeID string
	Live     bool
	Tier     string
	Version  int32
	Terms

	Trialing   bool // nothing is charged before PeriodEnd
	PeriodEnd  time.Time
	NextCharge *money.Amount // with tax and credit; nil when Stripe has not said
	CancelAt   *time.Time
	Move       *CardMove
	NewPrice   *NewPrice

	PendingTier string     // of a change that waits for its payment
	GraceEndsAt *time.Time // set while a renewal is overdue
	Lapsed      bool       // overdue, and Stripe has stopped trying
	PayURL      string     // of the invoice that is owed

	Stopped bool // an admin has stopped the charging, from a renewal on
}

// CardMove is a move to another tier or interval that is scheduled at Stripe.
type CardMove struct {
	Tier     string
	Version  int32
	Interval tier.Interval
	Price    money.Amount
	At       time.Time
}

// NewPrice is a list price that a card is to pay from a renewal on.
type NewPrice struct {
	Price money.Amount
	At    time.Time
}

// Overdue reports whether a renewal has not been paid.
func (c CardSubscription) Overdue() bool { return c.GraceEndsAt != nil }

// Renews reports whether the card is to be charged at the period's end.
func (c CardSubscription) Renews() bool {
	return !c.Overdue() && (c.CancelAt == nil || c.CancelAt.After(c.PeriodEnd))
}

func readCard(ctx context.Context, tx *db.Tx, seller uuid.UUID) (*CardSubscription, error) {
	row, err := tx.MainStripeSubscription(ctx, seller)
	if db.NoRows(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	c := &CardSubscription{
		StripeID: row.ID,
		Live:     row.Livemode,
		Tier:     row.Tier,
		Version:  row.Version,
		Terms: Terms{
			SubscriptionID: uuid.NewSHA1(seller, []byte(row.ID)),
			Anchor:         row.BillingAnchor,
			Interval:       tier.Interval(row.BillingInterval),
			Price:          money.Amount(row.Price),
			Currency:       money.Currency(row.Currency),
		},
		Trialing:    row.Status == "trialing",
		PeriodEnd:   row.PeriodEnd,
		NextCharge:  (*money.Amount)(row.NextCharge),
		CancelAt:    row.CancelAt,
		PendingTier: row.PendingTier,
		GraceEndsAt: row.GraceEndsAt,
		Lapsed:      row.Status == "unpaid" || row.Status == "paused",
		PayURL:      row.PayUrl,
		Stopped:     row.Charging == StopAtRenewal || row.Charging == StopDone,
	}
	switch {
	case StopIsDue(row): // it counts from the admin's word, also while Stripe has not heard of it
		c.CancelAt = &row.PeriodEnd
	case row.MoveAt != nil:
		c.Move = &CardMove{
			Tier:     row.MoveTier,
			Version:  row.MoveVersion,
			Interval: tier.Interval(row.MoveInterval),
			Price:    money.Amount(row.MovePrice),
			At:       *row.MoveAt,
		}
	case row.NewPrice != nil && row.CancelAt == nil:
		c.NewPrice = &NewPrice{Price: money.Amount(*row.NewPrice), At: *row.NewPriceAt}
	}
	return c, nil
}

// CardQueue is worked only by processes that have a Stripe key.
const CardQueue = "stripe"

// CardSyncJob brings one seller in line with Stripe or, without one, all who are due.
type CardSyncJob struct {
	SellerID uuid.UUID `json:"seller_id"`
}

// Kind names the job for River.
func (CardSyncJob) Kind() string { return "stripe_sync" }

// QueueCardSync has a seller synced as soon as the transaction commits. The job is only for
// speed: the seller is also marked as due, and stays so until a sync has succeeded.
func QueueCardSync(ctx context.Context, tx *db.Tx, seller uuid.UUID) error {
	return queueCardSync(ctx, tx, store.MarkCardDueParams{SellerID: seller})
}

// closeCheckout has any open Checkout session closed, because the seller no longer needs what it sells.
func (s Schedule) closeCheckout(ctx context.Context, tx *db.Tx) error {
	return queueCardSync(ctx, tx, store.MarkCardDueParams{SellerID: s.seller, CloseSession: true})
}

func queueCardSync(ctx context.Context, tx *db.Tx, due store.MarkCardDueParams) error {
	customers, err := tx.MarkCardDue(ctx, due)
	if err != nil || customers == 0 {
		return err
	}
	return tx.Enqueue(ctx, CardSyncJob{SellerID: due.SellerID}, &river.InsertOpts{Queue: CardQueue, MaxAttempts: 1})
}

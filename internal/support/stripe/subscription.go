package stripe

import (
	"context"
	"time"

	sdk "github.com/stripe/stripe-go/v86"
)

// Status is the state of a subscription that has not ended.
type Status string

// Every status.
const (
	Incomplete Status = "incomplete" // the first payment has not been made
	Trialing   Status = "trialing"
	Active     Status = "active"
	PastDue    Status = "past_due" // a payment has failed, and Stripe is still trying
	Unpaid     Status = "unpaid"   // Stripe has stopped trying
	Paused     Status = "paused"   // the trial ended without a card
)

// Subscription is one that has not ended, unless it comes from Cancelled. Only its first item is read.
type Subscription struct {
	ID       string
	Customer string
	Status   Status
	Metadata map[string]string
	Price    Price
	Quantity int64

	Created     time.Time
	Anchor      time.Time
	PeriodStart time.Time
	PeriodEnd   time.Time // the next renewal, which in a trial is the trial's end
	CancelAt    *time.Time

	// PendingPrice is the id of the price that it moves to once LatestInvoice is paid, if any.
	PendingPrice  string
	LatestInvoice string
	// Schedule is the one that manages it, or nil.
	Schedule *Schedule

	item              string
	cancelAtPeriodEnd bool
	automaticTax      bool
	taxRates          []*string
	discounts         []*sdk.Discount
}

func newSubscription(s *sdk.Subscription) Subscription {
	item := s.Items.Data[0]
	sub := Subscription{
		ID:                s.ID,
		Customer:          s.Customer.ID,
		Status:            Status(s.Status),
		Metadata:          s.Metadata,
		Price:             newPrice(item.Price),
		Quantity:          max(1, item.Quantity),
		Created:           moment(s.Created),
		Anchor:            moment(s.BillingCycleAnchor),
		PeriodStart:       moment(item.CurrentPeriodStart),
		PeriodEnd:         moment(item.CurrentPeriodEnd),
		CancelAt:          optionalMoment(s.CancelAt),
		Schedule:          newSchedule(s.Schedule),
		item:              item.ID,
		cancelAtPeriodEnd: s.CancelAtPeriodEnd,
		automaticTax:      s.AutomaticTax != nil && s.AutomaticTax.Enabled,
		discounts:         s.Discounts,
	}
	if sub.CancelAt == nil && s.CancelAtPeriodEnd {
		sub.CancelAt = new(sub.PeriodEnd)
	}
	if s.LatestInvoice != nil {
		sub.LatestInvoice = s.LatestInvoice.ID
	}
	if update := s.PendingUpdate; update != nil && len(update.SubscriptionItems) > 0 {
		sub.PendingPrice = update.SubscriptionItems[0].Price.ID
	}
	for _, rate := range s.DefaultTaxRates {
		sub.taxRates = append(sub.taxRates, &rate.ID)
	}
	return sub
}

// Subscriptions lists a customer's that have not ended. A deleted customer has none.
func (c *Client) Subscriptions(ctx context.Context, customer string) ([]Subscription, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	subs, err := c.listSubscriptions(ctx, &sdk.SubscriptionListParams{Customer: &customer})
	if Missing(err) {
		return nil, nil
	}
	return subs, err
}

// AllSubscriptions lists the account's that have not ended. Only ctx bounds how long that takes.
func (c *Client) AllSubscriptions(ctx context.Context) ([]Subscription, error) {
	return c.listSubscriptions(ctx, &sdk.SubscriptionListParams{})
}

func (c *Client) listSubscriptions(ctx context.Context, params *sdk.SubscriptionListParams) ([]Subscription, error) {
	params.Limit = new(int64(100))
	params.AddExpand("data.schedule")
	params.AddExpand("data.discounts")
	var subs []Subscription
	for s, err := range c.api.V1Subscriptions.List(ctx, params).All(ctx) {
		if err != nil {
			return nil, failure("reading subscriptions", err)
		}
		ended := s.Status == sdk.SubscriptionStatusCanceled || s.Status == sdk.SubscriptionStatusIncompleteExpired
		if !ended && s.Items != nil && len(s.Items.Data) > 0 {
			subs = append(subs, newSubscription(s))
		}
	}
	return subs, nil
}

// CancelAtPeriodEnd lets a subscription run out. Whatever else was to happen to it is dropped first:
// Stripe refuses to cancel one that a schedule manages.
func (c *Client) CancelAtPeriodEnd(ctx context.Context, sub Subscription) error {
	if err := c.DropPendingChange(ctx, sub); err != nil {
		return err
	}
	if err := c.ReleaseSchedule(ctx, sub); err != nil {
		return err
	}
	params := &sdk.SubscriptionUpdateParams{CancelAtPeriodEnd: new(true)}
	return c.update(ctx, "cancelling the subscription", sub, params)
}

// KeepAsItIs takes back a subscription's cancellation, and its schedule.
func (c *Client) KeepAsItIs(ctx context.Context, sub Subscription) error {
	if err := c.ReleaseSchedule(ctx, sub); err != nil {
		return err
	}
	if sub.CancelAt == nil {
		return nil
	}
	params := &sdk.SubscriptionUpdateParams{}
	if sub.cancelAtPeriodEnd {
		params.CancelAtPeriodEnd = new(false)
	} else { // the portal sets only the date
		params.AddUnsetField(sdk.SubscriptionUpdateParamsUnsetFieldCancelAt)
	}
	return c.update(ctx, "taking the cancellation back", sub, params)
}

// CancelNow ends a subscription with no credit for the rest of its period. What it owes can still be paid.
func (c *Client) CancelNow(ctx context.Context, sub Subscription) error {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	_, err := c.api.V1Subscriptions.Cancel(ctx, sub.ID, nil)
	return failure("ending the subscription", err)
}

// Cancelled reads a subscription that has been cancelled. It gives nil for any other.
func (c *Client) Cancelled(ctx context.Context, id string) (*Subscription, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	s, err := c.api.V1Subscriptions.Retrieve(ctx, id, nil)
	if err != nil {
		return nil, failure("reading a subscription", err)
	}
	if s.Status != sdk.SubscriptionStatusCanceled || s.Items == nil || len(s.Items.Data) == 0 {
		return nil, nil
	}
	return new(newSubscription(s)), nil
}

func (c *Client) update(
	ctx context.Context, doing string, sub Subscription, params *sdk.SubscriptionUpdateParams,
) error {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	params.Params = once()
	_, err := c.api.V1Subscriptions.Update(ctx, sub.ID, params)
	return failure(doing, err)
}

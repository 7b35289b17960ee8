package stripe

import (
	"context"
	"time"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

// Change moves a subscription to another price at once.
type Change struct {
	Price    string
	Interval string // of that price
}

// Quote is what a change would cost now.
type Quote struct {
	Due    money.Amount // from the card, with tax
	Credit money.Amount // left over, for later invoices
	// Restarts says that a new period begins, and is what is charged for. Otherwise the charge is
	// the difference for the rest of the present one.
	Restarts bool
	// Leeway is how much Due may rise while someone makes up their mind. The credit for the unused part
	// of a period shrinks by the second, and Stripe cannot hold it still for a change that restarts.
	Leeway money.Amount

	proratedAt int64
}

// leeway is what a quarter of an hour of the present period costs, rounded up.
func (sub Subscription) leeway() money.Amount {
	const thinking = 15 * time.Minute
	parts := money.Amount(max(1, sub.PeriodEnd.Sub(sub.PeriodStart)/thinking))
	price := sub.Price.Amount * money.Amount(sub.Quantity)
	return (price + parts - 1) / parts
}

func (change Change) restarts(sub Subscription) bool {
	return sub.Status == Trialing || change.Interval != sub.Price.Interval
}

// QuoteChange asks Stripe for the invoice that a change would make.
func (c *Client) QuoteChange(ctx context.Context, sub Subscription, change Change) (Quote, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	item := &sdk.InvoiceCreatePreviewSubscriptionDetailsItemParams{ID: &sub.item, Price: &change.Price}
	details := &sdk.InvoiceCreatePreviewSubscriptionDetailsParams{
		Items:             []*sdk.InvoiceCreatePreviewSubscriptionDetailsItemParams{item},
		ProrationBehavior: new("always_invoice"),
	}
	if sub.Status == Trialing {
		details.TrialEndNow = new(true)
	} else if change.restarts(sub) {
		details.BillingCycleAnchorNow = new(true)
	}
	invoice, err := c.api.V1Invoices.CreatePreview(ctx, &sdk.InvoiceCreatePreviewParams{
		Params:              once(),
		Subscription:        &sub.ID,
		SubscriptionDetails: details,
	})
	if err != nil {
		return Quote{}, failure("working out the charge", err)
	}
	quote := Quote{
		Due:      fromStripe(invoice.AmountDue, sub.Price.Currency),
		Credit:   fromStripe(max(0, -invoice.Total), sub.Price.Currency),
		Restarts: change.restarts(sub),
	}
	if quote.Restarts && sub.Status != Trialing && quote.Due > 0 {
		quote.Leeway = sub.leeway()
	}
	if invoice.Parent != nil && invoice.Parent.SubscriptionDetails != nil {
		quote.proratedAt = invoice.Parent.SubscriptionDetails.SubscriptionProrationDate
	}
	return quote, nil
}

// ChangeNow charges the card as quoted. If that fails the subscription stays as it is, and has
// the change pending until its invoice is paid, for at most 23 hours.
func (c *Client) ChangeNow(ctx context.Context, sub Subscription, change Change, quote Quote) error {
	params := &sdk.SubscriptionUpdateParams{
		// Without the item's id, Stripe would add a second item.
		Items:             []*sdk.SubscriptionUpdateItemParams{{ID: &sub.item, Price: &change.Price}},
		ProrationBehavior: new("always_invoice"),
		PaymentBehavior:   new("pending_if_incomplete"),
	}
	switch {
	case sub.Status == Trialing:
		params.TrialEndNow = new(true)
	case change.restarts(sub):
		// In flexible billing mode a new interval does not do this by itself. Stripe takes no proration date with it.
		params.BillingCycleAnchorNow = new(true)
	case quote.proratedAt != 0:
		params.ProrationDate = &quote.proratedAt
	}
	return c.update(ctx, "changing the subscription", sub, params)
}

// DropPendingChange gives up a change that is waiting for its payment, if there is one.
func (c *Client) DropPendingChange(ctx context.Context, sub Subscription) error {
	if sub.PendingPrice == "" {
		return nil
	}
	return c.Void(ctx, sub.LatestInvoice)
}

// Schedule is what is planned for a subscription.
type Schedule struct {
	NextPrice string // of the phase after the present one; empty if there is none
	NextAt    time.Time
	// Spent says that it will do nothing more. It still keeps the portal from cancelling.
	Spent bool

	id         string
	phaseStart int64
}

func newSchedule(s *sdk.SubscriptionSchedule) *Schedule {
	if s == nil || s.CurrentPhase == nil {
		return nil
	}
	schedule := &Schedule{id: s.ID, phaseStart: s.CurrentPhase.StartDate}
	for _, phase := range s.Phases {
		if phase.StartDate >= s.CurrentPhase.EndDate && len(phase.Items) > 0 {
			schedule.NextPrice = phase.Items[0].Price.ID
			schedule.NextAt = moment(phase.StartDate)
			return schedule
		}
	}
	schedule.Spent = s.EndBehavior == sdk.SubscriptionScheduleEndBehaviorRelease
	return schedule
}

// ScheduleChange moves a subscription to another price at a moment, in place of anything else that
// was scheduled. At a renewal the new price is simply charged; before one, the difference is.
func (c *Client) ScheduleChange(ctx context.Context, sub Subscription, change Change, at time.Time) error {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	schedule := sub.Schedule
	if schedule == nil {
		params := &sdk.SubscriptionScheduleCreateParams{Params: once(), FromSubscription: &sub.ID}
		made, err := c.api.V1SubscriptionSchedules.Create(ctx, params)
		if err != nil {
			return failure("making a schedule", err)
		}
		schedule = &Schedule{id: made.ID, phaseStart: made.Phases[0].StartDate}
	}

	present := sub.phase(sub.Price.ID)
	present.StartDate = &schedule.phaseStart
	present.EndDate = new(at.Unix())
	if sub.Status == Trialing {
		present.TrialEnd = new(sub.PeriodEnd.Unix())
	}
	next := sub.phase(change.Price)
	next.Duration = &sdk.SubscriptionScheduleUpdatePhaseDurationParams{Interval: &change.Interval}
	next.ProrationBehavior = new("none")
	if !at.Equal(sub.PeriodEnd) {
		next.ProrationBehavior = new("always_invoice")
	}
	if change.Interval != sub.Price.Interval {
		next.BillingCycleAnchor = new("phase_start")
	}
	_, err := c.api.V1SubscriptionSchedules.Update(ctx, schedule.id, &sdk.SubscriptionScheduleUpdateParams{
		Params:            once(),
		EndBehavior:       new("release"),
		ProrationBehavior: new("none"),
		Phases:            []*sdk.SubscriptionScheduleUpdatePhaseParams{present, next},
	})
	return failure("scheduling the change", err)
}

// phase repeats the subscription's discounts and taxes, because a phase unsets what it leaves out.
func (sub Subscription) phase(price string) *sdk.SubscriptionScheduleUpdatePhaseParams {
	phase := &sdk.SubscriptionScheduleUpdatePhaseParams{
		Items:           []*sdk.SubscriptionScheduleUpdatePhaseItemParams{{Price: &price, Quantity: &sub.Quantity}},
		DefaultTaxRates: sub.taxRates,
	}
	if sub.automaticTax {
		phase.AutomaticTax = &sdk.SubscriptionScheduleUpdatePhaseAutomaticTaxParams{Enabled: new(true)}
	}
	for _, discount := range sub.discounts {
		kept := &sdk.SubscriptionScheduleUpdatePhaseDiscountParams{Discount: &discount.ID}
		phase.Discounts = append(phase.Discounts, kept)
	}
	return phase
}

// ReleaseSchedule drops a subscription's schedule, if it has one, and leaves the subscription as it is.
func (c *Client) ReleaseSchedule(ctx context.Context, sub Subscription) error {
	if sub.Schedule == nil {
		return nil
	}
	ctx, cancel := c.limit(ctx)
	defer cancel()
	params := &sdk.SubscriptionScheduleReleaseParams{Params: once()}
	_, err := c.api.V1SubscriptionSchedules.Release(ctx, sub.Schedule.id, params)
	return failure("releasing the schedule", err)
}

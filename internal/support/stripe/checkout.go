package stripe

import (
	"context"
	"time"

	sdk "github.com/stripe/stripe-go/v86"
)

// The shortest and the longest trial with which Checkout starts a subscription.
const (
	MinTrial = 48 * time.Hour
	MaxTrial = 730 * 24 * time.Hour
)

// Checkout is a subscription for someone to pay for.
type Checkout struct {
	Customer   string
	Price      string
	TrialEnd   *time.Time // when the first charge is due; nil means at once
	Reference  string
	Metadata   map[string]string // of the subscription
	SuccessURL string
	CancelURL  string

	PromotionCodes bool
	AutomaticTax   bool
}

// Session is a visit to Checkout. It lasts for a day.
type Session struct {
	ID           string
	URL          string
	Open         bool
	Unpaid       bool   // completed, and the money has not come
	Subscription string // once it is completed
}

func newSession(s *sdk.CheckoutSession) Session {
	complete := s.Status == sdk.CheckoutSessionStatusComplete
	session := Session{
		ID:     s.ID,
		URL:    s.URL,
		Open:   s.Status == sdk.CheckoutSessionStatusOpen,
		Unpaid: complete && s.PaymentStatus == sdk.CheckoutSessionPaymentStatusUnpaid,
	}
	if s.Subscription != nil {
		session.Subscription = s.Subscription.ID
	}
	return session
}

// StartCheckout opens a session. It takes cards only, because Stripe can make a change
// wait for its payment only with methods that answer at once.
func (c *Client) StartCheckout(ctx context.Context, checkout Checkout) (Session, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	item := &sdk.CheckoutSessionCreateLineItemParams{Price: &checkout.Price, Quantity: new(int64(1))}
	params := &sdk.CheckoutSessionCreateParams{
		Params:             once(),
		Mode:               new("subscription"),
		Customer:           &checkout.Customer,
		ClientReferenceID:  &checkout.Reference,
		PaymentMethodTypes: []*string{new("card")},
		LineItems:          []*sdk.CheckoutSessionCreateLineItemParams{item},
		SubscriptionData:   &sdk.CheckoutSessionCreateSubscriptionDataParams{Metadata: checkout.Metadata},
		SuccessURL:         &checkout.SuccessURL,
		CancelURL:          &checkout.CancelURL,
	}
	// New accounts can have Managed Payments on by default. It would make Stripe the seller, and it
	// refuses a session that names its payment methods or whose product has no tax code.
	params.ManagedPayments = &sdk.CheckoutSessionCreateManagedPaymentsParams{Enabled: new(false)}
	if checkout.TrialEnd != nil {
		params.SubscriptionData.TrialEnd = new(checkout.TrialEnd.Unix())
	}
	if checkout.PromotionCodes {
		params.AllowPromotionCodes = new(true)
	}
	if checkout.AutomaticTax {
		params.AutomaticTax = &sdk.CheckoutSessionCreateAutomaticTaxParams{Enabled: new(true)}
		// Tax needs the customer's address, and Checkout keeps the one that is typed only when told to.
		params.CustomerUpdate = &sdk.CheckoutSessionCreateCustomerUpdateParams{Address: new("auto")}
	}
	session, err := c.api.V1CheckoutSessions.Create(ctx, params)
	if err != nil {
		return Session{}, failure("opening Checkout", err)
	}
	return newSession(session), nil
}

// Session reads one. A session that Stripe does not have is closed.
func (c *Client) Session(ctx context.Context, id string) (Session, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	session, err := c.api.V1CheckoutSessions.Retrieve(ctx, id, nil)
	err = failure("reading the Checkout session", err)
	if Missing(err) {
		return Session{ID: id}, nil
	}
	if err != nil {
		return Session{}, err
	}
	return newSession(session), nil
}

// CloseSession makes sure that a session can no longer be paid. It may have been paid just before.
func (c *Client) CloseSession(ctx context.Context, id string) (Session, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	_, err := c.api.V1CheckoutSessions.Expire(ctx, id, &sdk.CheckoutSessionExpireParams{Params: once()})
	err = failure("closing the Checkout session", err)
	if !Refused(err) {
		return Session{ID: id}, err
	}
	session, readErr := c.Session(ctx, id)
	if readErr == nil && session.Open {
		return session, err
	}
	return session, readErr
}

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
	"stratos/internal/support/stripe"
	"stratos/internal/tier"
)

// Purchase is a tier that an owner wants to start paying for.
type Purchase struct {
	Tier       string
	Interval   tier.Interval // empty means month
	SuccessURL string
	CancelURL  string
}

// Checkout gives the URL at which the owner pays. A shop has one open session at a time, and none once
// it has a subscription: then the error is billing.ErrPaysByCard, and the way to go is Change.
func (p *Payments) Checkout(ctx context.Context, actor access.Actor, purchase Purchase) (url string, err error) {
	purchase.Interval = cmp.Or(purchase.Interval, tier.Month)
	if err := p.becomeCustomer(ctx, actor, purchase); err != nil {
		return "", err
	}
	err = p.inTurn(ctx, actor.SellerID, ownerWaits, func(ctx context.Context, t *turn) error {
		// The earlier session is closed before the subscriptions are read, so it has made one by then or never will.
		t.customer.CloseSession = true
		if err := t.sync(ctx); err != nil {
			return err
		}
		wanted, err := purchase.check(t.schedule)
		if err != nil {
			return err
		}
		if err := t.endLeftovers(ctx); err != nil {
			return err
		}
		url, err = t.openSession(ctx, actor, purchase, wanted)
		return err
	})
	return url, err
}

// becomeCustomer refuses what it can without asking Stripe, and adds the row on which turns are taken.
func (p *Payments) becomeCustomer(ctx context.Context, actor access.Actor, purchase Purchase) error {
	err := actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		s, err := billing.ReadSchedule(ctx, tx, actor.SellerID)
		if err != nil || s.Card != nil { // the subscription may have ended, which only Stripe can say
			return err
		}
		_, err = purchase.check(s)
		return err
	})
	if err != nil {
		return err
	}
	if err := p.checkOwner(ctx, actor); err != nil {
		return err
	}
	account, err := p.account(ctx)
	if err != nil {
		return err
	}
	return p.db.Platform(ctx, func(tx *db.Tx) error {
		row := store.AddStripeCustomerParams{SellerID: actor.SellerID, Account: account, Livemode: p.stripe.Live()}
		return tx.AddStripeCustomer(ctx, row)
	})
}

func (purchase Purchase) check(s billing.Schedule) (tier.Tier, error) {
	if s.Card != nil && !s.Card.Lapsed {
		return tier.Tier{}, billing.ErrPaysByCard
	}
	wanted, err := s.Tiers.Listed().Find(purchase.Tier)
	if err != nil {
		return wanted, err
	}
	price, sold := wanted.PriceFor(purchase.Interval)
	until := s.HasUntil(wanted)
	switch {
	case s.IsDirect():
		return wanted, fault.New(fault.Conflict, "The marketplace sets your shop's tier, so there is nothing to pay.")
	case !purchase.Interval.Known():
		return wanted, fault.Field("interval", "Choose month or year.")
	case !sold:
		return wanted, fault.Field("interval", "%s is not sold by the %s.", wanted.Name, purchase.Interval)
	case price == 0:
		return wanted, fault.New(fault.Conflict, "%s costs nothing, so there is nothing to pay.", wanted.Name)
	case !s.CanBuy(wanted, purchase.Interval):
		return wanted, fault.New(fault.Conflict, "Your shop's plan already has everything in %s.", wanted.Name)
	case until != nil && until.Sub(s.Now) >= stripe.MaxTrial:
		return wanted, fault.New(fault.Conflict,
			"Your shop has %s for over two years yet. Come back nearer the time.", wanted.Name)
	}
	return wanted, nil
}

// endLeftovers ends the subscriptions that give nothing, since paying one later would make two.
func (t *turn) endLeftovers(ctx context.Context) error {
	ended := false
	for _, sub := range t.subscriptions {
		if sub.awaited && sub.Status == stripe.Active {
			return fault.New(fault.Conflict,
				"Your last payment is still being processed. Your tier starts as soon as it arrives.")
		}
		if sub.row.Tier == "" { // the operator sells them something else
			continue
		}
		if err := t.stripe.CancelNow(ctx, sub.Subscription); err != nil {
			return err
		}
		ended = true
	}
	if !ended {
		return nil
	}
	return t.sync(ctx)
}

// openSession stores the session before anyone is given its URL. So one that a kill leaves unknown cannot be paid.
func (t *turn) openSession(
	ctx context.Context, actor access.Actor, purchase Purchase, wanted tier.Tier,
) (string, error) {
	if t.customer.CustomerID == "" {
		if err := t.findCustomer(ctx, actor); err != nil {
			return "", err
		}
	}
	price, err := t.ensurePrice(ctx, wanted, purchase.Interval)
	if err != nil {
		return "", err
	}
	checkout := stripe.Checkout{
		Customer:       t.customer.CustomerID,
		Price:          price,
		TrialEnd:       firstCharge(t.schedule, wanted),
		Reference:      actor.SellerID.String(),
		Metadata:       map[string]string{sellerKey: actor.SellerID.String()},
		SuccessURL:     purchase.SuccessURL,
		CancelURL:      purchase.CancelURL,
		PromotionCodes: t.config.PromotionCodes,
		AutomaticTax:   t.config.AutomaticTax,
	}
	session, err := t.stripe.StartCheckout(ctx, checkout)
	if stripe.Missing(err) { // the customer has been deleted at Stripe
		if err := t.findCustomer(ctx, actor); err != nil {
			return "", err
		}
		checkout.Customer = t.customer.CustomerID
		session, err = t.stripe.StartCheckout(ctx, checkout)
	}
	if err != nil {
		return "", err
	}
	t.customer.SessionID = session.ID
	t.nextSync = t.untilNextSync(t.schedule.Now)
	return session.URL, t.saveCustomer(ctx)
}

// findCustomer may find one who pays already, after a restore from a backup that is older than they are.
func (t *turn) findCustomer(ctx context.Context, actor access.Actor) (err error) {
	t.customer.CustomerID, err = t.stripe.EnsureCustomer(ctx, stripe.Customer{
		Name:     actor.Name,
		Email:    actor.Email,
		Metadata: map[string]string{sellerKey: actor.SellerID.String()},
	})
	if err != nil {
		return err
	}
	if err := t.sync(ctx); err != nil {
		return err
	}
	if t.main() != nil {
		return billing.ErrPaysByCard
	}
	return nil
}

// firstCharge is when the seller stops having the tier without paying by card, or nil for now.
// A date that is too near for Checkout is put off, in their favour.
func firstCharge(s billing.Schedule, wanted tier.Tier) *time.Time {
	until := s.HasUntil(wanted)
	if until == nil {
		return nil
	}
	earliest := s.Now.Add(stripe.MinTrial + 2*time.Hour).Truncate(time.Hour)
	if until.Before(earliest) {
		return &earliest
	}
	return new(until.Add(time.Second - time.Nanosecond).Truncate(time.Second))
}

// Return is for an owner who is back from Checkout or the portal. It syncs the shop, so that the
// next page does not wait for an event, and gives the subscription, if there is one.
func (p *Payments) Return(ctx context.Context, actor access.Actor) (c *billing.CardSubscription, err error) {
	err = p.asOwner(ctx, actor, func(_ context.Context, t *turn) error {
		c = t.schedule.Card
		return nil
	})
	return c, err
}

// Portal gives the URL at which the owner changes their card.
func (p *Payments) Portal(ctx context.Context, actor access.Actor, returnURL string) (url string, err error) {
	err = p.asOwner(ctx, actor, func(ctx context.Context, t *turn) error {
		if t.customer.CustomerID == "" {
			return errNoCustomer
		}
		url, err = t.stripe.PortalURL(ctx, t.customer.CustomerID, returnURL)
		return err
	})
	return url, err
}

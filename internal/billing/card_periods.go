package billing

import (
	"context"
	"slices"
	"time"

	"stratos/db"
	"stratos/internal/audit"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// FollowCard makes the Card periods of a locked schedule say, from now on, what its
// subscription at Stripe says. It writes nothing if they do already.
func (s Schedule) FollowCard(ctx context.Context, tx *db.Tx, by audit.By, reason string) error {
	updated := s.withCard(s.Periods, by.Name)
	from := firstCardChange(s.Now, s.Periods, updated)
	if from == nil {
		return nil
	}
	update := Update{Periods: updated, From: *from, By: by, Reason: reason}
	paid := updated.Find(Card, s.Now)
	if paid == nil || !paid.Gives() {
		return s.Save(ctx, tx, update)
	}
	bought := s.Tiers.Get(paid.Tier)
	before := s.Periods.Find(Card, s.Now)
	begins := !slices.ContainsFunc(s.Periods, func(p Period) bool {
		return p.SubscriptionID == paid.SubscriptionID && p.Gives()
	})
	rises := before != nil && s.Tiers.Get(before.Tier).Level < bought.Level
	if !begins && !rises {
		return s.Save(ctx, tx, update)
	}
	return s.saveCardPurchase(ctx, tx, update, bought)
}

// saveCardPurchase lets the card take over from whatever else gave the seller a tier.
func (s Schedule) saveCardPurchase(ctx context.Context, tx *db.Tx, u Update, bought tier.Tier) error {
	shop, err := tx.Seller(ctx, s.seller)
	if err != nil {
		return err
	}
	if (s.IsDirect() || shop.SuspendedAt != nil) && !s.Card.Stopped { // they paid as the admin was acting
		if s.Card, err = s.decideCharging(ctx, tx, u.By, StopCharging, StopAtRenewal, nil); err != nil {
			return err
		}
		u.Periods = s.withCard(s.Periods, u.By.Name)
		news := shop.Name + " has paid by card, though it is direct or suspended"
		const detail = "It will not be charged again. Refund it in Stripe."
		if err := tellAdminsOfCard(ctx, tx, shop.Slug, news, detail); err != nil {
			return err
		}
		return s.Save(ctx, tx, u)
	}

	// What they have of this tier or a higher one, they keep until it ends.
	handover := s.Now
	if until := s.HasUntil(bought); until != nil {
		handover = *until
	}
	u.Periods = u.Periods.Cut(handover, u.By.Name, Subscription, OwnersChoice)
	if trial := s.Periods.Find(Trial, s.Now); trial != nil && s.Tiers.Get(trial.Tier).Level < bought.Level {
		u.Periods = u.Periods.Cut(s.Now, u.By.Name, Trial)
	}
	if invoiced := s.Periods.SubscriptionAt(handover); invoiced != nil && s.runningAt(handover) != nil {
		detail := "Its " + s.Tiers.Name(invoiced.Tier) + " subscription ends on " + handover.UTC().Format(DateFormat) +
			". See that you no longer bill it for that."
		if err := tellAdminsOfCard(ctx, tx, shop.Slug, shop.Name+" now pays by card", detail); err != nil {
			return err
		}
	}
	if err := tx.ForgetOperatorCall(ctx, s.seller); err != nil {
		return err
	}
	if err := s.Save(ctx, tx, u); err != nil {
		return err
	}
	return s.SettleRequest(ctx, tx, u.By, bought)
}

func tellAdminsOfCard(ctx context.Context, tx *db.Tx, slug, news, detail string) error {
	return mail.ToAdmins(ctx, tx, mail.Notice{
		Subject:    news,
		Paragraphs: []string{news + ". " + detail},
		Button:     "Open the seller",
		Path:       "/admin/sellers/" + slug,
	})
}

// withCard replaces the Card periods from now on with those of the schedule's subscription at Stripe.
func (s Schedule) withCard(periods Periods, by string) Periods {
	periods = periods.Cut(s.Now, by, Card)
	if s.Card == nil {
		return periods
	}
	starts := s.cardMoments()
	for i, start := range starts {
		next := s.cardPeriodFrom(start)
		if next == nil {
			break
		}
		next.SetBy = by
		if i+1 < len(starts) {
			next.ExpiresAt = &starts[i+1]
		}
		if previous := periods.Find(Card, JustBefore(start)); sameCardDeal(previous, next) {
			next.StartsAt = previous.StartsAt
			next.SetBy = previous.SetBy
		}
		periods = periods.Put(*next)
	}
	return periods
}

// cardMoments are now, and the later moments at which the card may give something else, in order.
func (s Schedule) cardMoments() []time.Time {
	candidates := []*time.Time{&s.Card.PeriodEnd, s.Card.CancelAt, s.Card.GraceEndsAt}
	if s.Card.Move != nil {
		candidates = append(candidates, &s.Card.Move.At)
	}
	moments := []time.Time{s.Now}
	for _, moment := range candidates {
		if moment != nil && moment.After(s.Now) {
			moments = append(moments, *moment)
		}
	}
	slices.SortFunc(moments, time.Time.Compare)
	return slices.CompactFunc(moments, time.Time.Equal)
}

// cardPeriodFrom is what the card gives from t on, or nil if it has ended by then.
func (s Schedule) cardPeriodFrom(t time.Time) *Period {
	c := s.Card
	if c.CancelAt != nil && s.cardReaches(*c.CancelAt, t) {
		return nil
	}
	p := Period{Kind: Card, Tier: c.Tier, Version: c.Version, Status: Active, StartsAt: t, Terms: c.Terms}
	// A new interval or price is stored once Stripe has made the change. Before that it would read as an end.
	if move := c.Move; move != nil && move.Tier != c.Tier && s.cardReaches(move.At, t) {
		p.Tier = move.Tier
		p.Version = move.Version
		p.Interval = move.Interval
		p.Price = move.Price
	}
	switch {
	case c.Overdue() && c.GraceEndsAt.After(t):
		p.Status = Grace
	case c.Overdue():
		p.Status = PastDue
	case c.Trialing && !s.cardReaches(c.PeriodEnd, t):
		p.Status = Trialing
	}
	return &p
}

// cardReaches reports whether something that Stripe has scheduled counts as done at t. Stripe's clock is
// not the database's. So what was already past when it became known waits for Stripe's word,
// and what has taken effect on time is not undone because Stripe is a little late.
func (s Schedule) cardReaches(scheduled, t time.Time) bool {
	if scheduled.After(s.Now) {
		return !scheduled.After(t)
	}
	return slices.ContainsFunc(s.Periods, func(p Period) bool {
		return p.Kind == Card && sameEnd(p.ExpiresAt, &scheduled)
	})
}

// firstCardChange is the first moment from t on at which the Card periods of a and b differ, or nil.
func firstCardChange(t time.Time, a, b Periods) *time.Time {
	for _, at := range slices.Concat([]time.Time{t}, slices.Concat(a, b).EdgesAfter(t)) {
		if !sameCardDeal(a.Find(Card, at), b.Find(Card, at)) {
			return &at
		}
	}
	return nil
}

func sameCardDeal(a, b *Period) bool {
	if a == nil || b == nil {
		return a == b
	}
	return sameDeal(a, b) && a.SubscriptionID == b.SubscriptionID && a.Version == b.Version && a.Price == b.Price
}

package card

import (
	"context"
	"fmt"
	"slices"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/billing"
	"stratos/internal/support/mail"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

const (
	// noticePeriod is the least time between the notice of a higher price and its first charge.
	noticePeriod = 7 * 24 * time.Hour
	// renewalsAhead is how far ahead notice is given.
	renewalsAhead = 13
)

// scheduledPrice is a version of a tier whose price a card is to pay from a moment on.
type scheduledPrice struct {
	tier     tier.Tier
	interval tier.Interval
	at       time.Time
}

func (p scheduledPrice) amount() money.Amount {
	amount, _ := p.tier.PriceFor(p.interval)
	return amount
}

// priceAt is what an edit for everyone has made of an agreed price by a moment. It is nil if that is
// the same, or is not for this card: a subscription can change neither its currency nor its interval.
func (m mirror) priceAt(
	ctx context.Context, agreed sale, price money.Amount, currency money.Currency, at time.Time,
) (*scheduledPrice, error) {
	t, err := tier.ReadVersionAt(ctx, m.tx, agreed.tier, agreed.version, at)
	if err != nil {
		return nil, err
	}
	amount, sold := t.PriceFor(agreed.interval)
	if t.Version == agreed.version || !sold || t.Currency != currency || amount == price {
		return nil, nil
	}
	return &scheduledPrice{tier: t, interval: agreed.interval, at: at}, nil
}

// planPrice works out what an edit for everyone means for a card, and gives notice of it. The notice
// is committed before Stripe hears of the price, which is only in the period that leads up to it.
func (m mirror) planPrice(ctx context.Context, sub *subscription, before store.StripeSubscription) error {
	row := &sub.row
	if before.PriceID == row.PriceID { // a notice stands through a cancellation that is taken back
		row.NewPrice = before.NewPrice
		row.NewPriceAt = before.NewPriceAt
	}
	if row.MoveAt != nil {
		return m.planMovePrice(ctx, sub)
	}
	if !row.OwnPrice || row.CancelAt != nil || billing.StopIsDue(*row) {
		return nil
	}
	next, err := m.nextPrice(ctx, *sub)
	if err != nil {
		return err
	}
	if next == nil {
		row.NewPrice = nil
		row.NewPriceAt = nil
		return nil
	}
	if next.at.Equal(sub.PeriodEnd) {
		sub.wanted = next
	}
	if sub.toldOf(*next) && money.Amount(*row.NewPrice) == next.amount() {
		return nil
	}
	row.NewPrice = new(int64(next.amount()))
	row.NewPriceAt = &next.at
	return mail.ToOwners(ctx, m.tx, m.shop.ID, m.priceNotice(*sub, *next))
}

// planMovePrice gives a scheduled move a price that has since been lowered. One that has
// been raised waits until the move is made, since the owner agreed to the old one.
func (m mirror) planMovePrice(ctx context.Context, sub *subscription) error {
	agreed := saleOf(sub.nextPrice, m.schedule.Tiers)
	next, err := m.priceAt(ctx, *agreed, sub.nextPrice.Amount, sub.nextPrice.Currency, *sub.row.MoveAt)
	if next != nil && next.amount() < sub.nextPrice.Amount {
		sub.wanted = next
	}
	return err
}

// nextPrice finds the first renewal at which the card is to pay another price, or gives nil.
func (m mirror) nextPrice(ctx context.Context, sub subscription) (*scheduledPrice, error) {
	agreed := saleOf(&sub.Price, m.schedule.Tiers)
	lastEdit, err := m.tx.LastRollout(ctx, store.LastRolloutParams{Tier: agreed.tier, Version: agreed.version})
	if db.NoRows(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	// Stripe's clock has reached the period's start, whatever the database's says.
	now := slices.MaxFunc([]time.Time{m.schedule.Now, sub.PeriodStart}, time.Time.Compare)
	terms := billing.Terms{Anchor: sub.Anchor, Interval: agreed.interval}
	renewal := sub.PeriodEnd
	for range renewalsAhead {
		next, err := m.priceAt(ctx, *agreed, sub.Price.Amount, sub.Price.Currency, renewal)
		if err != nil {
			return nil, err
		}
		if next == nil && renewal.After(lastEdit) {
			break
		}
		if next != nil && (next.amount() < sub.Price.Amount || sub.toldOf(*next) || renewal.Sub(now) >= noticePeriod) {
			return next, nil
		}
		renewal = terms.RenewalAfter(renewal)
	}
	return nil, nil
}

// toldOf reports whether the owners have had notice of at least that price, for that renewal.
func (sub subscription) toldOf(next scheduledPrice) bool {
	row := sub.row
	return row.NewPrice != nil && money.Amount(*row.NewPrice) >= next.amount() && row.NewPriceAt.Equal(next.at)
}

func (m mirror) priceNotice(sub subscription, next scheduledPrice) mail.Notice {
	currency := sub.Price.Currency
	amount := currency.Format(next.amount())
	return mail.Notice{
		Subject: fmt.Sprintf("%s costs %s a %s from %s", next.tier.Name, amount, next.interval, m.day(next.at)),
		Paragraphs: []string{
			fmt.Sprintf("From its renewal on %s, %s pays %s a %s for %s instead of %s, before any discount or tax.",
				m.day(next.at), m.shop.Name, amount, next.interval, next.tier.Name, currency.Format(sub.Price.Amount)),
			"Until then your card is charged as before, and you can cancel or move to another tier.",
		},
		Button: "See your plan",
		Path:   planPath,
	}
}

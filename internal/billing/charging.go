package billing

import (
	"context"
	"errors"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/support/text"
)

// Charging is an admin's word on a seller's card, when they change what the seller has.
// It means nothing for a seller who does not pay by card.
type Charging string

// With Undecided, a change to a seller who pays by card is refused.
const (
	Undecided    Charging = ""
	StopCharging Charging = "stop"
	KeepCharging Charging = "keep"
)

// The stages of a stop, as the column stripe_subscriptions.charging has them.
const (
	StopNow       = "stop_now"
	StopAtRenewal = "stop_at_renewal"
	StopDone      = "done"
)

// StopIsDue reports that an admin has stopped the charging from this subscription's next renewal,
// and that Stripe has still to be told.
func StopIsDue(sub store.StripeSubscription) bool {
	return sub.Charging == StopAtRenewal && (sub.StopFrom == nil || !sub.PeriodEnd.Before(*sub.StopFrom))
}

// CardPayer is a seller who pays by card, in words for an admin.
type CardPayer struct {
	Name, Tier string
	Terms
	// PaidUntil is until when they would keep their tier after a stop. It is nil if the stop would be at once.
	PaidUntil *time.Time
}

// ChoiceNeededError refuses an admin's change until it says whether these sellers' cards go on being charged.
type ChoiceNeededError struct{ Payers []CardPayer }

func (e *ChoiceNeededError) Error() string { return e.Unwrap().Error() }

func (e *ChoiceNeededError) Unwrap() error {
	who := e.Payers[0].Name + " pays"
	if len(e.Payers) > 1 {
		who = text.Count(len(e.Payers), "seller") + " pay"
	}
	return fault.New(fault.Conflict, "%s by card. Choose whether the charging stops.", who)
}

// NeedChoice lists the sellers that err asks about, if it is a ChoiceNeededError.
func NeedChoice(err error) []CardPayer {
	if needed, ok := errors.AsType[*ChoiceNeededError](err); ok {
		return needed.Payers
	}
	return nil
}

// OnSuspension settles the charging of a shop that is being suspended. After a stop it keeps,
// should it be restored, what it has paid for.
func OnSuspension(ctx context.Context, tx *db.Tx, by audit.By, slug string, charging Charging) error {
	s, err := LockSchedule(ctx, tx, slug)
	if err != nil {
		return err
	}
	if s.Card, err = s.decideCharging(ctx, tx, by, charging, StopAtRenewal, nil); err != nil {
		return err
	}
	if err := s.closeCheckout(ctx, tx); err != nil {
		return err
	}
	return s.FollowCard(ctx, tx, by, "The charging was stopped with the suspension")
}

// overCard finishes the periods of a change of tier for a seller who may pay by card.
func (s Schedule) overCard(
	ctx context.Context, tx *db.Tx, by audit.By, change Change, updated Periods,
) (Periods, error) {
	wanted := s.Tiers.Get(change.Tier)
	if s.Card == nil || change.Status == Trialing && wanted.Level > s.Tiers.Get(s.Card.Tier).Level {
		return updated, nil
	}
	// A change that is at once and for good ends the card's subscription at once. After any
	// other, the seller still has a use for the period that they have paid for.
	start := change.start(s.Now)
	stop := StopAtRenewal
	var from *time.Time
	if start.After(s.Now) {
		from = &start
	} else if change.end() == nil {
		stop = StopNow
	}
	var err error
	if s.Card, err = s.decideCharging(ctx, tx, by, change.Charging, stop, from); err != nil {
		return nil, err
	}
	updated = s.withCard(updated, by.Name)
	switch c := s.Card; {
	case c == nil || change.Status == Trialing || change.isOver(s.Now):
	case !wanted.Paid(): // with no period of its own, the card's would show through
		updated = updated.Put(Period{
			Kind:      Subscription,
			Tier:      wanted.Key,
			Version:   s.versionFor(wanted, start),
			Status:    Active,
			StartsAt:  start,
			ExpiresAt: change.end(),
			SetBy:     by.Name,
		})
	case wanted.Key == c.Tier && c.Renews() && c.Move == nil && !c.Stopped && change.end() == nil:
		updated = updated.Cut(start, by.Name, Subscription) // the card gives just that
	}
	return updated, nil
}

// decideCharging records an admin's choice in the transaction of their change, and gives the card's
// subscription as that leaves it. The sync tells Stripe afterwards, for as long as it takes.
func (s Schedule) decideCharging(
	ctx context.Context, tx *db.Tx, by audit.By, charging Charging, stop string, from *time.Time,
) (*CardSubscription, error) {
	if s.Card == nil || s.Card.Stopped && charging != StopCharging {
		return s.Card, nil
	}
	shop, err := tx.Seller(ctx, s.seller)
	if err != nil {
		return nil, err
	}
	if s.Card.Overdue() && from == nil { // nothing is paid for, and Stripe would go on trying
		stop = StopNow
	}
	choice := store.SetChargingParams{SellerID: s.seller, Charging: string(KeepCharging)}
	switch charging {
	case KeepCharging:
	case StopCharging:
		choice.Charging = stop
		choice.StopFrom = from
		if err := s.announceStop(ctx, tx, shop.Name, stop, from); err != nil {
			return nil, err
		}
	default:
		payer := CardPayer{Name: shop.Name, Tier: s.Tiers.Name(s.Card.Tier), Terms: s.Card.Terms}
		if stop == StopAtRenewal {
			payer.PaidUntil = new(s.lastPaidDay(from))
		}
		return nil, &ChoiceNeededError{Payers: []CardPayer{payer}}
	}
	if err := tx.SetCharging(ctx, choice); err != nil {
		return nil, err
	}
	err = audit.Record(ctx, tx, audit.Entry{
		SellerID: &s.seller,
		By:       by,
		Action:   audit.ChargingChosen,
		After:    audit.State{"tier": s.Card.Tier, "charging": string(charging)},
	})
	if err != nil {
		return nil, err
	}
	return readCard(ctx, tx, s.seller)
}

// lastPaidDay is the first renewal that is not charged after a stop from a moment, or with nil from now.
func (s Schedule) lastPaidDay(from *time.Time) time.Time {
	if from == nil || !s.Card.PeriodEnd.Before(*from) {
		return s.Card.PeriodEnd
	}
	return s.Card.RenewalAfter(JustBefore(*from))
}

func (s Schedule) announceStop(ctx context.Context, tx *db.Tx, shop, stop string, from *time.Time) error {
	when := "It will not be charged again."
	if stop == StopAtRenewal {
		when = "It will not be charged on " + s.lastPaidDay(from).UTC().Format(DateFormat) + ", or after that."
	}
	notice := planNotice("Card payments stop for "+shop,
		"The marketplace has stopped the payments for "+s.Tiers.Name(s.Card.Tier)+" from your card. "+when)
	if err := mail.ToOwners(ctx, tx, s.seller, notice); err != nil {
		return err
	}
	return QueueCardSync(ctx, tx, s.seller)
}

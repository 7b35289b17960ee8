package billing

import (
	"cmp"
	"context"
	"time"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// Report is the operator's billing system saying what a seller has. Such systems say things
// again, so a repeat of the last call changes nothing, whatever the owner has chosen or is
// trying meanwhile.
func Report(ctx context.Context, operator access.Admin, slug string, change Change) error {
	return operator.Do(ctx, func(tx *db.Tx) error {
		if _, err := audit.CleanReason("reason", change.Reason); err != nil {
			return err
		}
		s, err := LockSchedule(ctx, tx, slug)
		if err != nil {
			return err
		}
		last, err := tx.LastOperatorCall(ctx, s.seller)
		if err != nil && !db.NoRows(err) {
			return err
		}
		if err == nil && s.repeats(last, change) {
			return nil
		}
		updated, err := s.apply(ctx, tx, operator.By, change)
		if payers := NeedChoice(err); payers != nil {
			return fault.New(fault.Conflict, "%s pays for %s by card, and would go on being charged. "+
				"Change the tier in the console or with `stratos tier set`, "+
				"where you choose whether the charging stops.",
				payers[0].Name, payers[0].Tier)
		}
		if err != nil {
			return err
		}
		return tx.SetOperatorCall(ctx, s.operatorCall(change, updated))
	})
}

// repeats reports whether a change says what the last call said. Once the owner's cancellation or
// downgrade has taken effect it is news again, because the seller is evidently still being billed.
func (s Schedule) repeats(last store.OperatorCall, change Change) bool {
	wanted, err := s.Tiers.Find(change.Tier)
	start := change.start(s.Now)
	if err != nil || wanted.Key != last.Tier || !sameSecond(&start, new(Later(s.Now, last.StartsAt))) {
		return false
	}
	if !wanted.Paid() {
		return change.Status != Trialing
	}
	if string(change.status()) != last.Status || !sameSecond(change.ExpiresAt, last.ExpiresAt) {
		return false
	}
	if change.Status == Trialing {
		return true
	}
	if change.Interval != "" && string(change.Interval) != last.BillingInterval {
		return false
	}
	if change.Anchor != nil && !sameSecond(change.Anchor, last.BillingAnchor) {
		return false
	}
	if change.status() != Active || change.isOver(s.Now) {
		return true
	}
	paid := s.Periods.SubscriptionAt(start)
	return start.After(s.Now) || paid != nil && paid.Tier == wanted.Key
}

// sameSecond leaves out fractions, which a billing system may not keep.
func sameSecond(a, b *time.Time) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Unix() == b.Unix()
}

// operatorCall is the record of a change, with the interval and the anchor that it came to.
func (s Schedule) operatorCall(change Change, updated Periods) store.SetOperatorCallParams {
	call := store.SetOperatorCallParams{
		SellerID:        s.seller,
		Tier:            s.Tiers.Get(change.Tier).Key,
		Status:          string(change.status()),
		StartsAt:        change.start(s.Now),
		ExpiresAt:       change.end(),
		BillingInterval: string(cmp.Or(change.Interval, tier.Month)),
		BillingAnchor:   change.Anchor,
	}
	if paid := updated.SubscriptionAt(call.StartsAt); paid != nil && paid.Billed() {
		call.BillingInterval = string(cmp.Or(change.Interval, paid.Interval))
		call.BillingAnchor = cmp.Or(change.Anchor, &paid.Anchor)
	}
	return call
}

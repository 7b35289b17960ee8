package billing

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// Waiting is a pending request in the console's queue.
type Waiting struct {
	Request Request
	Seller  access.Entitlements
}

// Queue is the oldest pending requests.
type Queue struct {
	Waiting []Waiting
	Tiers   tier.Tiers
}

// ReadQueue reads the head of the queue.
func ReadQueue(ctx context.Context, admin access.Admin) (q Queue, err error) {
	const pageSize = 100
	err = admin.Do(ctx, func(tx *db.Tx) error {
		rows, err := tx.PendingRequests(ctx, pageSize)
		if err != nil {
			return err
		}
		for _, row := range rows {
			q.Waiting = append(q.Waiting, Waiting{
				Request: newRequest(row.UpgradeRequest),
				Seller:  access.NewEntitlements(row.Entitlement),
			})
		}
		q.Tiers, err = tier.ReadTiers(ctx, tx)
		return err
	})
	return q, err
}

// Approve gives the seller the tier that they asked for, open-ended. It never lowers
// their tier: for as long as they have or are due a higher one, they keep that.
func Approve(
	ctx context.Context, admin access.Admin, slug string, id uuid.UUID, reason string, charging Charging,
) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		s, err := LockSchedule(ctx, tx, slug)
		if err != nil {
			return err
		}
		request, err := s.closeRequest(ctx, tx, admin.By, id, Approved, reason)
		if err != nil {
			return err
		}
		wanted := s.Tiers.Get(request.Tier)
		start := s.firstBelow(wanted)
		if start == nil {
			return nil
		}
		change := Change{Tier: wanted.Key, StartsAt: *start, Charging: charging}
		if _, sold := wanted.PriceFor(request.Interval); sold {
			change.Interval = request.Interval
		}
		updated, err := s.periodsAfter(ctx, tx, admin.By, change)
		if err != nil {
			return err
		}
		if updated, err = s.overCard(ctx, tx, admin.By, change, updated); err != nil {
			return err
		}
		if err := s.closeCheckout(ctx, tx); err != nil {
			return err
		}
		if err := tx.ForgetOperatorCall(ctx, s.seller); err != nil {
			return err
		}
		return s.Save(ctx, tx, Update{
			Periods: s.keepHigher(updated, wanted, *start),
			From:    *start,
			By:      admin.By,
			Reason:  cmp.Or(request.Answer, "Upgrade request approved"),
		})
	})
}

// firstBelow is when the seller first pays for less than t, from now on. It is nil if they
// never do, or only by their own choice, which is newer than their request.
func (s Schedule) firstBelow(t tier.Tier) *time.Time {
	paid := s.Periods.Without(Direct, Trial)
	if s.Tiers.Get(paid.At(s.Now).Tier).Level < t.Level {
		return &s.Now
	}
	for _, edge := range paid.EdgesAfter(s.Now) {
		p := paid.At(edge)
		chosen := p.Kind == OwnersChoice || paid.At(JustBefore(edge)).Kind == Card
		if s.Tiers.Get(p.Tier).Level < t.Level && !chosen {
			return &edge
		}
	}
	return nil
}

// keepHigher puts back what a change to t at start has cut from trials and subscriptions of higher tiers.
func (s Schedule) keepHigher(updated Periods, t tier.Tier, start time.Time) Periods {
	begun := updated.Find(Subscription, start)
	for _, p := range s.Periods {
		if !p.Gives() || !p.EndsAfter(start) || s.Tiers.Get(p.Tier).Level <= t.Level {
			continue
		}
		if p.Kind == Subscription && p.StartsAt.After(start) && begun != nil {
			p.SubscriptionID = begun.SubscriptionID
			p.Anchor = begun.Anchor
			updated = updated.Put(p)
		}
		if p.Kind == Trial {
			updated = updated.Put(p)
		}
	}
	return updated
}

// Decline closes the request with an answer that the seller sees.
func Decline(ctx context.Context, admin access.Admin, slug string, id uuid.UUID, answer string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		s, err := LockSchedule(ctx, tx, slug)
		if err != nil {
			return err
		}
		_, err = s.closeRequest(ctx, tx, admin.By, id, Declined, answer)
		return err
	})
}

// SettleRequest closes a pending request that is met now that the seller has been given a tier.
func (s Schedule) SettleRequest(ctx context.Context, tx *db.Tx, by audit.By, given tier.Tier) error {
	request, err := readLatestRequest(ctx, tx, s.seller)
	if err != nil || request == nil {
		return err
	}
	if request.Status == Pending && s.Tiers.Get(request.Tier).Level <= given.Level {
		_, err = s.closeRequest(ctx, tx, by, request.ID, Approved, "Met by another change to the tier")
	}
	return err
}

func (s Schedule) closeRequest(
	ctx context.Context, tx *db.Tx, by audit.By, id uuid.UUID, status RequestStatus, answer string,
) (Request, error) {
	answer, err := audit.CleanReason("reason", answer)
	if err != nil {
		return Request{}, err
	}
	row, err := tx.CloseRequest(ctx, store.CloseRequestParams{
		SellerID: s.seller,
		ID:       id,
		Status:   string(status),
		Answer:   answer,
	})
	if db.NoRows(err) {
		return Request{}, errRequestClosed
	}
	if err != nil {
		return Request{}, err
	}
	notice := planNotice("Your upgrade request was "+row.Status,
		strings.TrimSpace("The marketplace has "+row.Status+" your request for "+s.Tiers.Name(row.Tier)+". "+answer))
	if err := mail.ToOwners(ctx, tx, s.seller, notice); err != nil {
		return Request{}, err
	}
	entry := audit.Entry{
		SellerID: &s.seller,
		By:       by,
		Action:   audit.UpgradeDeclined,
		Before:   audit.State{"tier": row.Tier, "request": string(Pending)},
		After:    audit.State{"tier": row.Tier, "request": row.Status},
		Reason:   answer,
	}
	if status == Approved {
		entry.Action = audit.UpgradeApproved
	}
	return newRequest(row), audit.Record(ctx, tx, entry)
}

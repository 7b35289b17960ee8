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
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
	"stratos/internal/tier"
)

// RequestStatus is where an upgrade request stands.
type RequestStatus string

// A seller has at most one Pending request.
const (
	Pending   RequestStatus = "pending"
	Approved  RequestStatus = "approved"
	Declined  RequestStatus = "declined"
	Withdrawn RequestStatus = "withdrawn"
)

// Ask is what a seller asks for, and what led them to.
type Ask struct {
	Tier    string
	Feature access.Feature
	Quota   access.Quota
	Note    string
}

// Request is a seller's request for a tier.
type Request struct {
	Ask
	ID        uuid.UUID
	By        string
	Status    RequestStatus
	Answer    string // why it was declined; the seller sees it
	CreatedAt time.Time
	ClosedAt  *time.Time
}

func newRequest(row store.UpgradeRequest) Request {
	return Request{
		Ask: Ask{row.Tier, access.Feature(row.Feature), access.Quota(row.Quota), row.Note},
		ID:  row.ID, By: row.RequestedBy, Status: RequestStatus(row.Status), Answer: row.Answer,
		CreatedAt: row.CreatedAt, ClosedAt: row.ClosedAt,
	}
}

// RequestUpgrade puts a request into the console's queue. Asking again for the
// tier that is pending does nothing.
func RequestUpgrade(ctx context.Context, actor access.Actor, ask Ask) error {
	return actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		note, err := audit.CleanReason("note", ask.Note)
		if err != nil {
			return err
		}
		if _, err := access.LockSeller(ctx, tx, actor.Slug); err != nil {
			return err
		}
		o, err := ReadOverview(ctx, tx, actor.Entitlements)
		if err != nil {
			return err
		}
		tier, err := o.Tiers.Find(ask.Tier)
		switch pending := o.Pending(); {
		case err != nil:
			return err
		case !o.CanRequest(tier):
			return fault.New(fault.Conflict, "Your shop's plan already has everything in %s.", tier.Name)
		case pending != nil && pending.Tier == tier.Key:
			return nil
		case pending != nil:
			return fault.New(fault.Conflict, "Your request for %s is still pending. Withdraw it to ask for another tier.", o.Tiers.Name(pending.Tier))
		}
		row := store.CreateRequestParams{SellerID: actor.SellerID, Tier: tier.Key, Note: note, RequestedBy: actor.Email}
		if ask.Feature.Known() {
			row.Feature = string(ask.Feature)
		}
		if ask.Quota.Known() {
			row.Quota = string(ask.Quota)
		}
		if err := tx.CreateRequest(ctx, row); err != nil {
			return err
		}
		if err := announceRequest(ctx, tx, actor, tier, note); err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.UpgradeRequested, After: audit.State{"tier": tier.Key}, Reason: note})
	})
}

// WithdrawRequest takes the pending request back.
func WithdrawRequest(ctx context.Context, actor access.Actor) error {
	return actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error {
		tier, err := tx.WithdrawRequest(ctx, actor.SellerID)
		if db.NoRows(err) {
			return errRequestClosed
		} else if err != nil {
			return err
		}
		return actor.Audit(ctx, tx, audit.Entry{Action: audit.UpgradeWithdrawn, Before: audit.State{"tier": tier}})
	})
}

var errRequestClosed = fault.New(fault.Conflict, "That request has already been answered or withdrawn.")

// Approve gives the seller the tier that they asked for, open-ended, from now on.
func Approve(ctx context.Context, admin access.Admin, slug string, id uuid.UUID, reason string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		request, err := decide(ctx, tx, admin, slug, id, Approved, reason)
		if err != nil {
			return err
		}
		return setTier(ctx, tx, admin, request.SellerID, Change{Tier: request.Tier, Reason: cmp.Or(request.Answer, "Upgrade request approved")})
	})
}

// Decline closes the request with an answer that the seller sees.
func Decline(ctx context.Context, admin access.Admin, slug string, id uuid.UUID, answer string) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		_, err := decide(ctx, tx, admin, slug, id, Declined, answer)
		return err
	})
}

func decide(ctx context.Context, tx *db.Tx, admin access.Admin, slug string, id uuid.UUID, status RequestStatus, answer string) (store.UpgradeRequest, error) {
	answer, err := audit.CleanReason("reason", answer)
	if err != nil {
		return store.UpgradeRequest{}, err
	}
	seller, err := access.LockSeller(ctx, tx, slug)
	if err != nil {
		return store.UpgradeRequest{}, err
	}
	return closeRequest(ctx, tx, admin, store.CloseRequestParams{SellerID: seller.ID, ID: id, Status: string(status), Answer: answer})
}

func closeRequest(ctx context.Context, tx *db.Tx, admin access.Admin, decision store.CloseRequestParams) (store.UpgradeRequest, error) {
	request, err := tx.CloseRequest(ctx, decision)
	if db.NoRows(err) {
		return request, errRequestClosed
	} else if err != nil {
		return request, err
	}
	action := audit.UpgradeDeclined
	if RequestStatus(request.Status) == Approved {
		action = audit.UpgradeApproved
	}
	err = mail.ToOwners(ctx, tx, request.SellerID, mail.Notice{
		Subject: "Your upgrade request was " + request.Status, Button: "See your plan", Path: planPath,
		Paragraphs: []string{strings.TrimSpace("The marketplace has " + request.Status + " your request. " + request.Answer)},
	})
	if err != nil {
		return request, err
	}
	return request, audit.Record(ctx, tx, audit.Entry{
		SellerID: &request.SellerID, By: admin.By, Action: action, Reason: request.Answer,
		Before: audit.State{"tier": request.Tier, "request": string(Pending)},
		After:  audit.State{"tier": request.Tier, "request": request.Status},
	})
}

// settleRequest approves a pending request that another change has met. Left in
// the queue, approving it later could lower the seller's tier.
func settleRequest(ctx context.Context, tx *db.Tx, admin access.Admin, seller uuid.UUID, met func(tier string) bool) error {
	request, err := tx.LatestRequest(ctx, seller)
	if db.NoRows(err) {
		return nil
	}
	if err == nil && RequestStatus(request.Status) == Pending && met(request.Tier) {
		_, err = closeRequest(ctx, tx, admin, store.CloseRequestParams{SellerID: seller, ID: request.ID, Status: string(Approved), Answer: "Met by another change to the tier"})
	}
	return err
}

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
			q.Waiting = append(q.Waiting, Waiting{newRequest(row.UpgradeRequest), access.NewEntitlements(row.Standing)})
		}
		q.Tiers, err = tier.ReadTiers(ctx, tx)
		return err
	})
	return q, err
}

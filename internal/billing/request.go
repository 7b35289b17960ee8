package billing

import (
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
	Tier     string
	Interval tier.Interval // empty leaves it as it is
	Feature  access.Feature
	Quota    access.Quota
	Note     string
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
		Ask: Ask{
			Tier:     row.Tier,
			Interval: tier.Interval(row.BillingInterval),
			Feature:  access.Feature(row.Feature),
			Quota:    access.Quota(row.Quota),
			Note:     row.Note,
		},
		ID:        row.ID,
		By:        row.RequestedBy,
		Status:    RequestStatus(row.Status),
		Answer:    row.Answer,
		CreatedAt: row.CreatedAt,
		ClosedAt:  row.ClosedAt,
	}
}

// readLatestRequest gives the pending request, else the latest, else nil.
func readLatestRequest(ctx context.Context, tx *db.Tx, seller uuid.UUID) (*Request, error) {
	row, err := tx.LatestRequest(ctx, seller)
	if db.NoRows(err) {
		return nil, nil
	}
	return new(newRequest(row)), err
}

// RequestUpgrade puts a request into the console's queue, in place of a pending one
// for another tier. Asking again for the tier that is pending does nothing.
func RequestUpgrade(ctx context.Context, actor access.Actor, ask Ask) error {
	return actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) (err error) {
		if ask.Note, err = audit.CleanReason("note", ask.Note); err != nil {
			return err
		}
		s, err := LockSchedule(ctx, tx, actor.SellerID.String())
		if err != nil {
			return err
		}
		wanted, err := s.Tiers.Listed().Find(ask.Tier)
		if err != nil {
			return err
		}
		if s.IsDirect() {
			return fault.New(fault.Conflict, "The marketplace sets your shop's tier. Contact them to change it.")
		}
		if !s.CanRequest(wanted) {
			return fault.New(fault.Conflict, "Your shop's plan already has everything in %s.", wanted.Name)
		}
		latest, err := readLatestRequest(ctx, tx, actor.SellerID)
		if err != nil {
			return err
		}
		if latest != nil && latest.Status == Pending {
			if latest.Tier == wanted.Key {
				return nil
			}
			if err := withdraw(ctx, tx, actor); err != nil {
				return err
			}
		}
		return createRequest(ctx, tx, actor, wanted, ask)
	})
}

func createRequest(ctx context.Context, tx *db.Tx, actor access.Actor, wanted tier.Tier, ask Ask) error {
	row := store.CreateRequestParams{
		SellerID:    actor.SellerID,
		Tier:        wanted.Key,
		Note:        ask.Note,
		RequestedBy: actor.Email,
	}
	if _, sold := wanted.PriceFor(ask.Interval); sold {
		row.BillingInterval = string(ask.Interval)
	}
	if ask.Feature.Known() {
		row.Feature = string(ask.Feature)
	}
	if ask.Quota.Known() {
		row.Quota = string(ask.Quota)
	}
	if err := tx.CreateRequest(ctx, row); err != nil {
		return err
	}
	receipt := planNotice("We have your request for "+wanted.Name,
		"The marketplace has your request to move "+actor.Name+" to "+wanted.Name+
			". You will hear as soon as it is decided.")
	if err := mail.Send(ctx, tx, receipt, actor.Email); err != nil {
		return err
	}
	news := actor.Email + " asks to move from " + actor.TierName + " to " + wanted.Name + ". " + ask.Note
	err := mail.ToAdmins(ctx, tx, mail.Notice{
		Subject:    actor.Name + " asks for " + wanted.Name,
		Paragraphs: []string{strings.TrimSpace(news)},
		Button:     "Open the queue",
		Path:       "/admin/requests",
	})
	if err != nil {
		return err
	}
	return actor.Audit(ctx, tx, audit.Entry{
		Action: audit.UpgradeRequested,
		After:  audit.State{"tier": wanted.Key},
		Reason: ask.Note,
	})
}

// WithdrawRequest takes the pending request back.
func WithdrawRequest(ctx context.Context, actor access.Actor) error {
	return actor.Do(ctx, access.ChangePlan, func(tx *db.Tx) error { return withdraw(ctx, tx, actor) })
}

func withdraw(ctx context.Context, tx *db.Tx, actor access.Actor) error {
	key, err := tx.WithdrawRequest(ctx, actor.SellerID)
	if db.NoRows(err) {
		return errRequestClosed
	}
	if err != nil {
		return err
	}
	return actor.Audit(ctx, tx, audit.Entry{Action: audit.UpgradeWithdrawn, Before: audit.State{"tier": key}})
}

var errRequestClosed = fault.New(fault.Conflict, "That request has already been answered or withdrawn.")

package billing

import (
	"context"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/audit"
	"stratos/internal/support/money"
	"stratos/internal/tier"
)

// Update is a change to a schedule.
type Update struct {
	Periods Periods   // all of them, as they are to be
	From    time.Time // when the change takes effect
	By      audit.By
	Reason  string
}

// Save stores an update to a schedule that was locked. It writes the audit row, and
// tells the owners if that gives them another tier, now or later.
func (s Schedule) Save(ctx context.Context, tx *db.Tx, u Update) error {
	return s.save(ctx, tx, u, audit.Entry{
		Action: audit.TierChanged,
		Before: s.auditState(s.Periods, u.From),
		After:  s.auditState(u.Periods, u.From),
	})
}

func (s Schedule) save(ctx context.Context, tx *db.Tx, u Update, entry audit.Entry) (err error) {
	entry.SellerID = &s.seller
	entry.By = u.By
	if entry.Reason, err = audit.CleanReason("reason", u.Reason); err != nil {
		return err
	}
	if err := writePeriods(ctx, tx, s.seller, s.Periods, u.Periods); err != nil {
		return err
	}
	if err := tier.RecordChange(ctx, tx, entry); err != nil {
		return err
	}
	return s.tellOwners(ctx, tx, u)
}

// auditState is what periods say at t, a direct mark aside.
func (s Schedule) auditState(periods Periods, t time.Time) audit.State {
	periods = periods.Without(Direct)
	p := periods.At(t)
	end := periods.nextChange(t)
	if unpaid := periods.SubscriptionAt(t); p.Kind == Free && unpaid != nil {
		p = *unpaid
		end = unpaid.ExpiresAt
	}
	state := audit.State{"tier": p.Tier}
	if t.After(s.Now) {
		state["starts_at"] = t.UTC().Format(time.RFC3339)
	}
	if !s.Tiers.Get(p.Tier).Paid() {
		return state
	}
	state["status"] = string(p.Status)
	if p.Interval == tier.Year {
		state["interval"] = string(p.Interval)
	}
	if end != nil {
		state["expires_at"] = end.UTC().Format(time.RFC3339)
		if next := s.Tiers.Get(periods.At(*end).Tier); next.Paid() {
			state["then"] = next.Key
		}
	}
	return state
}

func readPeriods(ctx context.Context, tx *db.Tx, seller uuid.UUID) (Periods, error) {
	rows, err := tx.Periods(ctx, seller)
	periods := make(Periods, len(rows))
	for i, row := range rows {
		periods[i] = newPeriod(row)
	}
	return periods, err
}

func newPeriod(row store.TierPeriod) Period {
	p := Period{
		Kind:      row.Kind,
		Tier:      row.Tier,
		Version:   row.Version,
		Status:    Status(row.Status),
		StartsAt:  row.StartsAt,
		ExpiresAt: row.ExpiresAt,
		SetBy:     row.SetBy,
		EndedBy:   row.EndedBy,
	}
	if row.SubscriptionID != nil {
		p.Terms = Terms{
			SubscriptionID: *row.SubscriptionID,
			Anchor:         *row.BillingAnchor,
			Interval:       tier.Interval(row.BillingInterval),
			Price:          money.Amount(row.Price),
			Currency:       money.Currency(row.Currency),
		}
	}
	return p
}

// writePeriods writes only the rows that differ.
func writePeriods(ctx context.Context, tx *db.Tx, seller uuid.UUID, old, updated Periods) error {
	for _, p := range old.except(updated) {
		err := tx.DeletePeriod(ctx, store.DeletePeriodParams{SellerID: seller, Kind: p.Kind, StartsAt: p.StartsAt})
		if err != nil {
			return err
		}
	}
	for _, p := range updated.except(old) {
		row := store.AddPeriodParams{
			SellerID:        seller,
			Kind:            p.Kind,
			StartsAt:        p.StartsAt,
			ExpiresAt:       p.ExpiresAt,
			Tier:            p.Tier,
			Version:         p.Version,
			Status:          string(p.Status),
			BillingInterval: string(p.Interval),
			Price:           int64(p.Price),
			Currency:        string(p.Currency),
			SetBy:           p.SetBy,
			EndedBy:         p.EndedBy,
		}
		if p.Billed() {
			row.SubscriptionID = &p.SubscriptionID
			row.BillingAnchor = &p.Anchor
		}
		if err := tx.AddPeriod(ctx, row); err != nil {
			return err
		}
	}
	return nil
}

func (ps Periods) except(others Periods) Periods {
	return slices.DeleteFunc(slices.Clone(ps), func(p Period) bool {
		return slices.ContainsFunc(others, func(other Period) bool { return reflect.DeepEqual(p, other) })
	})
}

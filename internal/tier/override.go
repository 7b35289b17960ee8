package tier

import (
	"context"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
)

// Effect is what an override does. The SQL functions features_at and limits_at apply it.
type Effect string

// Grant and Deny are for features, and Limit is for quotas.
const (
	Grant Effect = "grant"
	Deny  Effect = "deny"
	Limit Effect = "limit"
)

// Override is an exception to the tier, for one seller.
type Override struct {
	Effect    Effect
	Key       string // a feature's, or with Limit a quota's
	Limit     *int64 // nil for none
	Reason    string
	ExpiresAt *time.Time

	// The database sets these.
	By        string
	CreatedAt time.Time
}

// Describe puts the override into words.
func (o Override) Describe() string {
	switch o.Effect {
	case Limit:
		return "Allow " + access.Quota(o.Key).Allowance(o.Limit)
	case Deny:
		return "Deny " + access.Feature(o.Key).About().Name
	default:
		return "Grant " + access.Feature(o.Key).About().Name
	}
}

func (o Override) auditState() audit.State {
	state := audit.State{"override": o.Describe()}
	if o.ExpiresAt != nil {
		state["expires_at"] = o.ExpiresAt.UTC().Format(time.RFC3339)
	}
	return state
}

func (o Override) known() bool {
	if o.Effect == Grant || o.Effect == Deny {
		return access.Feature(o.Key).Known()
	}
	return o.Effect == Limit && access.Quota(o.Key).Known()
}

// Check refuses an override that cannot be set.
func (o Override) Check() error {
	problems := fault.Fields{}
	if !o.known() {
		problems.Add("override", "Choose a feature to grant or deny, or a quota.")
	}
	if o.Limit != nil && *o.Limit < 0 {
		problems.Add("limit", "Enter a limit of 0 or more.")
	}
	if o.ExpiresAt != nil && !o.ExpiresAt.After(time.Now()) {
		problems.Add("override_end", "Choose an end in the future, or none.")
	}
	calendar.CheckEnd(problems, "override_end", o.ExpiresAt)
	reason, err := audit.CleanReason("", o.Reason)
	if err != nil || reason == "" {
		problems.Add("override_reason", "Give a reason of up to 1,000 characters. The seller sees it.")
	}
	return problems.Err()
}

// Overrides are those of one seller that are in force.
type Overrides []Override

// Find is the override with the effect and key, or nil.
func (all Overrides) Find(effect Effect, key string) *Override {
	for _, o := range all {
		if o.Effect == effect && o.Key == key {
			return &o
		}
	}
	return nil
}

// ReadOverrides reads them within another operation.
func ReadOverrides(ctx context.Context, tx *db.Tx, seller uuid.UUID) (all Overrides, err error) {
	rows, err := tx.Overrides(ctx, seller)
	for _, row := range rows {
		all = append(all, Override{
			Effect:    Effect(row.Effect),
			Key:       row.Key,
			Limit:     row.Maximum,
			Reason:    row.Reason,
			ExpiresAt: row.ExpiresAt,
			By:        row.SetBy,
			CreatedAt: row.CreatedAt,
		})
	}
	return all, err
}

// SetOverride adds an override, in place of one with the same effect and key.
func SetOverride(ctx context.Context, admin access.Admin, slug string, o Override) error {
	return admin.Do(ctx, func(tx *db.Tx) error { return SetOverrideIn(ctx, tx, admin.By, slug, o) })
}

// SetOverrideIn is SetOverride within another operation.
func SetOverrideIn(ctx context.Context, tx *db.Tx, by audit.By, slug string, o Override) error {
	if err := o.Check(); err != nil {
		return err
	}
	o.Reason, _ = audit.CleanReason("", o.Reason) // Check has passed it
	if o.Effect != Limit {
		o.Limit = nil
	}
	seller, old, err := lockOverride(ctx, tx, slug, o)
	if err != nil {
		return err
	}
	err = tx.SetOverride(ctx, store.SetOverrideParams{
		SellerID:  seller,
		Effect:    string(o.Effect),
		Key:       o.Key,
		Maximum:   o.Limit,
		Reason:    o.Reason,
		SetBy:     by.Name,
		ExpiresAt: o.ExpiresAt,
	})
	if err != nil {
		return err
	}
	entry := audit.Entry{SellerID: &seller, By: by, Action: audit.OverrideSet, After: o.auditState(), Reason: o.Reason}
	if old != nil {
		entry.Before = old.auditState()
	}
	return RecordChange(ctx, tx, entry)
}

// RemoveOverride removes the override with o's effect and key.
func RemoveOverride(ctx context.Context, admin access.Admin, slug string, o Override) error {
	return admin.Do(ctx, func(tx *db.Tx) error { return RemoveOverrideIn(ctx, tx, admin.By, slug, o) })
}

// RemoveOverrideIn is RemoveOverride within another operation.
func RemoveOverrideIn(ctx context.Context, tx *db.Tx, by audit.By, slug string, o Override) error {
	seller, old, err := lockOverride(ctx, tx, slug, o)
	if err != nil {
		return err
	}
	if old == nil {
		return fault.New(fault.Conflict, "That override has already ended.")
	}
	err = tx.DeleteOverride(ctx, store.DeleteOverrideParams{SellerID: seller, Effect: string(o.Effect), Key: o.Key})
	if err != nil {
		return err
	}
	entry := audit.Entry{SellerID: &seller, By: by, Action: audit.OverrideRemoved, Before: old.auditState()}
	return RecordChange(ctx, tx, entry)
}

// lockOverride locks the seller, and finds their override with o's effect and key, if there is one.
func lockOverride(ctx context.Context, tx *db.Tx, slug string, o Override) (uuid.UUID, *Override, error) {
	seller, err := access.LockSeller(ctx, tx, slug)
	if err != nil {
		return seller, nil, err
	}
	present, err := ReadOverrides(ctx, tx, seller)
	return seller, present.Find(o.Effect, o.Key), err
}

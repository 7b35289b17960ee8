package tier

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
)

// Effect is what an override does.
type Effect string

// Deny beats Grant, which beats the tier. Limit is for quotas.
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
	if o.Effect == Limit {
		return "Allow " + access.Quota(o.Key).Allowance(o.Limit)
	}
	return map[Effect]string{Grant: "Grant ", Deny: "Deny "}[o.Effect] + access.Feature(o.Key).About().Name
}

func (o Override) Is(effect Effect, key string) bool { return o.Effect == effect && o.Key == key }

func (o Override) state() audit.State {
	state := audit.State{"override": o.Describe()}
	if o.ExpiresAt != nil {
		state["expires_at"] = o.ExpiresAt.UTC().Format(time.RFC3339)
	}
	return state
}

type Overrides []Override

func (os Overrides) Find(effect Effect, key string) *Override {
	if i := slices.IndexFunc(os, func(o Override) bool { return o.Is(effect, key) }); i >= 0 {
		return &os[i]
	}
	return nil
}

// Apply is what a tier gives once the overrides are applied. The view standings
// does the same for the present; this is for what is yet to be.
func (os Overrides) Apply(tier Tier, at time.Time) Tier {
	inForce := slices.DeleteFunc(slices.Clone(os), func(o Override) bool { return o.ExpiresAt != nil && !o.ExpiresAt.After(at) })
	result := tier
	result.Features = slices.DeleteFunc(slices.Clone(access.Features), func(f access.Feature) bool {
		return inForce.Find(Deny, string(f)) != nil || inForce.Find(Grant, string(f)) == nil && !tier.Has(f)
	})
	result.Limits = make(map[access.Quota]*int64)
	for quota, limit := range tier.Limits {
		if result.Limits[quota] = limit; inForce.Find(Limit, string(quota)) != nil {
			result.Limits[quota] = inForce.Find(Limit, string(quota)).Limit
		}
	}
	return result
}

// Check refuses an override that cannot be set.
func (o Override) Check() error {
	problems := fault.Fields{}
	if known := o.Effect == Limit && access.Quota(o.Key).Known() || (o.Effect == Grant || o.Effect == Deny) && access.Feature(o.Key).Known(); !known {
		problems.Add("override", "Choose a feature to grant or deny, or a quota.")
	}
	if o.Limit != nil && *o.Limit < 0 {
		problems.Add("limit", "Enter a limit of 0 or more.")
	}
	if o.ExpiresAt != nil && !o.ExpiresAt.After(time.Now()) {
		problems.Add("override_end", "Choose an end in the future, or none.")
	}
	calendar.CheckEnd(problems, "override_end", o.ExpiresAt)
	if reason, err := audit.CleanReason("", o.Reason); err != nil || reason == "" {
		problems.Add("override_reason", "Give a reason of up to 1,000 characters. The seller sees it.")
	}
	return problems.Err()
}

// SetOverride adds an override, in place of one with the same effect and key.
func SetOverride(ctx context.Context, admin access.Admin, slug string, o Override) error {
	if err := o.Check(); err != nil {
		return err
	}
	if o.Reason, _ = audit.CleanReason("", o.Reason); o.Effect != Limit {
		o.Limit = nil
	}
	return changeOverride(ctx, admin, slug, o, func(tx *db.Tx, entry *audit.Entry) error {
		entry.Action, entry.After, entry.Reason = audit.OverrideSet, o.state(), o.Reason
		return tx.SetOverride(ctx, store.SetOverrideParams{
			SellerID: *entry.SellerID, Effect: string(o.Effect), Key: o.Key, Maximum: o.Limit, Reason: o.Reason, SetBy: admin.Name, ExpiresAt: o.ExpiresAt,
		})
	})
}

// RemoveOverride removes the override with o's effect and key.
func RemoveOverride(ctx context.Context, admin access.Admin, slug string, o Override) error {
	return changeOverride(ctx, admin, slug, o, func(tx *db.Tx, entry *audit.Entry) error {
		if entry.Action = audit.OverrideRemoved; entry.Before == nil {
			return fault.New(fault.Conflict, "That override has already ended.")
		}
		return tx.DeleteOverride(ctx, store.DeleteOverrideParams{SellerID: *entry.SellerID, Effect: string(o.Effect), Key: o.Key})
	})
}

func changeOverride(ctx context.Context, admin access.Admin, slug string, o Override, change func(*db.Tx, *audit.Entry) error) error {
	return admin.Do(ctx, func(tx *db.Tx) error {
		seller, err := access.LockSeller(ctx, tx, slug)
		if err != nil {
			return err
		}
		present, err := ReadOverrides(ctx, tx, seller.ID)
		if err != nil {
			return err
		}
		entry := audit.Entry{SellerID: &seller.ID, By: admin.By}
		if old := present.Find(o.Effect, o.Key); old != nil {
			entry.Before = old.state()
		}
		if err := change(tx, &entry); err != nil {
			return err
		}
		return RecordChange(ctx, tx, entry)
	})
}

func ReadOverrides(ctx context.Context, tx *db.Tx, seller uuid.UUID) (os Overrides, err error) {
	rows, err := tx.Overrides(ctx, seller)
	for _, r := range rows {
		os = append(os, Override{Effect(r.Effect), r.Key, r.Maximum, r.Reason, r.ExpiresAt, r.SetBy, r.CreatedAt})
	}
	return os, err
}

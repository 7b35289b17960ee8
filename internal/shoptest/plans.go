package shoptest

import (
	"time"

	"stratos/internal/access"
	"stratos/internal/tier"
)

// Wait lets days pass for the actor's subscription, and nothing else happen.
func (m *Market) Wait(actor access.Actor, days int) access.Actor {
	m.t.Helper()
	// Sorting takes all of the periods out before any goes back in, so that no two overlap on the way.
	m.Exec(m.t, `
		WITH moved AS (DELETE FROM tier_periods WHERE seller_id = $1 AND kind <> 'free' RETURNING *),
		calls AS (
			UPDATE operator_calls
			SET starts_at = starts_at - $2::interval, expires_at = expires_at - $2, billing_anchor = billing_anchor - $2
			WHERE seller_id = $1),
		grace AS (UPDATE stripe_subscriptions SET grace_ends_at = grace_ends_at - $2 WHERE seller_id = $1)
		INSERT INTO tier_periods
		SELECT (jsonb_populate_record(moved.*::tier_periods, jsonb_build_object(
			'starts_at', starts_at - $2, 'expires_at', expires_at - $2, 'billing_anchor', billing_anchor - $2))).*
		FROM moved ORDER BY starts_at`, actor.SellerID, time.Duration(days)*24*time.Hour)
	return m.Again(actor)
}

// Limit changes a quota in every version of a tier.
func (m *Market) Limit(key string, quota access.Quota, limit int) {
	m.t.Helper()
	m.Exec(m.t, "UPDATE tier_versions SET quotas = quotas || jsonb_build_object($2::text, $3::bigint) WHERE tier = $1",
		key, quota, limit)
}

// EditTier edits a tier as an admin would.
func (m *Market) EditTier(key string, rollout tier.Rollout, edit func(*tier.Tier)) tier.Tier {
	m.t.Helper()
	edited, err := tier.Edit(m.t.Context(), m.Admin, key, rollout, func(t *tier.Tier) error {
		edit(t)
		return nil
	})
	Check(m.t, err)
	return edited
}

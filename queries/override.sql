-- name: Overrides :many
SELECT * FROM overrides_in_force WHERE seller_id = @seller_id ORDER BY key, effect;

-- name: SetOverride :exec
INSERT INTO overrides (seller_id, effect, key, maximum, reason, set_by, expires_at) VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (seller_id, effect, key) DO UPDATE SET
    maximum = excluded.maximum, reason = excluded.reason, set_by = excluded.set_by, created_at = now(), expires_at = excluded.expires_at;

-- name: DeleteOverride :exec
DELETE FROM overrides WHERE seller_id = @seller_id AND effect = @effect AND key = @key;

-- name: LockTier :exec
SELECT FROM tiers WHERE key = @key FOR NO KEY UPDATE;

-- name: EditTier :exec
WITH dropped AS (DELETE FROM tier_features f WHERE f.tier = @key AND f.feature <> ALL (@features::text[])),
     added AS (INSERT INTO tier_features (tier, feature) SELECT @key, unnest(@features::text[]) ON CONFLICT DO NOTHING)
UPDATE tiers SET price = @price, payment_link = @payment_link, edits = edits || (
    SELECT coalesce(jsonb_object_agg(part, jsonb_build_object('at', now(), 'by', @edited_by::text)), '{}') FROM unnest(@parts::text[]) AS part)
WHERE key = @key;

-- name: SetTierQuota :exec
UPDATE tier_quotas SET maximum = @maximum WHERE tier = @tier AND quota = @quota;

-- name: CountOnTier :one
SELECT count(*) FROM standings WHERE tier = @tier;

-- name: CountLosingFeature :one
SELECT count(*) FROM standings s WHERE s.tier = @tier AND @feature::text = ANY (s.features)
    AND NOT EXISTS (SELECT FROM overrides_in_force o WHERE o.seller_id = s.id AND o.effect = 'grant' AND o.key = @feature);

-- name: CountOverLimit :one
SELECT count(*) FROM standings s JOIN meters m ON m.seller_id = s.id WHERE s.tier = @tier AND m.quota = @quota AND m.used > @most
    AND NOT EXISTS (SELECT FROM overrides_in_force o WHERE o.seller_id = s.id AND o.effect = 'limit' AND o.key = @quota);

-- name: Overrides :many
SELECT * FROM overrides_in_force WHERE seller_id = @seller_id ORDER BY key, effect;

-- name: SetOverride :exec
INSERT INTO overrides (seller_id, effect, key, maximum, reason, set_by, expires_at)
VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (seller_id, effect, key) DO UPDATE
SET maximum = excluded.maximum, reason = excluded.reason, set_by = excluded.set_by, created_at = now(),
    expires_at = excluded.expires_at;

-- name: DeleteOverride :exec
DELETE FROM overrides WHERE seller_id = @seller_id AND effect = @effect AND key = @key;

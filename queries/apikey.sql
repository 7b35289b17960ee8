-- name: CreateKey :exec
INSERT INTO api_keys (seller_id, id, name, secret_hash, ending, scopes, created_by, expires_at)
VALUES (current_seller(), $1, $2, $3, $4, $5, $6, $7);

-- Keys that work come first.
-- name: Keys :many
SELECT k.id, k.name, k.ending, k.scopes, k.created_by, k.created_at, k.expires_at, k.revoked_at, k.rotated,
    api_key_works(k.revoked_at, k.expires_at)::boolean AS works,
    coalesce(
        (SELECT calls FROM api_key_calls WHERE key_id = k.id AND month = usage_month(true)),
        0
    )::bigint AS calls,
    latest.last_at
FROM api_keys k
LEFT JOIN api_key_calls latest ON latest.key_id = k.id
    AND latest.month = (SELECT max(month) FROM api_key_calls WHERE key_id = k.id)
WHERE sqlc.narg(id)::uuid IS NULL OR k.id = sqlc.narg(id)
ORDER BY works DESC, k.created_at DESC
LIMIT @page_size;

-- name: LockKeys :exec
SELECT pg_advisory_xact_lock(hashtextextended('keys ' || current_seller(), 0));

-- name: RevokeKey :exec
UPDATE api_keys SET revoked_at = now() WHERE id = @id;

-- These two work whether or not the shop's tier has API keys.

-- name: LiveKeys :many
SELECT * FROM live_keys() ORDER BY created_at DESC;

-- name: RevokeLiveKey :exec
SELECT revoke_live_key(@id::uuid);

-- name: RetireKey :exec
UPDATE api_keys
SET rotated = true,
    expires_at = least(expires_at, now() + make_interval(hours => @hours::integer))
WHERE id = @id;

-- name: IdentifyKey :one
SELECT k.id, k.name, k.ending, k.scopes, sqlc.embed(entitlements)
FROM api_keys k
JOIN entitlements ON entitlements.id = k.seller_id
WHERE k.secret_hash = @secret_hash AND api_key_works(k.revoked_at, k.expires_at);

-- name: ChargeCall :one
SELECT charge_call(@seller_id::uuid, @key_id::uuid)::date;

-- name: RefundCall :one
SELECT refund_call(@seller_id::uuid, @key_id::uuid, @month::date)::boolean;

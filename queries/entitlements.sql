-- name: FindEntitlements :one
SELECT * FROM entitlements WHERE id = (SELECT coalesce(seller_with_slug(@slug::text), @id::uuid));

-- name: MemberEntitlements :one
SELECT sqlc.embed(entitlements), m.role, u.email
FROM members m
JOIN users u ON u.id = m.user_id
JOIN entitlements ON entitlements.id = m.seller_id
WHERE m.seller_id = @seller_id AND m.user_id = @user_id;

-- name: KeyEntitlements :one
SELECT sqlc.embed(entitlements), k.name, k.ending, k.scopes
FROM api_keys k
JOIN entitlements ON entitlements.id = k.seller_id
WHERE k.seller_id = @seller_id AND k.id = @id AND api_key_works(k.revoked_at, k.expires_at);

-- name: Meters :many
SELECT quota, used, maximum FROM meters WHERE seller_id = @seller_id;

-- name: Meter :one
SELECT used, maximum FROM meters WHERE seller_id = @seller_id AND quota = @quota::text;

-- name: LockSeller :one
SELECT id FROM sellers WHERE id = (SELECT coalesce(seller_with_slug(@slug::text), @id::uuid)) FOR NO KEY UPDATE;

-- name: Clock :one
SELECT clock_timestamp()::timestamptz;

-- name: AwaitingUpgrade :one
SELECT awaiting_upgrade()::json;

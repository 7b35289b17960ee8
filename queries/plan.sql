-- name: Tiers :many
SELECT t.key, t.name, t.level, t.price, t.payment_link, t.edits,
       ARRAY(SELECT feature FROM tier_features WHERE tier = t.key ORDER BY feature)::text[] AS features,
       (SELECT json_object_agg(quota, maximum) FROM tier_quotas WHERE tier = t.key)::json AS quotas
FROM tiers t ORDER BY t.level;

-- name: StandingBySlug :one
SELECT * FROM standings WHERE slug = @slug OR id = @id;

-- name: MemberStanding :one
SELECT sqlc.embed(standings), m.role, u.email
FROM members m JOIN users u ON u.id = m.user_id JOIN standings ON standings.id = m.seller_id
WHERE m.seller_id = @seller_id AND m.user_id = @user_id;

-- name: KeyStanding :one
SELECT sqlc.embed(standings), k.name, k.ending, k.scopes FROM api_keys k JOIN standings ON standings.id = k.seller_id
WHERE k.seller_id = @seller_id AND k.id = @id AND api_key_works(k.revoked_at, k.expires_at);

-- name: Meters :many
SELECT quota, used, maximum FROM meters WHERE seller_id = @seller_id;

-- name: Meter :one
SELECT used, maximum FROM meters WHERE seller_id = @seller_id AND quota = @quota::text;

-- name: LockSeller :one
SELECT id, direct FROM sellers WHERE slug = @slug OR id = @id FOR NO KEY UPDATE;

-- name: Clock :one
SELECT clock_timestamp()::timestamptz;

-- name: SetDirect :exec
UPDATE sellers SET direct = @direct, direct_at = now(), direct_by = @direct_by WHERE id = @id;

-- name: Periods :many
SELECT * FROM subscriptions WHERE seller_id = @seller_id ORDER BY starts_at;

-- name: DeletePeriodsAfter :exec
DELETE FROM subscriptions WHERE seller_id = @seller_id AND (expires_at IS NULL OR expires_at > @moment::timestamptz);

-- name: AddPeriod :exec
INSERT INTO subscriptions (seller_id, starts_at, expires_at, tier, status, paused_tier, paused_until, set_by, owner_ended)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9);

-- name: AwaitingUpgrade :one
SELECT awaiting_upgrade()::json;

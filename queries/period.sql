-- name: Periods :many
SELECT * FROM tier_periods WHERE seller_id = @seller_id ORDER BY kind, starts_at;

-- name: AddPeriod :exec
INSERT INTO tier_periods (
    seller_id, kind, starts_at, expires_at, tier, version, status,
    subscription_id, billing_anchor, billing_interval, price, currency, set_by, ended_by)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14);

-- name: DeletePeriod :exec
DELETE FROM tier_periods WHERE seller_id = @seller_id AND kind = @kind AND starts_at = @starts_at;

-- name: PriceNow :one
SELECT p.tier::text AS tier, p.billing_interval::text AS billing_interval, p.price::bigint AS price,
       p.currency::text AS currency, p.by_card::boolean AS by_card
FROM price_at(@seller_id::uuid, clock_timestamp()) p;

-- name: LastOperatorCall :one
SELECT * FROM operator_calls WHERE seller_id = @seller_id;

-- name: SetOperatorCall :exec
INSERT INTO operator_calls (seller_id, tier, status, starts_at, expires_at, billing_interval, billing_anchor)
VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (seller_id) DO UPDATE
SET tier = excluded.tier, status = excluded.status, starts_at = excluded.starts_at, expires_at = excluded.expires_at,
    billing_interval = excluded.billing_interval, billing_anchor = excluded.billing_anchor;

-- name: ForgetOperatorCall :exec
DELETE FROM operator_calls WHERE seller_id = @seller_id;

-- The moments, from a day ago to a week ahead, at which a paid tier that has begun gives way to another.
-- name: EndingTiers :many
SELECT sqlc.embed(entitlements), edge.at::timestamptz AS ends_at, before.status::text AS status,
       ending.name AS ending, following.name AS afterwards,
       extract(epoch FROM edge.at - now())::bigint AS seconds_left
FROM (
    SELECT p.seller_id, p.expires_at AS at FROM giving_periods p
    WHERE p.expires_at BETWEEN now() - interval '1 day' AND now() + interval '7 days'
    UNION
    SELECT p.seller_id, p.starts_at FROM giving_periods p
    WHERE p.starts_at BETWEEN now() - interval '1 day' AND now() + interval '7 days'
) edge
JOIN entitlements ON entitlements.id = edge.seller_id
CROSS JOIN LATERAL tier_at(edge.seller_id, edge.at - interval '1 microsecond') before
CROSS JOIN LATERAL tier_at(edge.seller_id, edge.at) after
JOIN tiers ending ON ending.key = before.tier
JOIN tiers following ON following.key = after.tier
WHERE ending.level > 0 AND ending.key <> following.key AND (edge.at <= now() OR ending.key = entitlements.tier);

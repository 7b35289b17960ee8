-- name: PriceList :many
SELECT sqlc.embed(tiers), sqlc.embed(tier_versions)
FROM tiers
JOIN tier_versions ON tier_versions.tier = tiers.key AND tier_versions.version = tiers.version
ORDER BY tiers.level;

-- name: TierVersionAt :one
SELECT sqlc.embed(tiers), sqlc.embed(tier_versions)
FROM tiers
JOIN tier_versions ON tier_versions.tier = tiers.key
WHERE tiers.key = @key::text
    AND tier_versions.version = (SELECT v.version FROM version_at(@key::text, @agreed::integer, @at::timestamptz) v);

-- name: TierVersions :many
WITH used AS (
    SELECT e.version, count(*) AS sellers, (array_agg(e.name ORDER BY e.name))[1:5] AS names
    FROM entitlements e
    WHERE e.tier = @key::text
    GROUP BY e.version
)
SELECT sqlc.embed(tiers), sqlc.embed(tier_versions),
       coalesce(used.sellers, 0)::bigint AS sellers, coalesce(used.names, '{}')::text[] AS names
FROM tiers
JOIN tier_versions ON tier_versions.tier = tiers.key
LEFT JOIN used ON used.version = tier_versions.version
WHERE tiers.key = @key::text
ORDER BY tier_versions.version DESC;

-- Cheapest first, with the seller's overrides applied.
-- name: Offers :many
SELECT sqlc.embed(tiers), sqlc.embed(tier_versions), o.place::bigint AS place, o.features::text[] AS features,
       (SELECT json_object_agg(l.quota, l.maximum)
        FROM limits_at(@seller_id::uuid, tier_versions.quotas, now()) l)::json AS quotas
FROM offers(@seller_id::uuid) o
JOIN tiers ON tiers.key = o.tier
JOIN tier_versions ON tier_versions.tier = o.tier AND tier_versions.version = o.version
ORDER BY place;

-- name: WithOverrides :one
SELECT (SELECT f.features
        FROM features_at(@seller_id::uuid, @features::text[], @at::timestamptz) f)::text[] AS features,
       (SELECT json_object_agg(l.quota, l.maximum)
        FROM limits_at(@seller_id::uuid, @quotas::jsonb, @at::timestamptz) l)::json AS quotas;

-- Changes to the price list take turns.
-- name: LockPriceList :exec
SELECT FROM tiers WHERE level = 0 FOR NO KEY UPDATE;

-- name: AddTier :exec
INSERT INTO tiers (key, name, level, listed, payment_link) VALUES ($1, $2, $3, $4, $5);

-- name: UpdateTier :exec
UPDATE tiers
SET name = @name, level = @level, listed = @listed, payment_link = @payment_link, version = @version
WHERE key = @key;

-- name: SwapTierLevels :exec
UPDATE tiers t
SET level = other.level
FROM tiers other
WHERE t.key IN (@one::text, @another::text) AND other.key IN (@one::text, @another::text) AND other.key <> t.key;

-- name: AddTierVersion :exec
INSERT INTO tier_versions (tier, version, currency, monthly_price, yearly_price, features, quotas, commission, edits)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9);

-- A move that has happened is history, and stays.
-- name: SetVersionForEveryone :execrows
UPDATE tier_versions
SET for_everyone_at = sqlc.narg(at)
WHERE tier = @tier AND version = @version AND coalesce(for_everyone_at > clock_timestamp(), true)
    AND for_everyone_at IS DISTINCT FROM sqlc.narg(at);

-- name: CountOnTier :one
SELECT count(*) FROM entitlements WHERE tier = @tier;

-- For each feature, the sellers on the tier who have it and would not if the tier had only the given ones.
-- name: SellersLosingFeatures :many
SELECT lost.feature::text AS feature, count(*) AS sellers, (array_agg(e.name ORDER BY e.name))[1:5]::text[] AS names
FROM entitlements e
CROSS JOIN LATERAL features_at(e.id, @features::text[], now()) after
CROSS JOIN LATERAL unnest(e.features) AS lost (feature)
WHERE e.tier = @tier AND lost.feature <> ALL (after.features)
GROUP BY lost.feature;

-- For each quota that the given ones would lower, the sellers on the tier who have used more.
-- name: SellersOverLimits :many
SELECT m.quota, count(*) AS sellers, (array_agg(e.name ORDER BY e.name))[1:5]::text[] AS names
FROM entitlements e
JOIN meters m ON m.seller_id = e.id
JOIN LATERAL limits_at(e.id, @quotas::jsonb, now()) after ON after.quota = m.quota
WHERE e.tier = @tier AND m.used > after.maximum AND coalesce(after.maximum < m.maximum, true)
GROUP BY m.quota;

-- name: PricesPaidForTier :many
SELECT p.billing_interval::text AS billing_interval, p.price::bigint AS price, p.currency::text AS currency,
       count(*) AS sellers, (array_agg(s.name ORDER BY s.name))[1:5]::text[] AS names
FROM sellers s
CROSS JOIN LATERAL price_at(s.id, now()) p
WHERE p.tier = @tier::text
GROUP BY 1, 2, 3
ORDER BY 1, 2;

-- The sellers who have, pay for or are due to get an older version of a tier, with the version that they had.
-- One who is past due gets it back by paying. The free tier concerns only those who have nothing else.
-- name: SellersOnOlderVersions :many
SELECT s.id, s.name, s.timezone, min(v.version)::integer AS version,
       array_agg(DISTINCT p.billing_interval)::text[] AS intervals
FROM tier_periods p
JOIN sellers s ON s.id = p.seller_id
CROSS JOIN LATERAL version_at(p.tier, p.version, @before::timestamptz) v
WHERE p.tier = @tier::text AND v.version < @version::integer AND coalesce(p.expires_at > now(), true)
    AND p.status NOT IN ('cancelled', 'expired')
    AND (p.kind <> 'free' OR p.tier = (SELECT t.tier FROM tier_at(s.id, now()) t))
    AND s.id > @after_id::uuid
GROUP BY s.id
ORDER BY s.id
LIMIT @page_size;

-- name: CountRunningCards :one
SELECT count(DISTINCT seller_id) FROM tier_periods
WHERE kind = 'card' AND status NOT IN ('cancelled', 'expired') AND coalesce(expires_at > clock_timestamp(), true);

-- Whether anyone pays for the tier by the year, or is due to.
-- name: IsPaidYearly :one
SELECT EXISTS (
    SELECT FROM tier_periods
    WHERE tier = @tier AND billing_interval = 'year' AND status NOT IN ('cancelled', 'expired')
        AND coalesce(expires_at > now(), true));

-- What sellers were paying at each of the moments, which are in order. A price can change only where a period starts
-- or ends, or where everyone moves to a version. So a seller has a row only for the first moment after each of those.
-- name: PriceHistory :many
WITH edges AS (
    SELECT p.seller_id, p.starts_at AS at FROM tier_periods p WHERE p.kind NOT IN ('free', 'trial')
    UNION ALL
    SELECT p.seller_id, p.expires_at FROM tier_periods p WHERE p.kind NOT IN ('free', 'trial')
    UNION ALL
    SELECT p.seller_id, v.for_everyone_at
    FROM tier_periods p
    JOIN tier_versions v ON v.tier = p.tier AND v.version > p.version
    WHERE p.subscription_id IS NOT NULL
), due AS (
    SELECT DISTINCT seller_id, width_bucket(at - interval '1 microsecond', @moments::timestamptz[]) AS moment
    FROM edges
)
SELECT due.seller_id::uuid AS seller_id, due.moment::integer AS moment, coalesce(p.tier, '')::text AS tier,
       coalesce(p.billing_interval, '')::text AS billing_interval, coalesce(p.price, 0)::bigint AS price,
       coalesce(p.currency, '')::text AS currency
FROM due
LEFT JOIN LATERAL price_at(due.seller_id, (@moments::timestamptz[])[due.moment + 1]) p ON true
WHERE due.moment < cardinality(@moments::timestamptz[])
ORDER BY due.moment;

-- The trials that have ended since a moment. One that another took the place of does not count. A trial has converted
-- if the seller began to pay for a higher tier than before, during it or within 30 days of its end.
-- name: EndedTrials :many
SELECT trial.expires_at::timestamptz AS ended_at, EXISTS (
    SELECT FROM tier_periods paid
    JOIN tiers t ON t.key = paid.tier
    WHERE paid.seller_id = trial.seller_id AND paid.kind IN ('subscription', 'card') AND paid.status = 'active'
        AND paid.starts_at BETWEEN trial.starts_at AND least(now(), trial.expires_at + interval '30 days')
        AND t.level > coalesce((
            SELECT earlier.level
            FROM price_at(trial.seller_id, trial.starts_at - interval '1 microsecond') before
            JOIN tiers earlier ON earlier.key = before.tier), 0)
) AS converted
FROM tier_periods trial
WHERE trial.kind = 'trial' AND trial.expires_at BETWEEN @since::timestamptz AND now() AND NOT EXISTS (
    SELECT FROM tier_periods next
    WHERE next.seller_id = trial.seller_id AND next.kind = 'trial' AND next.starts_at = trial.expires_at);

-- The sellers whose payment is outstanding, the longest first. A card stays so when its grace has run out, until
-- something follows. Nobody is asked for money who is direct, or who has since begun to pay in another way.
-- name: PastDue :many
SELECT s.slug, s.name, p.tier, p.status, p.expires_at, (p.kind = 'card')::boolean AS by_card, p.billing_interval,
       coalesce(grace.starts_at, p.starts_at)::timestamptz AS since,
       coalesce(last.price, p.price)::bigint AS price, coalesce(last.currency, p.currency)::text AS currency
FROM tier_periods p
JOIN sellers s ON s.id = p.seller_id
LEFT JOIN tier_periods grace
    ON grace.seller_id = p.seller_id AND grace.status = 'grace' AND grace.expires_at = p.starts_at
LEFT JOIN LATERAL price_at(p.seller_id, p.starts_at - interval '1 microsecond') last
    ON p.kind <> 'card' AND last.tier = p.tier AND last.billing_interval = p.billing_interval
WHERE p.status IN ('past_due', 'grace') AND p.starts_at <= now()
    AND (coalesce(p.expires_at > now(), true) OR p.status = 'grace' AND p.ended_by = '')
    AND NOT EXISTS (
        SELECT FROM tier_periods later
        WHERE later.seller_id = p.seller_id AND later.kind IN ('subscription', 'card')
            AND later.starts_at > p.starts_at AND later.starts_at <= now())
    AND NOT EXISTS (SELECT FROM periods_at(p.seller_id, now()) mark WHERE mark.kind = 'direct')
ORDER BY since, s.slug;

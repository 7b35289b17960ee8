-- name: SellersByTier :many
SELECT p.tier::text AS tier, count(*) AS sellers,
       count(*) FILTER (WHERE p.status = 'trialing') AS trials,
       count(*) FILTER (WHERE p.kind = 'direct') AS direct
FROM sellers s
CROSS JOIN LATERAL tier_at(s.id, now()) p
GROUP BY p.tier;

-- The condition on id saves working out what every other seller has.
-- name: EndingTrials :many
SELECT * FROM entitlements e
WHERE e.trial AND e.expires_at < now() + interval '7 days' AND e.id = ANY (ARRAY(
    SELECT p.seller_id FROM tier_periods p WHERE p.status = 'trialing' AND coalesce(p.expires_at > now(), true)))
ORDER BY e.expires_at
LIMIT 20;

-- name: PromptResults :many
SELECT m.feature, count(*) AS prompted, count(*) FILTER (WHERE EXISTS (
    SELECT FROM tier_periods p
    JOIN tier_versions v ON v.tier = p.tier AND v.version = p.version
    WHERE p.seller_id = m.seller_id AND p.kind IN ('subscription', 'card') AND p.status = 'active'
        AND m.feature = ANY (v.features) AND p.starts_at BETWEEN m.at AND m.at + interval '30 days'
)) AS upgraded
FROM feature_marks m
WHERE m.kind = 'prompted'
GROUP BY m.feature
ORDER BY upgraded DESC, prompted DESC;

-- name: SetSuspended :execrows
UPDATE sellers
SET suspended_at = CASE WHEN @suspended::boolean THEN now() END
WHERE id = @id AND (suspended_at IS NOT NULL) <> @suspended;

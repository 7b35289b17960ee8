-- name: SellersByTier :many
SELECT tier, count(*) AS sellers,
       count(*) FILTER (WHERE trial) AS trials,
       count(*) FILTER (WHERE source = 'direct') AS direct
FROM entitlements
GROUP BY tier;

-- name: EndingTrials :many
SELECT * FROM entitlements WHERE trial AND expires_at < now() + interval '7 days' ORDER BY expires_at LIMIT 20;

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

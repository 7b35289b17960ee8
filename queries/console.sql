-- name: SellersByTier :many
SELECT tier, count(*) AS sellers, count(*) FILTER (WHERE trial) AS trials, count(*) FILTER (WHERE source = 'direct') AS direct
FROM standings GROUP BY tier;

-- At today's list prices, at each of the times. A seller who is direct counts
-- until they were marked so.
-- name: RecurringRevenue :many
SELECT (SELECT coalesce(sum(t.price), 0) FROM subscriptions p JOIN tiers t ON t.key = p.tier JOIN sellers s ON s.id = p.seller_id
        WHERE p.status = 'active' AND p.starts_at <= moments.at AND coalesce(p.expires_at > moments.at, true)
          AND NOT (s.direct AND coalesce(s.direct_at <= moments.at, true)))::bigint AS revenue
FROM unnest(@times::timestamptz[]) AS moments (at);

-- name: EndingTrials :many
SELECT * FROM standings WHERE trial AND expires_at < now() + interval '7 days' ORDER BY expires_at LIMIT 20;

-- name: PromptResults :many
SELECT m.feature, count(*) AS prompted, count(*) FILTER (WHERE EXISTS (
    SELECT FROM subscriptions p JOIN tier_features f ON f.tier = p.tier AND f.feature = m.feature
    WHERE p.seller_id = m.seller_id AND p.status = 'active' AND p.starts_at BETWEEN m.at AND m.at + interval '30 days')) AS upgraded
FROM feature_marks m WHERE m.kind = 'prompted' GROUP BY m.feature ORDER BY upgraded DESC, prompted DESC;

-- name: SetSuspended :execrows
UPDATE sellers SET suspended_at = CASE WHEN @suspended::boolean THEN now() END WHERE id = @id AND (suspended_at IS NOT NULL) <> @suspended;

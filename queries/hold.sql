-- name: ApplyHolds :exec
SELECT apply_holds();

-- Sellers whose holds are out of date: the count or the limit has changed, or a draft has a place that a held
-- active product could take. OFFSET 0 keeps each EXISTS one index look-up for a seller, instead of a scan of all
-- sellers' products.
-- name: SellersToHold :many
SELECT m.seller_id
FROM meters m
LEFT JOIN holds h ON h.seller_id = m.seller_id
WHERE m.quota = 'products'
    AND (m.used > m.maximum OR h.seller_id IS NOT NULL)
    AND (
        (h.used, h.maximum) IS DISTINCT FROM (m.used, m.maximum)
        OR EXISTS (
            SELECT FROM products p
            WHERE p.seller_id = h.seller_id AND p.status = 'draft' AND NOT p.held
            OFFSET 0
        ) AND EXISTS (
            SELECT FROM products p
            WHERE p.seller_id = h.seller_id AND p.status = 'active' AND p.held
            OFFSET 0
        )
    );

-- name: PreferProducts :exec
UPDATE products
SET preference = CASE WHEN @keep::boolean THEN (extract(epoch FROM now()) * 1000000)::bigint ELSE -1 END
WHERE id = ANY (@ids::uuid[]);

-- name: PaidThings :one
SELECT
    ARRAY(
        SELECT k.name
        FROM api_keys k
        WHERE k.seller_id = @seller_id AND api_key_works(k.revoked_at, k.expires_at)
        ORDER BY k.name
    )::text[] AS keys,
    ARRAY(
        SELECT p.title
        FROM promotion_states p
        WHERE p.seller_id = @seller_id AND p.state <> 'ended' AND p.ends_at > @at::timestamptz
        ORDER BY p.title
    )::text[] AS promotions,
    EXISTS (SELECT FROM brandings b WHERE b.seller_id = @seller_id) AS branded,
    EXISTS (
        SELECT FROM messages m
        WHERE m.seller_id = @seller_id AND m.sent_at > now() - interval '60 days'
    ) AS messaged,
    ARRAY(
        SELECT f.feature
        FROM feature_marks f
        WHERE f.seller_id = @seller_id AND f.kind = 'used' AND f.at > now() - interval '60 days'
    )::text[] AS used;

-- name: RecentPeaks :many
SELECT quota, max(used)::bigint AS used
FROM usage
WHERE seller_id = @seller_id
    AND (month = '-infinity' OR month >= usage_month(true) - interval '1 month')
GROUP BY quota;

-- name: MarkFeature :exec
INSERT INTO feature_marks (seller_id, kind, feature)
VALUES (current_seller(), @kind, @feature)
ON CONFLICT (seller_id, kind, feature) DO UPDATE
SET at = now()
WHERE feature_marks.at < now() - interval '1 hour';

-- name: UseTrial :exec
UPDATE sellers SET tried_at = now() WHERE id = @id;

-- The doctor runs these as the database's owner. Each Miscounted query finds the counters of one kind that differ
-- from a fresh count, and each Correct query repairs one.

-- api_calls is left out, because a call leaves no row to count.
-- name: MiscountedQuotas :many
WITH counted (seller_id, quota, month, used) AS (
    SELECT seller_id, 'products', '-infinity'::date, count(*)
    FROM products
    WHERE status <> 'archived'
    GROUP BY 1
    UNION ALL
    SELECT seller_id, 'members', '-infinity', count(*)
    FROM (SELECT seller_id FROM members UNION ALL SELECT seller_id FROM invitations) places
    GROUP BY 1
    UNION ALL
    SELECT seller_id,
        'import_rows',
        date_trunc('month', applied_at AT TIME ZONE 'UTC')::date,
        sum(rows_taken)
    FROM imports
    WHERE applied_at IS NOT NULL
    GROUP BY 1, 3
    UNION ALL
    SELECT seller_id, 'promotions', date_trunc('month', created_at AT TIME ZONE 'UTC')::date, count(*)
    FROM promotions
    GROUP BY 1, 3
), sides AS (
    SELECT seller_id, quota, month, used AS stored, 0 AS counted
    FROM usage
    WHERE quota <> 'api_calls'
    UNION ALL
    SELECT seller_id, quota, month, 0, used
    FROM counted
)
SELECT s.id, s.slug,
    sides.quota::text AS quota,
    sides.month::text AS month,
    sum(stored)::bigint AS stored,
    sum(counted)::bigint AS counted
FROM sides
JOIN sellers s ON s.id = sides.seller_id
GROUP BY s.id, sides.quota, sides.month
HAVING sum(stored) <> sum(counted)
ORDER BY 2, 3, 4;

-- name: MiscountedSales :many
WITH live AS (
    SELECT o.seller_id, o.id,
        o.kind = 'sale' AS sale,
        o.country, o.units, o.total, o.buyer, o.placed_at,
        rollup_day(o.placed_at, s.timezone) AS day
    FROM orders o
    JOIN sellers s ON s.id = o.seller_id
    WHERE o.status <> 'cancelled'
), facts (seller_id, dimension, key, day, sale, units, amount) AS (
    SELECT seller_id, 'shop', '', day, sale, units, total
    FROM live
    UNION ALL
    SELECT seller_id, 'country', country, day, sale, units, total
    FROM live
    UNION ALL
    SELECT live.seller_id, 'item', l.item, day, sale, l.quantity, l.quantity * l.unit_price
    FROM live
    JOIN order_lines l ON l.seller_id = live.seller_id AND l.order_id = live.id
), sides AS (
    SELECT seller_id, dimension, span, bucket, key, orders, units, gross, refunds
    FROM rollups
    UNION ALL
    SELECT seller_id, dimension, span,
        day / span,
        key,
        -(sale::integer),
        -units * sale::integer,
        -amount * sale::integer,
        -amount * (NOT sale)::integer
    FROM facts, unnest(rollup_spans(dimension)) AS span
), buyer_sides AS (
    SELECT seller_id, buyer, first_at, last_at
    FROM buyers
    WHERE first_at IS NOT NULL
    UNION ALL
    SELECT seller_id, buyer, min(placed_at), max(placed_at)
    FROM live
    WHERE sale AND buyer <> ''
    GROUP BY 1, 2
)
SELECT s.id, s.slug
FROM sellers s
WHERE s.id IN (
    SELECT seller_id
    FROM sides
    GROUP BY seller_id, dimension, span, bucket, key
    HAVING sum(orders) <> 0 OR sum(units) <> 0 OR sum(gross) <> 0 OR sum(refunds) <> 0
    UNION ALL
    SELECT seller_id
    FROM buyer_sides
    GROUP BY seller_id, buyer, first_at, last_at
    HAVING count(*) <> 2
)
ORDER BY s.slug;

-- name: MiscountedProducts :many
SELECT p.seller_id, p.id, s.slug, p.handle
FROM products p
JOIN sellers s ON s.id = p.seller_id
LEFT JOIN (
    SELECT seller_id, product_id,
        count(*) AS n,
        min(price) AS low,
        max(price) AS high,
        sum(stock) AS stock
    FROM variants
    GROUP BY 1, 2
) v ON v.seller_id = p.seller_id AND v.product_id = p.id
WHERE (p.variant_count, p.min_price, p.max_price, p.stock)
    IS DISTINCT FROM (coalesce(v.n, 0), v.low, v.high, v.stock)
ORDER BY 3, 4;

-- name: MiscountedOrders :many
SELECT s.slug, o.number
FROM orders o
JOIN sellers s ON s.id = o.seller_id
LEFT JOIN (
    SELECT seller_id, order_id, sum(quantity) AS units, sum(quantity * unit_price) AS total
    FROM order_lines
    GROUP BY 1, 2
) l ON l.seller_id = o.seller_id AND l.order_id = o.id
LEFT JOIN (
    SELECT seller_id, refund_of, sum(total) AS total
    FROM orders
    WHERE refund_of IS NOT NULL
    GROUP BY 1, 2
) r ON r.seller_id = o.seller_id AND r.refund_of = o.id
WHERE o.number > 0
    AND (o.units, o.total, o.refunded) IS DISTINCT FROM (l.units, l.total, coalesce(r.total, 0))
ORDER BY 1, 2;

-- Adds the difference, so that whatever has been charged since the count is kept.
-- name: CorrectQuota :exec
INSERT INTO usage AS u (seller_id, quota, month, used)
VALUES (@seller_id, @quota, (@month::text)::date, greatest(@difference::bigint, 0))
ON CONFLICT (seller_id, quota, month) DO UPDATE
SET used = u.used + @difference;

-- name: CorrectSales :exec
SELECT rebuild_rollups(@seller_id);

-- name: CorrectProduct :exec
UPDATE products p
SET (variant_count, min_price, max_price, stock) = (
    SELECT count(*), min(v.price), max(v.price), sum(v.stock)
    FROM variants v
    WHERE v.seller_id = p.seller_id AND v.product_id = p.id
)
WHERE p.seller_id = @seller_id AND p.id = @id;

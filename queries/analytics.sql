-- name: RollUpViews :exec
SELECT roll_up_views(@items::text[], @times::timestamptz[], @counts::bigint[]);

-- name: ShopRollups :many
SELECT bucket, orders, units, gross, refunds, views
FROM rollups
WHERE dimension = 'shop' AND span = 1 AND bucket BETWEEN @first_day AND @last_day;

-- OFFSET 0 keeps the subquery one index look-up for each bucket. A join may scan all of the shop's rollups.
-- name: CountryRollups :many
SELECT t.key,
    sum(t.orders)::bigint AS orders,
    sum(t.gross)::bigint AS gross,
    sum(t.refunds)::bigint AS refunds
FROM (SELECT unnest(@spans::integer[]) AS span, unnest(@buckets::integer[]) AS bucket) wanted,
    LATERAL (
        SELECT *
        FROM rollups
        WHERE dimension = 'country'
            AND rollups.span = wanted.span
            AND rollups.bucket = wanted.bucket
        OFFSET 0
    ) t
GROUP BY t.key
HAVING sum(t.orders) > 0 OR sum(t.refunds) > 0
ORDER BY sum(t.gross) DESC, t.key
LIMIT @page_size;

-- Three lists from one pass over the rollups: best sellers, items viewed but not sold, and days of stock left.
-- An item that is not a product, or is no longer one, takes its title from an order.
-- Each OFFSET 0 keeps its subquery one index look-up for each bucket or product. A join may scan the whole shop.
-- name: ItemRollups :many
WITH sums AS MATERIALIZED (
    SELECT t.key, sum(t.units) AS units, sum(t.gross) AS gross, sum(t.views) AS views
    FROM (SELECT unnest(@spans::integer[]) AS span, unnest(@buckets::integer[]) AS bucket) wanted,
        LATERAL (
            SELECT *
            FROM rollups
            WHERE dimension = 'item'
                AND rollups.span = wanted.span
                AND rollups.bucket = wanted.bucket
            OFFSET 0
        ) t
    GROUP BY t.key
), items AS NOT MATERIALIZED (
    SELECT sums.*, CASE WHEN strpos(sums.key, ' ') = 0 THEN sums.key::uuid END AS id
    FROM sums
), listed AS (
    (
        SELECT 'top' AS list, -gross AS place, items.*
        FROM items
        WHERE units > 0
        ORDER BY 2, key
        LIMIT @page_size
    )
    UNION ALL
    (
        SELECT 'unsold', -views, items.*
        FROM items
        WHERE units = 0 AND views > 0
        ORDER BY 2, key
        LIMIT @page_size
    )
    UNION ALL
    (
        SELECT 'stock', sqlc.arg(days)::integer * greatest(stock, 0) / units, items.*
        FROM items,
            LATERAL (
                SELECT stock
                FROM products
                WHERE products.id = items.id AND status <> 'archived' AND stock IS NOT NULL
                OFFSET 0
            ) p
        WHERE units > 0
        ORDER BY 2, key
        LIMIT @page_size
    )
)
SELECT
    listed.list::text AS list,
    listed.key::text AS key,
    listed.units::bigint AS units,
    listed.gross::bigint AS gross,
    listed.views::bigint AS views,
    (p.id IS NOT NULL)::boolean AS stored,
    coalesce(p.title, line.title, '')::text AS title,
    coalesce(CASE WHEN p.variant_count > 1 THEN '' ELSE line.sku END, '')::text AS sku,
    coalesce(p.stock, 0)::bigint AS stock
FROM listed
LEFT JOIN LATERAL (SELECT * FROM products WHERE products.id = listed.id OFFSET 0) p ON true
LEFT JOIN LATERAL (SELECT title, sku FROM order_lines WHERE item = listed.key AND item <> '' LIMIT 1) line ON true
ORDER BY listed.place, listed.key;

-- The orders are read only for a buyer who has ordered both before and after the range. OFFSET 0 keeps that one
-- index look-up for each such buyer, instead of a hash of all the orders in the range.
-- name: CountBuyers :one
SELECT
    count(*) FILTER (WHERE first_at >= @since::timestamptz) AS new_buyers,
    count(*) FILTER (
        WHERE first_at < @since
        AND (
            last_at < @until::timestamptz
            OR EXISTS (
                SELECT FROM orders o
                WHERE o.buyer = b.buyer
                    AND o.kind = 'sale'
                    AND o.status <> 'cancelled'
                    AND o.placed_at >= @since
                    AND o.placed_at < @until
                OFFSET 0
            )
        )
    ) AS returning_buyers
FROM buyers b
WHERE first_at < @until AND last_at >= @since;

-- name: LockOrders :exec
SELECT lock_orders(current_seller());

-- name: LastOrderNumber :one
SELECT coalesce(max(number), 1000)::bigint
FROM orders
WHERE number > 0;

-- One statement, so that the trigger that rolls up the orders finds their lines.
-- name: AddOrders :exec
WITH lines AS (
    INSERT INTO order_lines (
        seller_id, order_id, position, item, product_id, variant_id, promotion_id, sku, title, variant,
        quantity, unit_price, took_stock
    )
    SELECT
        (SELECT current_seller()),
        unnest(@line_orders::uuid[]),
        unnest(@positions::integer[]),
        unnest(@items::text[]),
        nullif(unnest(@products::uuid[]), @none::uuid),
        nullif(unnest(@variant_ids::uuid[]), @none),
        nullif(unnest(@promotions::uuid[]), @none),
        unnest(@skus::text[]),
        unnest(@titles::text[]),
        unnest(@variants::text[]),
        unnest(@quantities::integer[]),
        unnest(@unit_prices::bigint[]),
        unnest(@took_stock::boolean[])
)
INSERT INTO orders (
    seller_id, id, number, kind, status, external_id, token, buyer, name, email, address, country, note,
    total, units, search, placed_at
)
SELECT
    (SELECT current_seller()),
    unnest(@ids::uuid[]),
    unnest(@numbers::bigint[]),
    unnest(@kinds::text[]),
    unnest(@statuses::text[]),
    unnest(@external_ids::text[]),
    unnest(@tokens::text[]),
    unnest(@buyers::text[]),
    unnest(@names::text[]),
    unnest(@emails::text[]),
    unnest(@addresses::text[]),
    unnest(@countries::text[]),
    unnest(@notes::text[]),
    unnest(@totals::bigint[]),
    unnest(@units::bigint[]),
    unnest(@searches::text[]),
    unnest(@placed::timestamptz[]);

-- name: AddRefund :exec
INSERT INTO orders (seller_id, id, number, kind, refund_of, status, country, total, units, placed_at)
SELECT s.seller_id, @id, 0, 'refund', s.id, 'refunded', s.country, @amount, 0, now()
FROM orders s
WHERE s.id = @sale;

-- name: CancelRefunds :exec
UPDATE orders
SET status = 'cancelled'
WHERE refund_of = @sale::uuid;

-- OFFSET 0 keeps the subquery one index look-up for each id. A join may scan all of the shop's orders.
-- name: KnownExternalIDs :many
SELECT o.external_id
FROM unnest(@wanted::text[]) AS wanted (value),
    LATERAL (
        SELECT external_id
        FROM orders
        WHERE external_id = wanted.value AND external_id <> ''
        OFFSET 0
    ) o;

-- name: OrderByToken :one
SELECT * FROM orders WHERE token = @token AND token <> '';

-- name: OrderByID :one
SELECT * FROM orders WHERE id = @id AND number > 0;

-- name: LockOrder :one
SELECT *
FROM orders
WHERE id = @id AND number > 0
FOR NO KEY UPDATE;

-- name: UpdateOrder :exec
UPDATE orders
SET status = @status,
    refunded = @refunded,
    carrier = @carrier,
    tracking = @tracking,
    updated_at = now(),
    version = version + 1
WHERE id = @id;

-- OFFSET 0 keeps the subquery one index look-up for each id, so the rows come in the order of the page.
-- name: OrderPage :many
SELECT o.*
FROM unnest(
    order_page(
        @patterns::text[], @statuses::text[],
        sqlc.narg(updated_since)::timestamptz,
        sqlc.narg(before_time)::timestamptz,
        @before_id::uuid, @page_size::integer
    )
) AS page (id),
    LATERAL (SELECT * FROM orders WHERE orders.id = page.id OFFSET 0) o;

-- name: LinesOf :many
SELECT l.*
FROM unnest(@ids::uuid[]) AS wanted (id),
    LATERAL (SELECT * FROM order_lines WHERE order_id = wanted.id ORDER BY position) l;

-- name: AddOrderEvent :exec
INSERT INTO order_events (seller_id, order_id, actor, what)
VALUES (current_seller(), @order_id, @actor, @what);

-- name: OrderEvents :many
SELECT at, actor, what
FROM order_events
WHERE order_id = @order_id
ORDER BY at DESC;

-- name: CountOpenOrders :one
SELECT count(*)
FROM orders
WHERE number > 0 AND status IN ('new', 'paid');

-- Every tier sees these figures, so they come from the orders: the rollups are readable only with analytics.
-- name: RecentSales :many
SELECT
    (placed_at AT TIME ZONE @zone::text)::date AS day,
    count(*) FILTER (WHERE kind = 'sale') AS orders,
    coalesce(sum(total) FILTER (WHERE kind = 'sale'), 0)::bigint AS gross,
    coalesce(sum(total) FILTER (WHERE kind = 'refund'), 0)::bigint AS refunds
FROM orders
WHERE version > 0 AND placed_at >= @since AND status <> 'cancelled'
GROUP BY 1;

-- name: SoldVariants :many
SELECT l.variant_id
FROM unnest(@products::uuid[]) AS wanted (id),
    LATERAL (
        SELECT DISTINCT variant_id
        FROM order_lines
        WHERE item = wanted.id::text AND item <> '' AND variant_id IS NOT NULL
    ) l;

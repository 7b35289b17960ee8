-- name: CreatePromotion :exec
INSERT INTO promotions (seller_id, id, product_id, title, starts_at, ends_at)
VALUES (current_seller(), $1, $2, $3, $4, $5);

-- name: Promotions :many
SELECT sqlc.embed(promotion_states), followed.orders, followed.sales
FROM promotion_states,
    LATERAL (
        SELECT
            count(DISTINCT l.order_id) AS orders,
            coalesce(sum(l.quantity * l.unit_price), 0)::bigint AS sales
        FROM order_lines l
        JOIN orders o ON o.id = l.order_id AND o.status <> 'cancelled'
        WHERE l.promotion_id = promotion_states.id AND l.product_id = promotion_states.product_id
    ) followed
WHERE promotion_states.id BETWEEN @lowest_id AND @highest_id
    AND promotion_states.updated_at >= @updated_since
ORDER BY promotion_states.id DESC
LIMIT @page_size;

-- name: EndPromotion :exec
UPDATE promotions
SET ends_at = greatest(starts_at, now()),
    updated_at = now()
WHERE id = @id AND ends_at > now();

-- name: AllPromotions :many
SELECT *
FROM promotion_states
WHERE id <= @highest_id
ORDER BY id DESC
LIMIT @page_size;

-- name: StopPromotion :one
UPDATE promotions
SET ends_at = greatest(starts_at, now()),
    stop_reason = @reason,
    updated_at = now()
WHERE seller_id = @seller_id AND id = @id AND ends_at > greatest(starts_at, now())
RETURNING title;

-- A click counts only on the promotion's own product, and not long after its end.
-- name: CountPromotion :exec
UPDATE promotions
SET impressions = impressions + @impressions,
    clicks = clicks + @clicks
WHERE seller_id = @seller_id
    AND id = @id
    AND product_id = @product_id
    AND starts_at <= now()
    AND ends_at > now() - interval '1 hour';

-- name: TransactionTime :one
SELECT now()::timestamptz;

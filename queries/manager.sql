-- name: Manager :one
SELECT u.id, u.email, u.name, u.phone, u.booking_link
FROM managers m
JOIN users u ON u.id = m.user_id
WHERE m.seller_id = @seller_id;

-- name: AssignManager :execrows
INSERT INTO managers (seller_id, user_id)
SELECT @seller_id, u.id
FROM users u
WHERE u.id = @user_id AND u.is_admin
ON CONFLICT (seller_id) DO UPDATE
SET user_id = excluded.user_id;

-- name: UnassignManager :exec
DELETE FROM managers WHERE seller_id = @seller_id;

-- name: AddMessage :execrows
INSERT INTO messages (seller_id, id, from_seller, author, body)
VALUES ($1, $2, $3, $4, $5)
ON CONFLICT DO NOTHING;

-- name: Messages :many
SELECT *
FROM messages
WHERE seller_id = @seller_id AND sent_at < @before
ORDER BY sent_at DESC
LIMIT @page_size;

-- name: MarkRead :exec
UPDATE messages
SET unread = false
WHERE seller_id = @seller_id
    AND from_seller = @from_seller
    AND unread
    AND id = ANY (@ids::uuid[]);

-- name: CountUnread :one
SELECT count(*) FROM messages WHERE from_seller AND unread;

-- name: Threads :many
SELECT s.slug, s.name, last.body, last.sent_at, t.unread, coalesce(u.email, '')::text AS manager
FROM (
    SELECT seller_id, count(*) FILTER (WHERE unread AND from_seller) AS unread
    FROM messages
    GROUP BY seller_id
) t
JOIN sellers s ON s.id = t.seller_id
JOIN LATERAL (
    SELECT body, sent_at
    FROM messages
    WHERE seller_id = s.id
    ORDER BY sent_at DESC
    LIMIT 1
) last ON true
LEFT JOIN managers m ON m.seller_id = s.id
LEFT JOIN users u ON u.id = m.user_id
ORDER BY t.unread > 0 DESC, last.sent_at DESC
LIMIT 200;

-- name: SellersWithoutManager :many
SELECT *
FROM entitlements
WHERE 'account_manager' = ANY (features) AND id NOT IN (SELECT seller_id FROM managers)
ORDER BY slug
LIMIT 200;

-- Returns no row when the slug is taken.
-- name: CreateSeller :one
INSERT INTO sellers (slug, name, contact_email, currency, timezone, search)
VALUES (@slug, @name, @contact_email, @currency, @timezone, @search::text)
ON CONFLICT (slug) DO NOTHING
RETURNING id;

-- name: SlugLeadsToAShop :one
SELECT (seller_with_slug(@slug::text) IS NOT NULL)::boolean;

-- name: Seller :one
SELECT * FROM sellers WHERE id = @id;

-- name: LockSettings :one
SELECT * FROM sellers WHERE id = @id FOR NO KEY UPDATE;

-- Waits for every transaction that is adding products, and blocks new ones.
-- name: LockSellerExclusively :exec
SELECT FROM sellers WHERE id = @id FOR UPDATE;

-- name: UpdateSettings :exec
UPDATE sellers
SET slug = @slug,
    name = @name,
    search = @search::text,
    contact_email = @contact_email,
    currency = @currency,
    timezone = @timezone,
    how_to_pay = @how_to_pay
WHERE id = @id;

-- name: Members :many
SELECT u.id, u.email, m.role, m.created_at
FROM members m
JOIN users u ON u.id = m.user_id
WHERE m.seller_id = @seller_id
ORDER BY m.created_at, u.email;

-- The page of ids is picked first, so that only its rows are computed in full.
-- The platform's policies have no condition, so a search can use its indexes.
-- name: ListSellers :many
WITH page AS (
    (
        SELECT a.id, a.slug
        FROM sellers a
        WHERE @pattern::text = ''
            AND a.slug > @after_slug::text
            AND (@tier::text = '' OR @tier = (SELECT t.tier FROM entitlements t WHERE t.id = a.id))
        ORDER BY a.slug
        LIMIT @page_size::integer
    )
    UNION ALL
    (
        SELECT b.id, b.slug
        FROM sellers b
        WHERE @pattern <> ''
            AND b.slug > @after_slug
            AND b.id = ANY (
                ARRAY(
                    SELECT n.id
                    FROM sellers n
                    WHERE coalesce(n.search, lower(n.name COLLATE "C")) LIKE @pattern
                        OR n.slug LIKE nullif(@slug_pattern::text, '')
                    UNION ALL
                    SELECT unnest(ARRAY(SELECT m.seller_id FROM members m WHERE m.user_id = u.id))
                    FROM users u
                    WHERE coalesce(u.search, lower(u.email COLLATE "C")) LIKE @pattern
                )
            )
            AND (@tier = '' OR @tier = (SELECT t.tier FROM entitlements t WHERE t.id = b.id))
        ORDER BY b.slug
        LIMIT @page_size
    )
)
SELECT
    sqlc.embed(entitlements),
    s.created_at,
    coalesce(
        (
            SELECT u.email
            FROM members m
            JOIN users u ON u.id = m.user_id
            WHERE m.seller_id = s.id AND m.role = 'owner'
            ORDER BY m.created_at
            LIMIT 1
        ),
        ''
    )::text AS owner,
    coalesce((SELECT used FROM usage WHERE seller_id = s.id AND quota = 'products'), 0)::bigint AS products,
    EXISTS (SELECT FROM upgrade_requests r WHERE r.seller_id = s.id AND r.status = 'pending') AS requested
FROM page
JOIN sellers s ON s.id = page.id
JOIN entitlements ON entitlements.id = page.id
ORDER BY page.slug;

-- name: OwnerEmails :many
SELECT u.email
FROM members m
JOIN users u ON u.id = m.user_id
WHERE m.seller_id = @seller_id AND m.role = 'owner';

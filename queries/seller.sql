-- Returns no row when the slug is taken.
-- name: CreateSeller :one
INSERT INTO sellers (slug, name, contact_email, currency, timezone)
VALUES (@slug, @name, @contact_email, @currency, @timezone)
ON CONFLICT (slug) DO NOTHING RETURNING id;

-- name: Seller :one
SELECT * FROM sellers WHERE id = @id;

-- name: LockSettings :one
SELECT * FROM sellers WHERE id = @id FOR NO KEY UPDATE;

-- Waits for every transaction that is adding products, and holds off new ones.
-- name: HoldSeller :exec
SELECT FROM sellers WHERE id = @id FOR UPDATE;

-- name: UpdateSettings :exec
UPDATE sellers SET slug = @slug, name = @name, contact_email = @contact_email, currency = @currency, timezone = @timezone,
    how_to_pay = @how_to_pay
WHERE id = @id;

-- name: Members :many
SELECT u.id, u.email, m.role, m.created_at FROM members m JOIN users u ON u.id = m.user_id
WHERE m.seller_id = @seller_id ORDER BY m.created_at, u.email;

-- name: ListSellers :many
SELECT sqlc.embed(standings), s.created_at,
       coalesce((SELECT u.email FROM members m JOIN users u ON u.id = m.user_id
                 WHERE m.seller_id = s.id AND m.role = 'owner' ORDER BY m.created_at LIMIT 1), '')::text AS owner,
       coalesce((SELECT used FROM usage WHERE seller_id = s.id AND quota = 'products'), 0)::bigint AS products,
       EXISTS (SELECT FROM upgrade_requests r WHERE r.seller_id = s.id AND r.status = 'pending') AS requested
FROM sellers s JOIN standings ON standings.id = s.id
WHERE s.slug > @after_slug
  AND (@tier::text = '' OR standings.tier = @tier)
  AND (@pattern::text = '' OR s.name ILIKE @pattern OR s.slug LIKE @slug_pattern::text OR s.id IN (
      SELECT m.seller_id FROM members m JOIN users u ON u.id = m.user_id WHERE u.email ILIKE @pattern))
ORDER BY s.slug LIMIT @page_size;

-- name: OwnerEmails :many
SELECT u.email FROM members m JOIN users u ON u.id = m.user_id WHERE m.seller_id = @seller_id AND m.role = 'owner';

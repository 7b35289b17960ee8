-- These queries run as a visitor. Row-level security shows a visitor only the listed shops and products.

-- name: ShopBySlug :one
SELECT id, slug, name, currency FROM sellers WHERE id = (SELECT seller_with_slug(@slug::text));

-- OFFSET 0 keeps the EXISTS one index look-up for each shop, instead of a scan of all shops' products.
-- name: Shops :many
SELECT s.slug, s.name, coalesce(b.tagline, '')::text AS tagline, coalesce(b.logo, '')::text AS logo
FROM sellers s
LEFT JOIN brandings b ON b.seller_id = s.id
WHERE s.slug > @after_slug AND EXISTS (SELECT FROM products p WHERE p.seller_id = s.id OFFSET 0)
ORDER BY s.slug
LIMIT @page_size;

-- name: ListedPage :one
SELECT listed_page(
    sqlc.narg(seller_id)::uuid,
    @patterns::text[], @category::text, @before_id::uuid, @page_size::integer
)::uuid[];

-- name: DrawPromotions :one
SELECT draw_promotions(@patterns::text[], @category::text, @places::integer)::json;

-- OFFSET 0 keeps the subquery one index look-up for each id. A join may scan all listed products.
-- name: Cards :many
SELECT p.id, p.seller_id, p.handle, p.title,
    coalesce(p.images[1], '')::text AS image,
    p.min_price, p.max_price, p.available, s.slug,
    s.name AS shop,
    s.currency
FROM unnest(@ids::uuid[]) WITH ORDINALITY AS wanted (id, n),
    LATERAL (SELECT * FROM products WHERE products.id = wanted.id OFFSET 0) p
JOIN sellers s ON s.id = p.seller_id
ORDER BY wanted.n;

-- name: MarketCategories :many
WITH RECURSIVE found (category) AS (
    SELECT min(p.category)
    FROM products p
    WHERE p.category <> ''
    UNION ALL
    SELECT (
        SELECT min(p.category)
        FROM products p
        WHERE p.category <> '' AND p.category > found.category
    )
    FROM found
    WHERE found.category IS NOT NULL
)
SELECT found.category::text
FROM found
WHERE found.category IS NOT NULL
LIMIT 100;

-- name: ShopCategories :many
WITH RECURSIVE found (category) AS (
    SELECT min(p.category)
    FROM products p
    WHERE p.seller_id = @seller_id AND p.category <> ''
    UNION ALL
    SELECT (
        SELECT min(p.category)
        FROM products p
        WHERE p.seller_id = @seller_id AND p.category <> '' AND p.category > found.category
    )
    FROM found
    WHERE found.category IS NOT NULL
)
SELECT found.category::text
FROM found
WHERE found.category IS NOT NULL
LIMIT 100;

-- name: ListedByHandle :one
SELECT id
FROM products
WHERE seller_id = @seller_id AND handle = @handle AND handle <> '';

-- name: SitemapPage :many
SELECT p.id, s.slug, p.handle, p.updated_at
FROM products p
JOIN sellers s ON s.id = p.seller_id
WHERE p.id >= @first_id
ORDER BY p.id
LIMIT @page_size;

-- name: SitemapStarts :many
SELECT numbered.id
FROM (SELECT p.id, row_number() OVER (ORDER BY p.id) AS n FROM products p) numbered
WHERE (numbered.n - 1) % @page_size::integer = 0
ORDER BY numbered.id;

-- Row-level security limits these queries to the current seller.
--
-- Every OFFSET 0 in this file stops the planner from merging a LATERAL subquery into a join, so that it makes one
-- index look-up for each key. A join may scan the whole shop for every batch, because the statistics know nothing
-- of a large import until it has committed.
--
-- Conditions that are always true, such as version > 0 and handle <> '', let the planner use a partial index.

-- name: ProductsByID :many
SELECT p.seller_id, p.id, p.handle, p.title, p.description, p.status, p.brand, p.category, p.tags, p.images,
    p.options, p.source_id, p.version, p.updated_at, p.held
FROM unnest(@ids::uuid[]) AS wanted (id),
    LATERAL (SELECT * FROM products WHERE products.id = wanted.id OFFSET 0) p;

-- name: LockProducts :exec
SELECT
FROM unnest(@ids::uuid[]) AS wanted (id),
    LATERAL (SELECT FROM products WHERE products.id = wanted.id FOR UPDATE) p;

-- name: VariantsOf :many
SELECT v.product_id, v.id, v.sku, v.barcode, v.options, v.price, v.compare_at_price, v.stock, v.weight_grams,
    v.source_id
FROM (SELECT unnest(@sellers::uuid[]) AS seller_id, unnest(@ids::uuid[]) AS id) wanted,
    LATERAL (
        SELECT *
        FROM variants
        WHERE variants.seller_id = wanted.seller_id AND variants.product_id = wanted.id
        ORDER BY position
    ) v;

-- Each parameter has one element for each product. A list is sent as text with a line break between its items.
-- Null is sent as -1 or, where -1 is a valid value, as the lowest number of the type.
-- name: SaveProducts :exec
INSERT INTO products AS p (
    seller_id, id, handle, title, description, status, brand, category, tags, images, options, source_id,
    title_key, search, variant_count, min_price, max_price, stock, available, has_upload
)
SELECT
    (SELECT current_seller()),
    unnest(@ids::uuid[]),
    unnest(@handles::text[]),
    unnest(@titles::text[]),
    unnest(@descriptions::text[]),
    unnest(@statuses::text[]),
    unnest(@brands::text[]),
    unnest(@categories::text[]),
    string_to_array(unnest(@tags::text[]), E'\n'),
    string_to_array(unnest(@images::text[]), E'\n'),
    string_to_array(unnest(@options::text[]), E'\n'),
    unnest(@sources::text[]),
    unnest(@title_keys::text[]),
    unnest(@searches::text[]),
    unnest(@variant_counts::integer[]),
    nullif(unnest(@min_prices::bigint[]), -1),
    nullif(unnest(@max_prices::bigint[]), -1),
    nullif(unnest(@stocks::bigint[]), -9223372036854775808),
    unnest(@available::boolean[]),
    unnest(@has_upload::boolean[])
ON CONFLICT (seller_id, id) DO UPDATE
SET handle = excluded.handle,
    title = excluded.title,
    description = excluded.description,
    status = excluded.status,
    brand = excluded.brand,
    category = excluded.category,
    tags = excluded.tags,
    images = excluded.images,
    options = excluded.options,
    source_id = excluded.source_id,
    title_key = excluded.title_key,
    search = excluded.search,
    variant_count = excluded.variant_count,
    min_price = excluded.min_price,
    max_price = excluded.max_price,
    stock = excluded.stock,
    available = excluded.available,
    has_upload = excluded.has_upload,
    version = p.version + 1,
    updated_at = now();

-- name: SaveVariants :exec
INSERT INTO variants (
    seller_id, product_id, id, position, sku, barcode, options, price, compare_at_price, stock, weight_grams,
    source_id
)
SELECT
    (SELECT current_seller()),
    unnest(@products::uuid[]),
    unnest(@ids::uuid[]),
    unnest(@positions::integer[]),
    unnest(@skus::text[]),
    unnest(@barcodes::text[]),
    string_to_array(unnest(@options::text[]), E'\n'),
    nullif(unnest(@prices::bigint[]), -1),
    nullif(unnest(@compare_at_prices::bigint[]), -1),
    nullif(unnest(@stocks::integer[]), -2147483648),
    nullif(unnest(@weights::integer[]), -1),
    unnest(@sources::text[])
ON CONFLICT (seller_id, product_id, id) DO UPDATE
SET position = excluded.position,
    sku = excluded.sku,
    barcode = excluded.barcode,
    options = excluded.options,
    price = excluded.price,
    compare_at_price = excluded.compare_at_price,
    stock = excluded.stock,
    weight_grams = excluded.weight_grams,
    source_id = excluded.source_id;

-- name: DeleteVariants :exec
DELETE FROM variants
WHERE ctid = ANY (
    ARRAY(
        SELECT (
            SELECT v.ctid
            FROM variants v
            WHERE v.product_id = gone.product_id AND v.id = gone.id
        )
        FROM (SELECT unnest(@products::uuid[]) AS product_id, unnest(@ids::uuid[]) AS id) gone
    )
);

-- name: DeleteProducts :exec
DELETE FROM products
WHERE ctid = ANY (
    ARRAY(
        SELECT (SELECT p.ctid FROM products p WHERE p.id = gone.id)
        FROM unnest(@ids::uuid[]) AS gone (id)
    )
);

-- name: ProductPage :many
SELECT p.id, p.title, p.status, p.brand, p.category,
    coalesce(p.images[1], '')::text AS image,
    p.variant_count, p.min_price, p.max_price, p.stock, p.title_key, p.updated_at, p.held
FROM unnest(
    product_page(
        @patterns::text[], @status::text, @category::text, @stock_from::bigint,
        sqlc.narg(stock_to)::bigint,
        @sort_by::text, @descending::boolean, @after_key::text,
        sqlc.narg(after_id)::uuid,
        @page_size::integer,
        sqlc.narg(updated_since)::timestamptz
    )
) AS page (id),
    LATERAL (SELECT * FROM products WHERE products.id = page.id OFFSET 0) p;

-- name: NewestProducts :many
SELECT p.id, p.title, p.status, p.brand, p.category,
    coalesce(p.images[1], '')::text AS image,
    p.variant_count, p.min_price, p.max_price, p.stock, p.held
FROM newest_products(@before_id::uuid, @page_size::integer) p;

-- Skips from one category to the next in the index, however many products each has.
-- name: Categories :many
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
LIMIT 200;

-- name: HasPrices :one
SELECT (EXISTS (SELECT FROM products) OR EXISTS (SELECT FROM orders))::boolean;

-- name: FindByHandle :many
SELECT wanted.value::text, p.id
FROM unnest(@wanted::text[]) AS wanted (value),
    LATERAL (SELECT id FROM products WHERE handle = wanted.value AND handle <> '' OFFSET 0) p;

-- name: FindByTitleKey :many
SELECT p.title, p.id
FROM unnest(@wanted::text[]) AS wanted (value),
    LATERAL (SELECT id, title FROM products WHERE title_key = wanted.value AND version > 0 OFFSET 0) p;

-- name: FindBySKU :many
SELECT wanted.value::text, p.id
FROM unnest(@wanted::text[]) AS wanted (value),
    LATERAL (
        SELECT product_id AS id
        FROM variants
        WHERE sku = wanted.value AND sku <> ''
        OFFSET 0
    ) p;

-- name: FindBySource :many
SELECT wanted.value::text, p.id
FROM unnest(@wanted::text[]) AS wanted (value),
    LATERAL (
        SELECT id
        FROM products
        WHERE products.source_id = wanted.value AND products.source_id <> ''
        UNION ALL
        SELECT product_id
        FROM variants
        WHERE variants.source_id = wanted.value AND variants.source_id <> ''
        OFFSET 0
    ) p;

-- Serialises the creation of products that would pick the same handle.
-- name: LockHandle :exec
SELECT pg_advisory_xact_lock(hashtextextended('handle ' || current_seller() || @handle::text, 0));

-- name: CountArchived :one
SELECT count(*) FROM products WHERE status = 'archived';

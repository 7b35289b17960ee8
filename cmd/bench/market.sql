-- Grows a database that has the shop "bench" into a marketplace of the size in
-- the table "size". Every account gets that shop's password.
SET LOCAL enable_seqscan = off;

INSERT INTO sellers (slug, name, contact_email)
SELECT slug, name, slug || '@example.com' FROM size, LATERAL (
    SELECT 'shop-' || n, initcap(adjectives[1 + n % 16] || ' ' || nouns[1 + n / 16 % 16]) || ' ' || n
    FROM generate_series(1, sellers - 3) n
    UNION ALL VALUES ('busy', 'Busy'), ('importer', 'Importer')
) shops (slug, name);

INSERT INTO users (email, password_hash, is_admin)
SELECT email, (SELECT password_hash FROM users), email = 'admin@example.com'
FROM (SELECT contact_email FROM sellers WHERE slug <> 'bench' UNION ALL VALUES ('admin@example.com')) people (email);

INSERT INTO members (seller_id, user_id, role)
SELECT s.id, u.id, 'owner' FROM sellers s JOIN users u ON u.email = s.contact_email WHERE slug <> 'bench';

-- One shop in ten is on Scale, and two are on Growth.
INSERT INTO tier_periods (
    seller_id, kind, starts_at, tier, version, status,
    subscription_id, billing_anchor, billing_interval, price, currency)
SELECT id, 'subscription', now() - interval '100 days', v.tier, v.version, 'active',
       id, now() - interval '100 days', 'month', v.monthly_price, v.currency
FROM sellers
JOIN tier_versions v ON v.tier = CASE WHEN slug ~ '(0|busy|importer)$' THEN 'scale' ELSE 'growth' END
WHERE slug ~ '([012]|busy|importer)$';

CREATE TEMPORARY TABLE goods AS
SELECT s.id AS seller_id, (lpad(to_hex(n), 12, '0') || left(md5(s.slug), 20))::uuid AS id, n,
       'SKU-' || lpad(n::text, 7, '0') AS sku,
       adjectives[1 + h % 16] || ' ' || materials[1 + h / 16 % 16] || ' '
           || nouns[1 + h / 256 % 16] || ' ' || n AS title,
       nouns[1 + h / 256 % 16] AS category, adjectives[1 + h / 4096 % 16] || ' Works' AS brand,
       100 + h % 19900 AS price, h % 499 AS stock
FROM size, sellers s,
LATERAL generate_series(1, CASE slug WHEN 'bench' THEN products WHEN 'busy' THEN sold
                                     WHEN 'importer' THEN 0 WHEN 'shop-1' THEN 60 ELSE 10 END) n,
LATERAL (SELECT hashtext(s.slug || n) & 2147483647) drawn (h);

INSERT INTO products (seller_id, id, handle, title, description, brand, category, images, title_key, search,
                      variant_count, min_price, max_price, stock, available)
SELECT seller_id, id, replace(lower(title), ' ', '-'), title,
       '<p>Made to be used every day for many years. Wipe it clean, and dry it well.</p>', brand, category,
       ARRAY['https://pictures.example/' || n || '.jpg'], lower(title),
       lower(concat_ws(' ', title, brand, category, sku)),
       1, price, price, stock, stock > 0
FROM goods;

INSERT INTO variants (seller_id, product_id, id, position, sku, price, stock)
SELECT seller_id, id, id, 0, sku, price, stock FROM goods;

-- The least that gets the rows of the table "file" into products and variants,
-- with the same derived columns that Stratos fills.
ANALYZE file;
SET LOCAL work_mem = '256MB';

CREATE TEMPORARY TABLE grouped AS
SELECT lpad(to_hex(row_number() OVER ()), 32, '0')::uuid AS id, handle, count(*) AS variants,
       min(price) * 100 AS min_price, max(price) * 100 AS max_price, sum(stock) AS stock,
       string_agg(sku || ' ' || barcode, ' ') AS codes
FROM file GROUP BY handle;

INSERT INTO products (seller_id, id, handle, title, description, status, brand, category, tags, images, options,
                      title_key, search, variant_count, min_price, max_price, stock)
SELECT (SELECT id FROM sellers), g.id, handle, title, description, status, brand, category, string_to_array(tags, ', '),
       ARRAY[images], ARRAY[option_name], lower(title), lower(concat_ws(' ', title, brand, category, tags, codes)),
       variants, min_price, max_price, g.stock
FROM file JOIN grouped g USING (handle) WHERE title IS NOT NULL;

INSERT INTO variants (seller_id, product_id, id, position, sku, barcode, options,
                      price, compare_at_price, stock, weight_grams)
SELECT (SELECT id FROM sellers), g.id, lpad(to_hex(row_number() OVER ()), 32, '0')::uuid, 0, sku, barcode,
       ARRAY[option_value], price * 100, compare_at * 100, file.stock, weight
FROM file JOIN grouped g USING (handle);

-- +goose Up
CREATE TABLE products (
    seller_id     uuid NOT NULL REFERENCES sellers,
    id            uuid NOT NULL,
    handle        text COLLATE "C" NOT NULL CHECK (handle <> ''),
    title         text NOT NULL CHECK (title <> ''),
    description   text NOT NULL DEFAULT '',
    status        text NOT NULL DEFAULT 'active' CHECK (status IN ('active', 'draft', 'archived')),
    brand         text NOT NULL DEFAULT '',
    category      text COLLATE "C" NOT NULL DEFAULT '',
    tags          text[] NOT NULL DEFAULT '{}',
    images        text[] NOT NULL DEFAULT '{}',
    options       text[] NOT NULL DEFAULT '{}',
    source_id     text COLLATE "C" NOT NULL DEFAULT '',
    -- Past the quota, products are held off the storefront. The higher the
    -- preference, the later the seller chose to keep it; below 0, to let it go.
    held          boolean NOT NULL DEFAULT false,
    preference    bigint NOT NULL DEFAULT 0,
    version       integer NOT NULL DEFAULT 1,
    created_at    timestamptz NOT NULL DEFAULT now(),
    updated_at    timestamptz NOT NULL DEFAULT now(),
    -- Derived from the above and the variants by the catalog package, so that
    -- a page of the list reads this table alone, in an index's order.
    title_key     text COLLATE "C" NOT NULL DEFAULT '',
    search        text COLLATE "C" NOT NULL DEFAULT '',
    variant_count integer NOT NULL DEFAULT 0,
    min_price     bigint,
    max_price     bigint,
    stock         bigint, -- null when no variant is tracked
    available     boolean NOT NULL DEFAULT true, -- some variant can be bought
    has_upload    boolean NOT NULL DEFAULT false,
    PRIMARY KEY (seller_id, id)
);
-- Every index here is partial, if only by a condition that always holds, so
-- that a look-up by id can use none but the primary key. While a shop is small
-- they all cost the same, and a foreign key check that has settled on another
-- reads the whole shop for each row of a large import.
CREATE UNIQUE INDEX products_handle_key ON products (seller_id, handle) WHERE handle <> '';
CREATE INDEX products_by_title ON products (seller_id, title_key, id) WHERE version > 0;
CREATE INDEX products_by_price ON products (seller_id, coalesce(min_price, -1), id) WHERE version > 0;
CREATE INDEX products_by_stock ON products (seller_id, coalesce(stock, 9223372036854775807), id) WHERE version > 0;
CREATE INDEX products_by_update ON products (seller_id, updated_at, id) WHERE version > 0;
CREATE INDEX products_by_status ON products (seller_id, status, id) WHERE status <> 'active';
CREATE INDEX products_held ON products (seller_id, id) WHERE held;
CREATE INDEX products_by_category ON products (seller_id, category) WHERE category <> '';
CREATE INDEX products_by_source ON products (seller_id, source_id) WHERE source_id <> '';
CREATE INDEX products_search ON products USING gin (seller_id, search gin_trgm_ops) WHERE search <> '';
ALTER TABLE products ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, DELETE, UPDATE (handle, title, description, status, brand, category, tags, images, options, source_id, preference,
    version, updated_at, title_key, search, variant_count, min_price, max_price, stock, available, has_upload) ON products TO stratos_seller;
CREATE POLICY seller ON products TO stratos_seller USING (seller_id = (SELECT current_seller()));

CREATE TABLE variants (
    seller_id        uuid NOT NULL,
    product_id       uuid NOT NULL,
    id               uuid NOT NULL,
    position         integer NOT NULL,
    sku              text COLLATE "C" NOT NULL DEFAULT '',
    barcode          text NOT NULL DEFAULT '',
    options          text[] NOT NULL DEFAULT '{}',
    price            bigint CHECK (price >= 0), -- in the minor unit of the shop's currency
    compare_at_price bigint CHECK (compare_at_price >= 0),
    stock            integer,
    weight_grams     integer CHECK (weight_grams >= 0),
    source_id        text COLLATE "C" NOT NULL DEFAULT '',
    PRIMARY KEY (seller_id, product_id, id),
    FOREIGN KEY (seller_id, product_id) REFERENCES products ON DELETE CASCADE
);
CREATE INDEX variants_by_sku ON variants (seller_id, sku) WHERE sku <> '';
CREATE INDEX variants_by_source ON variants (seller_id, source_id) WHERE source_id <> '';
ALTER TABLE variants ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON variants TO stratos_seller;
CREATE POLICY seller ON variants TO stratos_seller USING (seller_id = (SELECT current_seller()));

-- +goose StatementBegin
CREATE FUNCTION charge_products() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        PERFORM charge_quota(seller_id, 'products', count(*)) FROM new_rows WHERE status <> 'archived' GROUP BY seller_id;
    ELSIF TG_OP = 'DELETE' THEN
        PERFORM charge_quota(seller_id, 'products', -count(*)) FROM old_rows WHERE status <> 'archived' GROUP BY seller_id;
    ELSE
        PERFORM charge_quota(seller_id, 'products', sum(change)) FROM (
            SELECT seller_id, 1 AS change FROM new_rows WHERE status <> 'archived'
            UNION ALL
            SELECT seller_id, -1 FROM old_rows WHERE status <> 'archived'
        ) changes GROUP BY seller_id;
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION charge_products FROM PUBLIC;
CREATE TRIGGER charge_insert AFTER INSERT ON products REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION charge_products();
CREATE TRIGGER charge_update AFTER UPDATE ON products REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows EXECUTE FUNCTION charge_products();
CREATE TRIGGER charge_delete AFTER DELETE ON products REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION charge_products();

-- The list as it opens, under the policy and with a plan that is kept. Sorting
-- is off, or a plan made for the average shop would sort all of a large one.
-- +goose StatementBegin
CREATE FUNCTION newest_products(before_id uuid, page_size integer) RETURNS SETOF products
LANGUAGE plpgsql STABLE SET enable_sort = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN QUERY SELECT * FROM products WHERE id < before_id ORDER BY id DESC LIMIT page_size;
END $$;
-- +goose StatementEnd

-- The ids on any other page of the current seller's list. It is a definer function
-- because LIKE cannot use its index under a policy; callers read the rows
-- themselves, under the policy. Only fixed text goes into the statement.
-- +goose StatementBegin
CREATE FUNCTION product_page(
    patterns text[], with_status text, in_category text, stock_from bigint, stock_to bigint,
    sort_by text, descending boolean, after_key text, after_id uuid, page_size integer, updated_since timestamptz DEFAULT NULL
) RETURNS uuid[] LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp SET enable_sort = on SET jit = off AS $$
DECLARE
    stock_key CONSTANT text := 'coalesce(stock, 9223372036854775807)';
    sort_key  text := CASE sort_by WHEN 'title' THEN 'title_key' WHEN 'price' THEN 'coalesce(min_price, -1)'
                                   WHEN 'stock' THEN stock_key WHEN 'updated' THEN 'updated_at' END;
    key_type  text := CASE sort_by WHEN 'title' THEN 'text' WHEN 'updated' THEN 'timestamptz' ELSE 'bigint' END;
    direction text := CASE WHEN descending THEN ' DESC' ELSE '' END;
    query     text := 'SELECT id FROM products WHERE seller_id = $1 AND version > 0';
    ids       uuid[];
BEGIN
    FOR i IN 1 .. coalesce(cardinality(patterns), 0) LOOP
        query := query || format(' AND search <> '''' AND search LIKE $2[%s]', i);
    END LOOP;
    IF with_status = 'held' THEN
        query := query || ' AND held';
    ELSIF with_status <> '' THEN
        query := query || ' AND status = $3';
    END IF;
    IF in_category <> '' THEN
        query := query || ' AND category = $4';
    END IF;
    IF stock_to IS NOT NULL THEN
        query := query || format(' AND %s BETWEEN $5 AND $6', stock_key);
    END IF;
    IF updated_since IS NOT NULL THEN
        query := query || ' AND updated_at >= $10';
    END IF;
    -- Statistics take a shop that has just grown for a small one, and would have
    -- all of it sorted for each page. Only a narrow filter is worth a sort.
    IF coalesce(cardinality(patterns), 0) = 0 AND with_status IN ('', 'active') AND in_category = ''
        AND stock_to IS NULL AND updated_since IS NULL THEN
        PERFORM set_config('enable_sort', 'off', true);
    END IF;
    IF after_id IS NOT NULL THEN
        query := query || format(' AND (%sid) %s (%s$8)', sort_key || ', ', CASE WHEN descending THEN '<' ELSE '>' END,
                                 CASE WHEN sort_key IS NOT NULL THEN '$7::' || key_type || ', ' END);
    END IF;
    EXECUTE format('SELECT ARRAY(%s ORDER BY %sid%s LIMIT $9)', query, sort_key || direction || ', ', direction) INTO ids
    USING current_seller(), patterns, with_status, in_category, stock_from, stock_to, after_key, after_id, page_size, updated_since;
    RETURN ids;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION product_page FROM PUBLIC;
GRANT EXECUTE ON FUNCTION product_page TO stratos_seller;

CREATE TABLE pictures (
    seller_id    uuid NOT NULL REFERENCES sellers,
    id           uuid NOT NULL DEFAULT gen_random_uuid(),
    content_type text NOT NULL,
    image        bytea NOT NULL,
    thumbnail    bytea NOT NULL,
    -- When housekeeping first found no product showing it.
    unused_since timestamptz,
    PRIMARY KEY (seller_id, id)
);
ALTER TABLE pictures ALTER image SET STORAGE EXTERNAL, ALTER thumbnail SET STORAGE EXTERNAL;
ALTER TABLE pictures ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE (unused_since), DELETE ON pictures TO stratos_seller;
GRANT SELECT (seller_id) ON pictures TO stratos_platform;
CREATE POLICY seller ON pictures TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON pictures TO stratos_platform USING (true);

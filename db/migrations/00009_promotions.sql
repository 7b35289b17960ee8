-- +goose Up
-- It outlives its product, and keeps the title that it had.
CREATE TABLE promotions (
    seller_id   uuid NOT NULL REFERENCES sellers,
    id          uuid NOT NULL,
    product_id  uuid NOT NULL,
    title       text NOT NULL,
    starts_at   timestamptz NOT NULL,
    ends_at     timestamptz NOT NULL CHECK (ends_at - starts_at BETWEEN '0' AND '721 hours'), -- 30 days, and a change of clocks
    stop_reason text NOT NULL DEFAULT '', -- set when an admin has stopped it
    impressions bigint NOT NULL DEFAULT 0,
    clicks      bigint NOT NULL DEFAULT 0,
    created_at  timestamptz NOT NULL DEFAULT now(),
    updated_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (seller_id, id),
    CONSTRAINT one_promotion_at_a_time EXCLUDE USING gist (seller_id WITH =, product_id WITH =, tstzrange(starts_at, ends_at) WITH &&)
);
CREATE INDEX promotions_by_end ON promotions (ends_at);
ALTER TABLE promotions ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT (seller_id, id, product_id, title, starts_at, ends_at), UPDATE (ends_at, updated_at) ON promotions TO stratos_seller;
GRANT SELECT, UPDATE ON promotions TO stratos_platform;
CREATE POLICY paid ON promotions TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('promotions')));
CREATE POLICY platform ON promotions TO stratos_platform USING (true);
CREATE TRIGGER charge_insert AFTER INSERT ON promotions REFERENCING NEW TABLE AS changed EXECUTE FUNCTION charge_rows('promotions');

GRANT SELECT (seller_id, id, handle, title, images, status, available, held) ON products TO stratos_platform;
CREATE POLICY platform ON products FOR SELECT TO stratos_platform USING (true);

-- The one place where a promotion's state is worked out.
CREATE VIEW promotion_states WITH (security_invoker) AS
SELECT m.seller_id, m.id, m.product_id, coalesce(p.title, m.title)::text AS title, coalesce(p.images[1], '')::text AS image,
       m.starts_at, m.ends_at, m.stop_reason, m.impressions, m.clicks, m.updated_at, s.slug, s.name AS shop,
       (CASE WHEN m.stop_reason <> '' OR m.ends_at <= greatest(now(), m.starts_at) THEN 'ended'
             WHEN m.starts_at > now() THEN 'scheduled'
             WHEN NOT 'promotions' = ANY (s.features) THEN 'tier'
             WHEN s.suspended OR p.status IS DISTINCT FROM 'active' OR p.held THEN 'not_listed'
             WHEN NOT p.available THEN 'out_of_stock'
             ELSE 'active' END)::text AS state
FROM promotions m
JOIN standings s ON s.id = m.seller_id
LEFT JOIN products p ON p.seller_id = m.seller_id AND p.id = m.product_id;
GRANT SELECT ON promotion_states TO stratos_seller, stratos_platform;

-- Draws sellers by lot, then one matching promotion of each, so that running
-- more promotions wins a seller no more places.
-- +goose StatementBegin
CREATE FUNCTION draw_promotions(patterns text[], in_category text, places integer) RETURNS json
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    RETURN (SELECT coalesce(json_object_agg(product_id, id), '{}') FROM (
        SELECT * FROM (
            SELECT DISTINCT ON (m.seller_id) m.id, m.product_id
            FROM promotion_states m JOIN products p ON p.seller_id = m.seller_id AND p.id = m.product_id
            WHERE m.ends_at > now() AND m.state = 'active' AND p.search LIKE ALL (coalesce(patterns, '{}')) AND in_category IN ('', p.category)
            ORDER BY m.seller_id, random()
        ) one_each ORDER BY random() LIMIT places
    ) drawn);
END $$;
-- +goose StatementEnd

-- What the current seller has that waits behind a feature, for the upgrade prompt.
CREATE FUNCTION awaiting_upgrade() RETURNS json
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
    SELECT json_build_object(
        'orders', coalesce(sum(orders), 0), 'views', coalesce(sum(views), 0), 'days', count(*) FILTER (WHERE orders > 0 OR views > 0),
        'promotions', (SELECT count(*) FROM promotion_states WHERE seller_id = current_seller() AND state <> 'ended'),
        'keys', (SELECT count(*) FROM api_keys WHERE seller_id = current_seller() AND revoked_at IS NULL AND coalesce(expires_at > now(), true)),
        'branding', EXISTS (SELECT FROM brandings WHERE seller_id = current_seller()))
    FROM tallies WHERE seller_id = current_seller() AND dimension = 'shop'
$$;
REVOKE EXECUTE ON FUNCTION draw_promotions, awaiting_upgrade FROM PUBLIC;
GRANT EXECUTE ON FUNCTION draw_promotions TO stratos_visitor;
GRANT EXECUTE ON FUNCTION awaiting_upgrade TO stratos_seller;

-- +goose Up
-- A row for each seller who has products on hold, with what the holds were worked out from.
CREATE TABLE holds (
    seller_id uuid PRIMARY KEY REFERENCES sellers,
    used      bigint NOT NULL,
    maximum   bigint NOT NULL
);
ALTER TABLE holds ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON holds TO stratos_platform;
CREATE POLICY platform ON holds TO stratos_platform USING (true);

-- The one rule for a downgrade, a cancellation and an expiry: as many products
-- stay as the quota allows, and the rest are held. Active ones stay before
-- drafts; then go the seller's own choices, then the best sellers, then the oldest.
-- +goose StatementBegin
CREATE FUNCTION apply_holds() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off SET enable_nestloop = off AS $$
DECLARE
    seller CONSTANT uuid := current_seller();
    meter  record;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtextextended('holds ' || seller, 0));
    SELECT used, maximum INTO STRICT meter FROM meters WHERE seller_id = seller AND quota = 'products';
    DELETE FROM holds WHERE seller_id = seller;
    IF meter.maximum IS NULL OR meter.used <= meter.maximum THEN
        UPDATE products SET held = false WHERE seller_id = seller AND held;
        RETURN;
    END IF;
    WITH sold AS (
        SELECT key, sum(units) AS units FROM tallies WHERE seller_id = seller AND dimension = 'item' AND span = 64 GROUP BY key
    ), staying AS MATERIALIZED (
        SELECT p.id FROM products p LEFT JOIN sold ON sold.key = p.id::text
        WHERE p.seller_id = seller AND p.status <> 'archived'
        ORDER BY p.status = 'active' DESC, p.preference DESC, coalesce(sold.units, 0) DESC, p.id LIMIT meter.maximum
    ), wanted AS (
        SELECT p.id, p.status <> 'archived' AND staying.id IS NULL AS held FROM products p LEFT JOIN staying USING (id) WHERE p.seller_id = seller
    )
    UPDATE products p SET held = wanted.held FROM wanted WHERE p.seller_id = seller AND p.id = wanted.id AND p.held <> wanted.held;
    INSERT INTO holds VALUES (seller, meter.used, meter.maximum);
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION apply_holds FROM PUBLIC;
GRANT EXECUTE ON FUNCTION apply_holds TO stratos_seller;

-- When a seller last met a feature's upgrade prompt, and last used the feature
-- in a way that leaves no other trace.
CREATE TABLE feature_marks (
    seller_id uuid NOT NULL REFERENCES sellers,
    kind      text NOT NULL CHECK (kind IN ('prompted', 'used')),
    feature   text NOT NULL,
    at        timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (seller_id, kind, feature)
);
ALTER TABLE feature_marks ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE (at) ON feature_marks TO stratos_seller;
GRANT SELECT ON feature_marks TO stratos_platform;
CREATE POLICY seller ON feature_marks TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON feature_marks TO stratos_platform USING (true);

-- For telling what a downgrade would pause.
GRANT SELECT (seller_id) ON brandings TO stratos_platform;
CREATE POLICY platform ON brandings FOR SELECT TO stratos_platform USING (true);

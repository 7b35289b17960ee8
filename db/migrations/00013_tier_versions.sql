-- +goose Up

-- What a tier costs and gives. An edit adds a version, so that a seller can stay on the one that they agreed to.
CREATE TABLE tier_versions (
    tier            text NOT NULL REFERENCES tiers,
    version         integer NOT NULL,
    currency        text NOT NULL,
    monthly_price   bigint NOT NULL CHECK (monthly_price >= 0),
    yearly_price    bigint CHECK (yearly_price >= 0), -- null when the tier is not sold by the year
    features        text[] NOT NULL,
    quotas          jsonb NOT NULL, -- the limit of each quota, or null for none
    commission      integer NOT NULL DEFAULT 0 CHECK (commission BETWEEN 0 AND 1000000), -- in millionths
    edits           jsonb NOT NULL DEFAULT '{}', -- for each feature and quota, when it was last changed and by whom
    created_at      timestamptz NOT NULL DEFAULT now(),
    -- When the sellers on older versions move to this one. Null when it is for new subscribers only.
    for_everyone_at timestamptz,
    PRIMARY KEY (tier, version)
);

INSERT INTO tier_versions (tier, version, currency, monthly_price, features, quotas, edits)
SELECT t.key, 1, 'USD', t.price,
       ARRAY(SELECT f.feature FROM tier_features f WHERE f.tier = t.key ORDER BY f.feature),
       (SELECT jsonb_object_agg(q.quota, q.maximum) FROM tier_quotas q WHERE q.tier = t.key),
       t.edits
FROM tiers t;

ALTER TABLE tier_versions ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON tier_versions TO stratos_seller, stratos_visitor, stratos_platform;
GRANT INSERT, UPDATE (for_everyone_at) ON tier_versions TO stratos_platform;
CREATE POLICY everyone ON tier_versions FOR SELECT USING (true);
CREATE POLICY platform ON tier_versions TO stratos_platform USING (true);

-- The tier of level 0 is the free one, which a seller has without paying.
ALTER TABLE tiers ADD COLUMN listed boolean NOT NULL DEFAULT true; -- sellers can choose it
ALTER TABLE tiers ADD COLUMN version integer NOT NULL DEFAULT 1; -- the latest, which a new subscriber gets
-- Checked at the end of a statement, so that one statement can swap two levels.
ALTER TABLE tiers DROP CONSTRAINT tiers_level_key;
ALTER TABLE tiers ADD CONSTRAINT tiers_level_key UNIQUE (level) DEFERRABLE;
GRANT INSERT, UPDATE (name, level, listed, version) ON tiers TO stratos_platform;

ALTER TABLE installation ADD COLUMN direct_tier text NOT NULL DEFAULT 'scale' REFERENCES tiers;
GRANT UPDATE (direct_tier) ON installation TO stratos_platform;

-- The version that a seller who agreed to one has at a moment.
CREATE FUNCTION version_at(tier_key text, agreed integer, moment timestamptz) RETURNS SETOF tier_versions
LANGUAGE sql STABLE AS $$
    SELECT * FROM tier_versions v
    WHERE v.tier = tier_key AND v.version >= agreed AND (v.version = agreed OR v.for_everyone_at <= moment)
    ORDER BY v.version DESC
    LIMIT 1
$$;

-- The one place where overrides change features: deny beats grant, and grant beats the tier.
CREATE FUNCTION features_at(seller uuid, of_tier text[], moment timestamptz) RETURNS TABLE (features text[])
LANGUAGE sql STABLE AS $$
    SELECT ARRAY(
        SELECT given.feature
        FROM (
            SELECT unnest(of_tier) AS feature, false AS denied
            UNION ALL
            SELECT o.key, o.effect = 'deny' FROM overrides o
            WHERE o.seller_id = seller AND o.effect <> 'limit' AND coalesce(o.expires_at > moment, true)
        ) given
        GROUP BY given.feature HAVING NOT bool_or(given.denied)
        ORDER BY given.feature)
$$;

-- The one place where overrides change quotas. A granted feature would be of no use with a quota of 0,
-- so it brings the quota of the lowest tier that has some.
CREATE FUNCTION limits_at(seller uuid, of_tier jsonb, moment timestamptz)
RETURNS TABLE (quota text, monthly boolean, maximum bigint)
LANGUAGE sql STABLE AS $$
    SELECT q.key, q.monthly, CASE
        WHEN o.key IS NOT NULL THEN o.maximum
        WHEN of_tier -> q.key = '0' AND EXISTS (
            SELECT FROM overrides g
            WHERE g.seller_id = seller AND g.effect = 'grant' AND g.key = q.feature
              AND coalesce(g.expires_at > moment, true))
        THEN (
            SELECT (v.quotas ->> q.key)::bigint
            FROM tiers t JOIN tier_versions v ON v.tier = t.key AND v.version = t.version
            ORDER BY v.quotas -> q.key = '0', NOT t.listed, t.level
            LIMIT 1)
        ELSE (of_tier ->> q.key)::bigint END
    FROM quotas q
    LEFT JOIN overrides o ON o.seller_id = seller AND o.effect = 'limit' AND o.key = q.key
        AND coalesce(o.expires_at > moment, true)
$$;

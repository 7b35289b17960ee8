-- +goose Up
CREATE TABLE tiers (
    key   text PRIMARY KEY,
    name  text NOT NULL,
    level integer NOT NULL UNIQUE,
    price bigint NOT NULL CHECK (price >= 0), -- US cents a month
    payment_link text NOT NULL DEFAULT '',
    edits        jsonb NOT NULL DEFAULT '{}' -- for each feature and quota, when it was last changed and by whom
);
INSERT INTO tiers VALUES ('basic', 'Basic', 0, 0), ('growth', 'Growth', 50, 5000), ('scale', 'Scale', 100, 10000);

CREATE TABLE tier_features (
    tier    text NOT NULL REFERENCES tiers,
    feature text NOT NULL,
    PRIMARY KEY (tier, feature)
);
INSERT INTO tier_features VALUES
    ('growth', 'bulk'), ('growth', 'promotions'),
    ('scale', 'bulk'), ('scale', 'promotions'),
    ('scale', 'analytics'), ('scale', 'branding'), ('scale', 'api_keys'), ('scale', 'account_manager');

CREATE TABLE quotas (
    key     text PRIMARY KEY,
    monthly boolean NOT NULL, -- else it counts what exists at any one time
    feature text              -- whose use it counts
);
INSERT INTO quotas VALUES ('products', false, NULL), ('members', false, NULL),
    ('import_rows', true, 'bulk'), ('promotions', true, 'promotions'), ('api_calls', true, 'api_keys');

CREATE TABLE tier_quotas (
    tier    text NOT NULL REFERENCES tiers,
    quota   text NOT NULL REFERENCES quotas,
    maximum bigint CHECK (maximum >= 0), -- null for no limit
    PRIMARY KEY (tier, quota)
);
INSERT INTO tier_quotas VALUES
    ('basic', 'products', 100), ('growth', 'products', 10000), ('scale', 'products', 1000000),
    ('basic', 'members', 2), ('growth', 'members', 5), ('scale', 'members', 25),
    ('basic', 'import_rows', 0), ('growth', 'import_rows', 100000), ('scale', 'import_rows', NULL),
    ('basic', 'promotions', 0), ('growth', 'promotions', 5), ('scale', 'promotions', 25),
    ('basic', 'api_calls', 0), ('growth', 'api_calls', 0), ('scale', 'api_calls', 1000000);

ALTER TABLE tiers ENABLE ROW LEVEL SECURITY;
ALTER TABLE tier_features ENABLE ROW LEVEL SECURITY;
ALTER TABLE quotas ENABLE ROW LEVEL SECURITY;
ALTER TABLE tier_quotas ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON tiers, tier_features, quotas, tier_quotas TO stratos_seller, stratos_visitor, stratos_platform;
GRANT UPDATE (price, payment_link, edits) ON tiers TO stratos_platform;
GRANT INSERT, DELETE ON tier_features TO stratos_platform;
GRANT UPDATE (maximum) ON tier_quotas TO stratos_platform;
CREATE POLICY platform ON tiers TO stratos_platform USING (true);
CREATE POLICY platform ON tier_features TO stratos_platform USING (true);
CREATE POLICY platform ON tier_quotas TO stratos_platform USING (true);
CREATE POLICY everyone ON tiers FOR SELECT USING (true);
CREATE POLICY everyone ON tier_features FOR SELECT USING (true);
CREATE POLICY everyone ON quotas FOR SELECT USING (true);
CREATE POLICY everyone ON tier_quotas FOR SELECT USING (true);

CREATE TABLE subscriptions (
    seller_id    uuid NOT NULL REFERENCES sellers,
    starts_at    timestamptz NOT NULL,
    expires_at   timestamptz CHECK (expires_at > starts_at), -- null for open-ended
    tier         text NOT NULL REFERENCES tiers,
    status       text NOT NULL CHECK (status IN ('active', 'trialing', 'past_due', 'cancelled', 'expired')),
    -- On a trial: the paid period that it interrupted, and when that was to end.
    paused_tier  text REFERENCES tiers,
    paused_until timestamptz,
    set_by       text NOT NULL DEFAULT '',
    owner_ended  boolean NOT NULL DEFAULT false, -- it was open-ended, and the owner can take its end back
    PRIMARY KEY (seller_id, starts_at),
    CONSTRAINT periods_never_overlap EXCLUDE USING gist (seller_id WITH =, tstzrange(starts_at, expires_at) WITH &&)
);
ALTER TABLE subscriptions ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON subscriptions TO stratos_seller;
GRANT SELECT, INSERT, DELETE ON subscriptions TO stratos_platform;
CREATE POLICY seller ON subscriptions TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON subscriptions TO stratos_platform USING (true);

-- For one seller: a feature that is granted or denied, or another limit for a quota.
CREATE TABLE overrides (
    seller_id  uuid NOT NULL REFERENCES sellers,
    effect     text NOT NULL CHECK (effect IN ('grant', 'deny', 'limit')),
    key        text NOT NULL,
    maximum    bigint CHECK (maximum >= 0), -- with 'limit'; null for none
    reason     text NOT NULL,
    set_by     text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    expires_at timestamptz,
    PRIMARY KEY (seller_id, effect, key)
);
ALTER TABLE overrides ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON overrides TO stratos_seller;
GRANT SELECT, INSERT, UPDATE, DELETE ON overrides TO stratos_platform;
CREATE POLICY seller ON overrides TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON overrides TO stratos_platform USING (true);
CREATE VIEW overrides_in_force WITH (security_invoker) AS SELECT * FROM overrides WHERE expires_at IS NULL OR expires_at > now();
GRANT SELECT ON overrides_in_force TO stratos_seller, stratos_platform;

-- The one place where a seller's tier is worked out. Sign-in, the policies and
-- the quota triggers all read it.
CREATE VIEW standings WITH (security_invoker) AS
SELECT s.id, s.slug, s.name, s.currency, s.timezone,
       (s.suspended_at IS NOT NULL)::boolean AS suspended,
       t.key AS tier, t.name AS tier_name, t.level,
       (CASE WHEN s.direct THEN 'direct' WHEN p.tier IS NOT NULL THEN 'subscription' ELSE 'default' END)::text AS source,
       coalesce(p.status = 'trialing', false)::boolean AS trial,
       p.expires_at,
       -- Deny beats grant beats tier.
       ARRAY(SELECT given.feature FROM (
                 SELECT f.feature, false AS denied FROM tier_features f WHERE f.tier = t.key
                 UNION ALL
                 SELECT o.key, o.effect = 'deny' FROM overrides_in_force o WHERE o.seller_id = s.id AND o.effect <> 'limit'
             ) given GROUP BY given.feature HAVING NOT bool_or(given.denied) ORDER BY given.feature)::text[] AS features,
       -- For each feature that is not denied, the cheapest higher tier that has it.
       (SELECT coalesce(json_object_agg(cheapest.feature, json_build_object('key', cheapest.key, 'name', cheapest.name)), '{}')
        FROM (SELECT DISTINCT ON (f.feature) f.feature, h.key, h.name FROM tier_features f JOIN tiers h ON h.key = f.tier
              WHERE h.level > t.level AND f.feature NOT IN (SELECT o.key FROM overrides_in_force o WHERE o.seller_id = s.id AND o.effect = 'deny')
              ORDER BY f.feature, h.price) cheapest)::json AS unlocks
FROM sellers s
LEFT JOIN subscriptions p ON p.seller_id = s.id AND NOT s.direct AND p.status IN ('active', 'trialing')
    AND p.starts_at <= now() AND (p.expires_at IS NULL OR p.expires_at > now())
JOIN tiers t ON t.key = CASE WHEN s.direct THEN 'scale' ELSE coalesce(p.tier, 'basic') END;
GRANT SELECT ON standings TO stratos_seller, stratos_platform;

-- For the policies of paid tables. In PL/pgSQL, so that its plan is kept.
-- +goose StatementBegin
CREATE FUNCTION has_feature(wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM standings WHERE id = current_seller() AND NOT suspended AND wanted = ANY (features));
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION has_feature FROM PUBLIC;
GRANT EXECUTE ON FUNCTION has_feature TO stratos_seller;

-- Only charge_quota() writes here. Monthly quotas have a row for each UTC month, the
-- others one row at -infinity.
CREATE TABLE usage (
    seller_id uuid NOT NULL REFERENCES sellers,
    quota     text NOT NULL REFERENCES quotas,
    month     date NOT NULL,
    used      bigint NOT NULL CHECK (used >= 0),
    PRIMARY KEY (seller_id, quota, month)
);
ALTER TABLE usage ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON usage TO stratos_seller, stratos_platform;
CREATE POLICY seller ON usage TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON usage TO stratos_platform USING (true);

CREATE FUNCTION usage_month(monthly boolean) RETURNS date LANGUAGE sql STABLE
AS $$ SELECT CASE WHEN monthly THEN date_trunc('month', now() AT TIME ZONE 'UTC')::date ELSE '-infinity' END $$;

-- A granted feature would be of no use with a quota of 0, so it brings that of the lowest tier with any.
CREATE VIEW meters WITH (security_invoker) AS
SELECT s.id AS seller_id, q.key AS quota, coalesce(u.used, 0)::bigint AS used, usage_month(q.monthly)::date AS month,
       CASE WHEN o.key IS NOT NULL THEN o.maximum
            WHEN tq.maximum = 0 AND EXISTS (SELECT FROM overrides_in_force g WHERE g.seller_id = s.id AND g.effect = 'grant' AND g.key = q.feature)
                THEN (SELECT l.maximum FROM tier_quotas l JOIN tiers t ON t.key = l.tier WHERE l.quota = q.key ORDER BY l.maximum IS NOT DISTINCT FROM 0, t.level LIMIT 1)
            ELSE tq.maximum END AS maximum
FROM standings s
JOIN tier_quotas tq ON tq.tier = s.tier
JOIN quotas q ON q.key = tq.quota
LEFT JOIN overrides_in_force o ON o.seller_id = s.id AND o.effect = 'limit' AND o.key = q.key
LEFT JOIN usage u ON u.seller_id = s.id AND u.quota = q.key AND u.month = usage_month(q.monthly);
GRANT SELECT ON meters TO stratos_seller, stratos_platform;

-- Adds to a counter, or fails the whole statement with SQLSTATE SQ001. The
-- conditional update holds the counter's row until the commit, so parallel
-- writes cannot both take the last unit. Giving back always works.
-- +goose StatementBegin
CREATE FUNCTION charge_quota(seller uuid, charged text, amount bigint) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
DECLARE
    period date;
    most   bigint;
    so_far bigint;
BEGIN
    IF amount = 0 THEN
        RETURN;
    END IF;
    SELECT month, maximum, used INTO STRICT period, most, so_far FROM meters WHERE seller_id = seller AND quota = charged;
    IF so_far = 0 THEN
        INSERT INTO usage VALUES (seller, charged, period, 0) ON CONFLICT DO NOTHING;
    END IF;
    UPDATE usage SET used = used + amount
    WHERE seller_id = seller AND quota = charged AND month = period
      AND (amount < 0 OR most IS NULL OR used + amount <= most);
    IF NOT FOUND THEN
        RAISE EXCEPTION 'quota % exceeded', charged USING ERRCODE = 'SQ001', DETAIL = (
            SELECT json_build_object('quota', charged, 'used', used, 'limit', most, 'wanted', amount)
            FROM usage WHERE seller_id = seller AND quota = charged AND month = period);
    END IF;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION charge_quota FROM PUBLIC;

-- A statement trigger for any table whose rows each take one of the quota that
-- the trigger's argument names.
-- +goose StatementBegin
CREATE FUNCTION charge_rows() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM charge_quota(seller_id, TG_ARGV[0], CASE TG_OP WHEN 'INSERT' THEN count(*) ELSE -count(*) END)
    FROM changed GROUP BY seller_id;
    RETURN NULL;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION charge_rows FROM PUBLIC;
CREATE TRIGGER charge_insert AFTER INSERT ON members REFERENCING NEW TABLE AS changed EXECUTE FUNCTION charge_rows('members');
CREATE TRIGGER charge_delete AFTER DELETE ON members REFERENCING OLD TABLE AS changed EXECUTE FUNCTION charge_rows('members');

CREATE TABLE upgrade_requests (
    seller_id    uuid NOT NULL REFERENCES sellers,
    id           uuid NOT NULL DEFAULT gen_random_uuid(),
    tier         text NOT NULL REFERENCES tiers,
    feature      text NOT NULL DEFAULT '', -- what led to the request, if anything
    quota        text NOT NULL DEFAULT '',
    note         text NOT NULL DEFAULT '',
    requested_by text NOT NULL,
    status       text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'approved', 'declined', 'withdrawn')),
    answer       text NOT NULL DEFAULT '',
    created_at   timestamptz NOT NULL DEFAULT now(),
    closed_at    timestamptz,
    PRIMARY KEY (seller_id, id)
);
CREATE UNIQUE INDEX one_pending_request ON upgrade_requests (seller_id) WHERE status = 'pending';
ALTER TABLE upgrade_requests ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT (seller_id, tier, feature, quota, note, requested_by), UPDATE (status, closed_at) ON upgrade_requests TO stratos_seller;
GRANT SELECT, UPDATE ON upgrade_requests TO stratos_platform;
CREATE POLICY seller ON upgrade_requests TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY seller_only_withdraws ON upgrade_requests AS RESTRICTIVE FOR UPDATE TO stratos_seller
    USING (status = 'pending') WITH CHECK (status = 'withdrawn');
CREATE POLICY platform ON upgrade_requests TO stratos_platform USING (true);

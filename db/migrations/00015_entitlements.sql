-- +goose Up

DROP VIEW promotion_states;
DROP VIEW meters;
DROP VIEW standings;
DROP POLICY seller ON subscriptions;
DROP POLICY platform ON subscriptions;
DROP TABLE subscriptions;
DROP POLICY everyone ON tier_features;
DROP POLICY platform ON tier_features;
DROP TABLE tier_features;
DROP POLICY everyone ON tier_quotas;
DROP POLICY platform ON tier_quotas;
DROP TABLE tier_quotas;
ALTER TABLE tiers DROP COLUMN price;
ALTER TABLE tiers DROP COLUMN edits;
ALTER TABLE sellers DROP COLUMN direct;
ALTER TABLE sellers DROP COLUMN direct_at;
ALTER TABLE sellers DROP COLUMN direct_by;

CREATE VIEW giving_periods WITH (security_invoker) AS
SELECT * FROM tier_periods WHERE status IN ('active', 'trialing', 'grace');
GRANT SELECT ON giving_periods TO stratos_seller, stratos_platform;

-- The periods that could give a seller their tier at a moment. Of those, the first kind does.
CREATE FUNCTION periods_at(seller uuid, moment timestamptz) RETURNS SETOF giving_periods
LANGUAGE sql STABLE AS $$
    SELECT * FROM giving_periods p
    WHERE p.seller_id = seller AND p.starts_at <= moment AND coalesce(p.expires_at > moment, true)
$$;

-- The one place where a seller's tier is worked out, before overrides.
CREATE FUNCTION tier_at(seller uuid, moment timestamptz)
RETURNS TABLE (
    tier text, version integer, features text[], quotas jsonb,
    kind period_kind, status text, expires_at timestamptz)
LANGUAGE sql STABLE AS $$
    SELECT p.tier, v.version, v.features, v.quotas, p.kind, p.status, p.expires_at
    FROM (SELECT * FROM periods_at(seller, moment) ORDER BY kind LIMIT 1) p, version_at(p.tier, p.version, moment) v
$$;

-- What a seller is paying at a moment. There is no row if they pay nothing. A trial does not stop the payments
-- beneath it, and a card is charged whatever lies over it. Stripe sets a card's price; any other follows the version.
CREATE FUNCTION price_at(seller uuid, moment timestamptz)
RETURNS TABLE (tier text, billing_interval text, price bigint, currency text, by_card boolean)
LANGUAGE sql STABLE AS $$
    SELECT p.tier, p.billing_interval, coalesce(newer.price, p.price), coalesce(newer.currency, p.currency),
           p.kind = 'card'
    FROM (SELECT * FROM periods_at(seller, moment) WHERE kind <> 'trial' ORDER BY kind <> 'card', kind LIMIT 1) p
    LEFT JOIN LATERAL (
        SELECT CASE p.billing_interval WHEN 'year' THEN v.yearly_price ELSE v.monthly_price END AS price, v.currency
        FROM tier_versions v
        WHERE v.tier = p.tier AND v.version > p.version AND v.for_everyone_at <= moment AND p.kind <> 'card'
          AND (p.billing_interval = 'month' OR v.yearly_price IS NOT NULL) -- else the last yearly price stays
        ORDER BY v.version DESC
        LIMIT 1
    ) newer ON true
    WHERE p.subscription_id IS NOT NULL AND p.status <> 'trialing'
$$;

-- The tiers that a seller can choose or already has, each in the version and with the features that they would get.
-- The one place that says which tier is the cheapest: it has place 1.
CREATE FUNCTION offers(seller uuid)
RETURNS TABLE (tier text, name text, level integer, version integer, features text[], place bigint)
LANGUAGE sql STABLE AS $$
    SELECT t.key, t.name, t.level, v.version, f.features, row_number() OVER (ORDER BY v.monthly_price, t.level)
    FROM tiers t
    LEFT JOIN LATERAL (
        SELECT p.version FROM periods_at(seller, now()) p WHERE p.tier = t.key AND p.kind <> 'trial'
        ORDER BY p.kind LIMIT 1
    ) own ON true,
    version_at(t.key, coalesce(own.version, t.version), now()) v,
    features_at(seller, v.features, now()) f
    WHERE t.listed OR own.version IS NOT NULL
$$;

-- What each seller has now. Sign-in, the policies and the console all read it.
CREATE VIEW entitlements WITH (security_invoker) AS
SELECT s.id, s.slug, s.name, s.currency, s.timezone,
       (s.suspended_at IS NOT NULL)::boolean AS suspended,
       t.key AS tier, t.name AS tier_name, t.level, p.version::integer AS version,
       (CASE WHEN p.kind = 'direct' THEN 'direct'
             WHEN t.level = 0 THEN 'default'
             ELSE 'subscription' END)::text AS source,
       (p.status = 'trialing')::boolean AS trial,
       -- The period's own end, or the start of one that will win over it.
       (CASE WHEN t.level > 0 THEN least(p.expires_at, (
           SELECT min(next.starts_at) FROM giving_periods next
           WHERE next.seller_id = s.id AND next.kind < p.kind AND next.starts_at > now())
       ) END)::timestamptz AS expires_at,
       f.features::text[] AS features,
       -- The higher tiers on offer, cheapest first.
       (SELECT coalesce(json_agg(json_build_object('key', o.tier, 'name', o.name, 'features', o.features)
                                 ORDER BY o.place), '[]')
        FROM offers(s.id) o WHERE o.level > t.level)::json AS upgrades
FROM sellers s
CROSS JOIN tier_at(s.id, now()) p
CROSS JOIN features_at(s.id, p.features, now()) f
JOIN tiers t ON t.key = p.tier;
GRANT SELECT ON entitlements TO stratos_seller, stratos_platform;

-- Each seller's quotas, with what is used of them. The quota triggers read it.
CREATE VIEW meters WITH (security_invoker) AS
SELECT s.id AS seller_id, l.quota::text AS quota, coalesce(u.used, 0)::bigint AS used,
       usage_month(l.monthly)::date AS month, l.maximum::bigint AS maximum
FROM sellers s
CROSS JOIN tier_at(s.id, now()) p
CROSS JOIN limits_at(s.id, p.quotas, now()) l
LEFT JOIN usage u ON u.seller_id = s.id AND u.quota = l.quota AND u.month = usage_month(l.monthly);
GRANT SELECT ON meters TO stratos_seller, stratos_platform;

-- For the policies of paid tables. In PL/pgSQL, so that its plan is kept.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION seller_has(seller uuid, wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM entitlements WHERE id = seller AND NOT suspended AND wanted = ANY (features));
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION has_feature(wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN seller_has(current_seller(), wanted);
END $$;
-- +goose StatementEnd

-- The one place where a promotion's state is worked out.
CREATE VIEW promotion_states WITH (security_invoker) AS
SELECT m.seller_id, m.id, m.product_id,
       coalesce(p.title, m.title)::text AS title, coalesce(p.images[1], '')::text AS image,
       m.starts_at, m.ends_at, m.stop_reason, m.impressions, m.clicks, m.updated_at, s.slug, s.name AS shop,
       (CASE WHEN m.stop_reason <> '' OR m.ends_at <= greatest(now(), m.starts_at) THEN 'ended'
             WHEN m.starts_at > now() THEN 'scheduled'
             WHEN NOT 'promotions' = ANY (s.features) THEN 'tier'
             WHEN s.suspended OR p.status IS DISTINCT FROM 'active' OR p.held THEN 'not_listed'
             WHEN NOT p.available THEN 'out_of_stock'
             ELSE 'active' END)::text AS state
FROM promotions m
JOIN entitlements s ON s.id = m.seller_id
LEFT JOIN products p ON p.seller_id = m.seller_id AND p.id = m.product_id;
GRANT SELECT ON promotion_states TO stratos_seller, stratos_platform;

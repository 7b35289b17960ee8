-- +goose Up

-- Each party that can give a seller a tier writes periods of its own kind, and never another's.
-- Where several cover a moment, the kind that stands first here wins.
CREATE TYPE period_kind AS ENUM (
    'direct',       -- an admin has marked the seller as direct
    'trial',        -- started by the owner, an admin or the operator API
    'choice',       -- the owner has cancelled, or moved down, from a renewal on
    'subscription', -- set by an admin or the operator API
    'card',         -- paid through Stripe
    'free'          -- what a seller has when nothing else covers the moment
);

CREATE TABLE tier_periods (
    seller_id        uuid NOT NULL REFERENCES sellers,
    kind             period_kind NOT NULL,
    starts_at        timestamptz NOT NULL,
    expires_at       timestamptz CHECK (expires_at > starts_at), -- null for open-ended
    tier             text NOT NULL REFERENCES tiers,
    version          integer NOT NULL, -- that was agreed; version_at says which one counts
    -- Only active, trialing and grace give the tier. Grace is for a card whose payment has failed.
    status           text NOT NULL
                     CHECK (status IN ('active', 'trialing', 'grace', 'past_due', 'cancelled', 'expired')),
    -- For a period that is paid for. The periods of one subscription share its id.
    subscription_id  uuid,
    billing_anchor   timestamptz,
    billing_interval text NOT NULL DEFAULT '' CHECK (billing_interval IN ('', 'month', 'year')),
    price            bigint NOT NULL DEFAULT 0, -- for one interval
    currency         text NOT NULL DEFAULT '',
    set_by           text NOT NULL DEFAULT '',
    ended_by         text NOT NULL DEFAULT '', -- empty when it runs out by itself
    PRIMARY KEY (seller_id, kind, starts_at),
    FOREIGN KEY (tier, version) REFERENCES tier_versions,
    CONSTRAINT paid_periods_have_terms CHECK (
        (subscription_id IS NULL) = (billing_anchor IS NULL) AND (subscription_id IS NULL) = (billing_interval = '')),
    CONSTRAINT periods_of_a_kind_never_overlap
        EXCLUDE USING gist (seller_id WITH =, kind WITH =, tstzrange(starts_at, expires_at) WITH &&)
);
ALTER TABLE tier_periods ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON tier_periods TO stratos_seller;
GRANT SELECT, INSERT, DELETE ON tier_periods TO stratos_platform;
CREATE POLICY seller ON tier_periods TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON tier_periods TO stratos_platform USING (true);

-- A shop has the free tier, in the version of the day on which it opened, beneath whatever else it is given.
-- +goose StatementBegin
CREATE FUNCTION give_free_tier() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    INSERT INTO tier_periods (seller_id, kind, starts_at, tier, version, status)
    SELECT opened.id, 'free', 'epoch', t.key, t.version, 'active' FROM opened, tiers t WHERE t.level = 0;
    RETURN NULL;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION give_free_tier FROM PUBLIC;
CREATE TRIGGER give_free_tier AFTER INSERT ON sellers REFERENCING NEW TABLE AS opened EXECUTE FUNCTION give_free_tier();

-- What the operator API last said of a seller, so that a repeat is known. An admin's change deletes the row.
CREATE TABLE operator_calls (
    seller_id        uuid PRIMARY KEY REFERENCES sellers,
    tier             text NOT NULL REFERENCES tiers,
    status           text NOT NULL,
    starts_at        timestamptz NOT NULL,
    expires_at       timestamptz,
    billing_interval text NOT NULL,
    billing_anchor   timestamptz
);
ALTER TABLE operator_calls ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON operator_calls TO stratos_platform;
CREATE POLICY platform ON operator_calls TO stratos_platform USING (true);

-- The rest of this file moves the one list of periods in subscriptions, and the direct marks, into those tables.

INSERT INTO tier_periods (seller_id, kind, starts_at, tier, version, status)
SELECT s.id, 'free', 'epoch', t.key, 1, 'active' FROM sellers s, tiers t WHERE t.level = 0;

INSERT INTO tier_periods (seller_id, kind, starts_at, tier, version, status, set_by)
SELECT id, 'direct', coalesce(direct_at, created_at), 'scale', 1, 'active', direct_by FROM sellers WHERE direct;

-- Marks that have been removed are in the audit log.
INSERT INTO tier_periods (seller_id, kind, starts_at, expires_at, tier, version, status, set_by, ended_by)
SELECT m.seller_id, 'direct', m.at, least(m.removed_at, s.direct_at), 'scale', 1, 'active', m.actor, m.removed_by
FROM (
    SELECT seller_id, at, actor, after, lead(at) OVER marks AS removed_at, lead(actor) OVER marks AS removed_by
    FROM audit_log WHERE action = 'seller.direct_changed'
    WINDOW marks AS (PARTITION BY seller_id ORDER BY at)
) m
JOIN sellers s ON s.id = m.seller_id
WHERE m.after ->> 'direct' = 'true' AND m.removed_at IS NOT NULL AND m.at < least(m.removed_at, s.direct_at)
ON CONFLICT DO NOTHING;

INSERT INTO tier_periods (seller_id, kind, starts_at, expires_at, tier, version, status, set_by)
SELECT seller_id, 'trial', starts_at, expires_at, tier, 1, status, set_by FROM subscriptions WHERE status = 'trialing';

-- A trial had cut a hole in the paid period that it interrupted. Fill each hole, and join the pieces around it.
-- Periods that follow one another with no gap and no cancellation are one subscription, anchored at its start.
INSERT INTO tier_periods (
    seller_id, kind, starts_at, expires_at, tier, version, status,
    subscription_id, billing_anchor, billing_interval, price, currency, set_by)
WITH pieces AS (
    SELECT seller_id, starts_at, expires_at, tier, status, set_by, false AS filled
    FROM subscriptions WHERE status <> 'trialing'
    UNION ALL
    SELECT seller_id, starts_at, least(expires_at, paused_until), paused_tier, 'active', set_by, true
    FROM subscriptions
    WHERE status = 'trialing' AND paused_tier IS NOT NULL AND coalesce(paused_until > starts_at, true)
), compared AS (
    SELECT *,
           lag(expires_at) OVER in_order = starts_at AND lag(status) OVER in_order IN ('active', 'past_due') AS follows,
           lag(tier) OVER in_order = tier AND lag(status) OVER in_order = status
               AND (filled OR lag(filled) OVER in_order) AS same_terms
    FROM pieces
    WINDOW in_order AS (PARTITION BY seller_id ORDER BY starts_at)
), dated AS (
    SELECT *,
           max(starts_at) FILTER (WHERE follows IS NOT TRUE) OVER in_order AS anchor,
           max(starts_at) FILTER (WHERE (follows AND same_terms) IS NOT TRUE) OVER in_order AS period_start
    FROM compared
    WINDOW in_order AS (PARTITION BY seller_id ORDER BY starts_at)
)
SELECT d.seller_id, 'subscription', d.period_start, (array_agg(d.expires_at ORDER BY d.starts_at DESC))[1],
       d.tier, 1, d.status, md5(d.seller_id || ' ' || d.anchor)::uuid, date_trunc('second', d.anchor), 'month',
       v.monthly_price, v.currency, (array_agg(d.set_by ORDER BY d.filled, d.starts_at DESC))[1]
FROM dated d JOIN tier_versions v ON v.tier = d.tier
GROUP BY d.seller_id, d.period_start, d.anchor, d.tier, d.status, v.monthly_price, v.currency;

-- An owner's choice was an end on the paid period, followed by nothing or by the lower tier with no end.
-- While it is still to come it becomes a period of its own, and the paid period is open-ended again.
INSERT INTO tier_periods (
    seller_id, kind, starts_at, tier, version, status,
    subscription_id, billing_anchor, billing_interval, price, currency, set_by)
SELECT ended.seller_id, 'choice', ended.expires_at, coalesce(lower.tier, free.key), 1, 'active',
       lower.subscription_id, lower.billing_anchor, coalesce(lower.billing_interval, ''), coalesce(lower.price, 0),
       coalesce(lower.currency, ''), coalesce(lower.set_by, (
           SELECT a.actor FROM audit_log a
           WHERE a.seller_id = ended.seller_id AND a.reason = 'Scheduled by the owner' ORDER BY a.id DESC LIMIT 1), '')
FROM subscriptions ended
JOIN tiers free ON free.level = 0
LEFT JOIN tier_periods lower
    ON lower.seller_id = ended.seller_id AND lower.kind = 'subscription' AND lower.starts_at = ended.expires_at
WHERE ended.owner_ended AND ended.status = 'active' AND ended.expires_at > now() AND NOT EXISTS (
    SELECT FROM subscriptions later
    WHERE later.seller_id = ended.seller_id AND later.starts_at >= ended.expires_at
      AND (later.starts_at > ended.expires_at OR later.expires_at IS NOT NULL OR later.status <> 'active'));

DELETE FROM tier_periods p USING tier_periods choice
WHERE choice.seller_id = p.seller_id AND choice.kind = 'choice'
  AND p.kind = 'subscription' AND p.starts_at = choice.starts_at;

UPDATE tier_periods p SET expires_at = NULL FROM tier_periods choice
WHERE choice.seller_id = p.seller_id AND choice.kind = 'choice'
  AND p.kind = 'subscription' AND p.expires_at = choice.starts_at;

-- A period that ended with a change of tier was ended by whoever made that change.
UPDATE tier_periods p SET ended_by = coalesce((
    SELECT a.actor FROM audit_log a
    WHERE a.seller_id = p.seller_id AND a.action = 'subscription.changed'
      AND a.at BETWEEN p.expires_at AND p.expires_at + interval '1 minute'
    ORDER BY a.id LIMIT 1), '')
WHERE p.kind IN ('trial', 'subscription') AND p.expires_at <= now();

-- The audit log has what the operator API last said, unless an admin has changed the tier since.
INSERT INTO operator_calls (seller_id, tier, status, starts_at, expires_at, billing_interval)
SELECT seller_id, after ->> 'tier', coalesce(after ->> 'status', 'active'),
       coalesce((after ->> 'starts_at')::timestamptz, at), (after ->> 'expires_at')::timestamptz, 'month'
FROM (
    SELECT DISTINCT ON (seller_id) * FROM audit_log
    WHERE action = 'subscription.changed' AND NOT (user_id IS NOT NULL
        AND reason IN ('Scheduled by the owner', 'Taken back by the owner', 'Trial started by the owner'))
    ORDER BY seller_id, id DESC
) latest
WHERE user_id IS NULL AND actor LIKE 'operator token %';

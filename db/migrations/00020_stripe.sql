-- +goose Up

ALTER TABLE installation ADD COLUMN grace_days integer NOT NULL DEFAULT 7 CHECK (grace_days >= 0);
GRANT UPDATE (grace_days) ON installation TO stratos_platform;

-- Empty when the owner named none.
ALTER TABLE upgrade_requests ADD COLUMN billing_interval text NOT NULL DEFAULT ''
    CHECK (billing_interval IN ('', 'month', 'year'));
GRANT INSERT (billing_interval) ON upgrade_requests TO stratos_seller;

-- The tables below mirror Stripe, so that no page has to ask it. Stripe's ids mean something
-- only in one account and mode, so those are stored with them.

CREATE TABLE stripe_customers (
    seller_id     uuid NOT NULL REFERENCES sellers,
    account       text NOT NULL,
    livemode      boolean NOT NULL,
    customer_id   text NOT NULL DEFAULT '', -- empty until Stripe has made the customer
    session_id    text NOT NULL DEFAULT '', -- the Checkout session, while it is open or unpaid
    close_session boolean NOT NULL DEFAULT false, -- an admin has changed what it was opened for
    -- Whoever calls Stripe for a shop takes a turn first. Only the latest turn may store what it has read.
    turn          bigint NOT NULL DEFAULT 0,
    leased_until  timestamptz,
    due_at        timestamptz NOT NULL DEFAULT now(), -- of the next sync
    asked_again   boolean NOT NULL DEFAULT false, -- since the turn began, so what it has read may be old
    failures      integer NOT NULL DEFAULT 0, -- in a row
    last_error    text NOT NULL DEFAULT '',
    PRIMARY KEY (seller_id, account, livemode)
);
CREATE INDEX stripe_customers_by_id ON stripe_customers (customer_id);
CREATE INDEX stripe_customers_by_due ON stripe_customers (due_at);
ALTER TABLE stripe_customers ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON stripe_customers TO stratos_platform;
CREATE POLICY platform ON stripe_customers TO stratos_platform USING (true);

-- Those that have not ended.
CREATE TABLE stripe_subscriptions (
    seller_id         uuid NOT NULL,
    id                text NOT NULL,
    account           text NOT NULL,
    livemode          boolean NOT NULL,
    main              boolean NOT NULL, -- the one that the seller's card periods follow
    status            text NOT NULL, -- Stripe's
    price_id          text NOT NULL,
    own_price         boolean NOT NULL, -- Stratos made the price, so its metadata names the tier
    tier              text NOT NULL, -- empty if none of its prices has ever named one
    version           integer NOT NULL,
    billing_interval  text NOT NULL,
    price             bigint NOT NULL, -- after recurring discounts, and before tax
    currency          text NOT NULL,
    billing_anchor    timestamptz NOT NULL,
    period_end        timestamptz NOT NULL,
    next_charge       bigint,
    cancel_at         timestamptz,
    -- A move to another tier or interval that is scheduled.
    move_at           timestamptz,
    move_tier         text NOT NULL,
    move_version      integer NOT NULL,
    move_interval     text NOT NULL,
    move_price        bigint NOT NULL,
    -- A change that waits for its payment, or else a renewal that does.
    pending_tier      text NOT NULL,
    failed_invoice    text NOT NULL,
    grace_ends_at     timestamptz,
    pay_url           text NOT NULL,

    -- The rest is Stratos's own. First, the new list price of which the owners have had notice.
    new_price         bigint,
    new_price_at      timestamptz,
    -- The price that the owner has asked to pay at once. When they do, what was scheduled before is dropped.
    upgrade_price     text NOT NULL,
    upgrade_uncancels boolean NOT NULL,
    -- What an admin has chosen. The sync carries a stop out, and one at a renewal is then 'done'.
    charging          text NOT NULL CHECK (charging IN ('', 'keep', 'stop_now', 'stop_at_renewal', 'done')),
    stop_from         timestamptz, -- renewals before it are still charged
    PRIMARY KEY (seller_id, id),
    FOREIGN KEY (seller_id, account, livemode) REFERENCES stripe_customers ON DELETE CASCADE
);
CREATE UNIQUE INDEX one_main_subscription ON stripe_subscriptions (seller_id) WHERE main;
ALTER TABLE stripe_subscriptions ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON stripe_subscriptions TO stratos_seller;
GRANT SELECT, INSERT, UPDATE, DELETE ON stripe_subscriptions TO stratos_platform;
CREATE POLICY seller ON stripe_subscriptions TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON stripe_subscriptions TO stratos_platform USING (true);

-- A customer's latest.
CREATE TABLE stripe_invoices (
    seller_id uuid NOT NULL,
    id        text NOT NULL,
    account   text NOT NULL,
    livemode  boolean NOT NULL,
    number    text NOT NULL,
    status    text NOT NULL,
    total     bigint NOT NULL,
    currency  text NOT NULL,
    issued_at timestamptz NOT NULL,
    url       text NOT NULL,
    PRIMARY KEY (seller_id, id),
    FOREIGN KEY (seller_id, account, livemode) REFERENCES stripe_customers ON DELETE CASCADE
);
ALTER TABLE stripe_invoices ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON stripe_invoices TO stratos_seller;
GRANT SELECT, INSERT, DELETE ON stripe_invoices TO stratos_platform;
CREATE POLICY seller ON stripe_invoices TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON stripe_invoices TO stratos_platform USING (true);

-- The last event of each mode, which shows that the webhook works.
CREATE TABLE stripe_last_events (
    livemode    boolean PRIMARY KEY,
    id          text NOT NULL,
    type        text NOT NULL,
    received_at timestamptz NOT NULL
);
ALTER TABLE stripe_last_events ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE ON stripe_last_events TO stratos_platform;
CREATE POLICY platform ON stripe_last_events TO stratos_platform USING (true);

-- As before, with grace_ends_at added.
CREATE OR REPLACE VIEW entitlements WITH (security_invoker) AS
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
        FROM offers(s.id) o WHERE o.level > t.level)::json AS upgrades,
       -- While a card's payment is overdue: when its days of grace end, or ended.
       (SELECT CASE c.status WHEN 'grace' THEN c.expires_at ELSE c.starts_at END FROM tier_periods c
        WHERE c.seller_id = s.id AND c.kind = 'card' AND c.status IN ('grace', 'past_due')
          AND c.starts_at <= now() AND coalesce(c.expires_at > now(), true))::timestamptz AS grace_ends_at
FROM sellers s
CROSS JOIN tier_at(s.id, now()) p
CROSS JOIN features_at(s.id, p.features, now()) f
JOIN tiers t ON t.key = p.tier;

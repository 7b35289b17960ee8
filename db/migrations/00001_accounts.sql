-- +goose Up
CREATE EXTENSION IF NOT EXISTS btree_gist;
CREATE EXTENSION IF NOT EXISTS btree_gin;
CREATE EXTENSION IF NOT EXISTS pg_trgm;

-- Roles belong to the cluster, so another database may have made them already,
-- or be making them now. From PostgreSQL 16, making a role does not let its
-- maker switch to it.
-- +goose StatementBegin
DO $$
DECLARE
    role_name text;
BEGIN
    FOREACH role_name IN ARRAY ARRAY['stratos_seller', 'stratos_visitor', 'stratos_platform'] LOOP
        BEGIN
            IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role_name) THEN
                EXECUTE format('CREATE ROLE %I NOLOGIN', role_name);
            END IF;
        EXCEPTION WHEN duplicate_object OR unique_violation THEN
            NULL;
        END;
        BEGIN
            EXECUTE format('SET LOCAL ROLE %I', role_name);
            RESET ROLE;
        EXCEPTION WHEN insufficient_privilege THEN
            EXECUTE format('GRANT %I TO %I', role_name, current_user);
        END;
    END LOOP;
END $$;
-- +goose StatementEnd

GRANT USAGE ON SCHEMA public TO stratos_seller, stratos_visitor, stratos_platform;

-- A transaction-local setting reads as '' once its transaction has ended.
CREATE FUNCTION current_seller() RETURNS uuid LANGUAGE sql STABLE PARALLEL SAFE
AS $$ SELECT nullif(current_setting('stratos.seller', true), '')::uuid $$;

CREATE TABLE installation (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    cookie_key bytea NOT NULL,
    demo       boolean NOT NULL DEFAULT false,
    trial_days integer NOT NULL DEFAULT 14, -- of the trial that an owner can start; 0 for none
    admin_totp boolean NOT NULL DEFAULT false -- admins need a second factor
);
INSERT INTO installation (cookie_key) VALUES (sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())));
ALTER TABLE installation ENABLE ROW LEVEL SECURITY;
GRANT SELECT, UPDATE (demo, trial_days, admin_totp) ON installation TO stratos_platform;
GRANT SELECT (trial_days) ON installation TO stratos_seller;
CREATE POLICY everyone ON installation USING (true);

CREATE TABLE sellers (
    id            uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    slug          text COLLATE "C" NOT NULL UNIQUE,
    name          text NOT NULL,
    contact_email text NOT NULL DEFAULT '',
    currency      text NOT NULL DEFAULT 'USD',
    timezone      text NOT NULL DEFAULT 'UTC' CHECK (to_timestamp(0) AT TIME ZONE timezone IS NOT NULL),
    how_to_pay    text NOT NULL DEFAULT '',
    direct        boolean NOT NULL DEFAULT false,
    direct_at     timestamptz, -- when the mark last changed, and who changed it
    direct_by     text NOT NULL DEFAULT '',
    tried_at      timestamptz, -- when the owner started the shop's one trial
    suspended_at  timestamptz,
    created_at    timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX sellers_search ON sellers USING gin (name gin_trgm_ops, slug gin_trgm_ops) WITH (fastupdate = off);
ALTER TABLE sellers ENABLE ROW LEVEL SECURITY;
GRANT SELECT, UPDATE (slug, name, contact_email, currency, timezone, how_to_pay) ON sellers TO stratos_seller;
GRANT SELECT, INSERT, UPDATE ON sellers TO stratos_platform;
CREATE POLICY seller ON sellers TO stratos_seller USING (id = (SELECT current_seller()));
CREATE POLICY platform ON sellers TO stratos_platform USING (true);

CREATE TABLE users (
    id            uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    email         text NOT NULL UNIQUE, -- trimmed and in lower case
    password_hash text NOT NULL,
    is_admin      boolean NOT NULL DEFAULT false,
    verified_at   timestamptz, -- when a link that was mailed to the address was followed
    totp_secret   text NOT NULL DEFAULT '',
    totp_on       boolean NOT NULL DEFAULT false, -- the secret has been confirmed
    totp_step     bigint NOT NULL DEFAULT 0, -- of the last code that was used
    recovery      bytea[] NOT NULL DEFAULT '{}', -- hashes of the recovery codes that are left
    -- What sellers see of an admin who is their account manager.
    name          text NOT NULL DEFAULT '',
    phone         text NOT NULL DEFAULT '',
    booking_link  text NOT NULL DEFAULT '',
    created_at    timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE members (
    seller_id  uuid NOT NULL REFERENCES sellers,
    user_id    uuid NOT NULL REFERENCES users,
    role       text NOT NULL CHECK (role IN ('owner', 'admin', 'staff')),
    created_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (seller_id, user_id)
);
CREATE INDEX members_by_user ON members (user_id);
ALTER TABLE members ENABLE ROW LEVEL SECURITY;
GRANT SELECT, UPDATE (role), DELETE ON members TO stratos_seller;
GRANT SELECT, INSERT ON members TO stratos_platform;
CREATE POLICY seller ON members TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON members TO stratos_platform USING (true);

CREATE INDEX users_search ON users USING gin (email gin_trgm_ops) WITH (fastupdate = off);
ALTER TABLE users ENABLE ROW LEVEL SECURITY;
GRANT SELECT (id, email, name, phone, booking_link) ON users TO stratos_seller;
GRANT SELECT, INSERT, UPDATE ON users TO stratos_platform;
CREATE POLICY seller ON users TO stratos_seller USING (id IN (SELECT user_id FROM members));
CREATE POLICY platform ON users TO stratos_platform USING (true);

CREATE TABLE sign_ins (
    token_hash bytea PRIMARY KEY,
    id         uuid NOT NULL DEFAULT gen_random_uuid(),
    user_id    uuid NOT NULL REFERENCES users,
    pending    boolean NOT NULL, -- the second factor is yet to be given
    shop       uuid REFERENCES sellers, -- that the person last switched to
    viewing    uuid REFERENCES sellers, -- that an admin is looking at, read-only
    browser    text NOT NULL,
    address    text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    seen_at    timestamptz NOT NULL DEFAULT now(),
    expires_at timestamptz NOT NULL
);
CREATE INDEX sign_ins_by_user ON sign_ins (user_id);
ALTER TABLE sign_ins ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON sign_ins TO stratos_platform;
CREATE POLICY platform ON sign_ins TO stratos_platform USING (true);

CREATE TABLE mailed_links (
    token_hash bytea PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users,
    purpose    text NOT NULL CHECK (purpose IN ('verify', 'reset')),
    expires_at timestamptz NOT NULL
);
ALTER TABLE mailed_links ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, DELETE ON mailed_links TO stratos_platform;
CREATE POLICY platform ON mailed_links TO stratos_platform USING (true);

-- Also counts tries to open a shop. The key is a hash, because people type passwords into the e-mail field.
CREATE TABLE sign_in_failures (
    key        bytea PRIMARY KEY,
    failures   integer NOT NULL,
    expires_at timestamptz NOT NULL
);
ALTER TABLE sign_in_failures ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON sign_in_failures TO stratos_platform;
CREATE POLICY platform ON sign_in_failures TO stratos_platform USING (true);

-- No role may update or delete a row, or choose its time.
CREATE TABLE audit_log (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    seller_id uuid REFERENCES sellers, -- null when it is about no one seller
    at        timestamptz NOT NULL DEFAULT clock_timestamp(),
    user_id   uuid REFERENCES users,
    actor     text NOT NULL,
    action    text NOT NULL,
    before    jsonb NOT NULL,
    after     jsonb NOT NULL,
    reason    text NOT NULL
);
CREATE INDEX audit_log_by_seller ON audit_log (seller_id, id);
ALTER TABLE audit_log ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT (seller_id, user_id, actor, action, before, after, reason) ON audit_log TO stratos_seller, stratos_platform;
CREATE POLICY seller ON audit_log TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON audit_log TO stratos_platform USING (true);

-- River's own migrations have run by now. Its insert is an upsert that returns
-- the row, hence SELECT and UPDATE.
GRANT USAGE ON SCHEMA river TO stratos_seller, stratos_platform;
GRANT USAGE ON SEQUENCE river.river_job_id_seq TO stratos_seller, stratos_platform;
GRANT SELECT, INSERT, UPDATE (kind) ON river.river_job TO stratos_seller;
GRANT SELECT, INSERT, UPDATE ON river.river_job TO stratos_platform;
-- +goose StatementBegin
DO $$ BEGIN
    ALTER TABLE river.river_job ENABLE ROW LEVEL SECURITY;
    CREATE POLICY seller ON river.river_job TO stratos_seller USING (args ->> 'seller_id' = (SELECT current_seller())::text);
    CREATE POLICY platform ON river.river_job TO stratos_platform USING (true);
END $$;
-- +goose StatementEnd

-- +goose Up
CREATE TABLE api_keys (
    seller_id   uuid NOT NULL REFERENCES sellers,
    id          uuid NOT NULL,
    name        text NOT NULL,
    secret_hash bytea NOT NULL,
    ending      text NOT NULL, -- the secret's last characters
    scopes      text[] NOT NULL,
    created_by  text NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now(),
    expires_at  timestamptz,
    revoked_at  timestamptz,
    rotated     boolean NOT NULL DEFAULT false,
    PRIMARY KEY (seller_id, id)
);
CREATE INDEX api_keys_by_secret ON api_keys (secret_hash);
ALTER TABLE api_keys ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE (expires_at, revoked_at, rotated) ON api_keys TO stratos_seller;
GRANT SELECT ON api_keys TO stratos_platform;
CREATE POLICY paid ON api_keys TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('api_keys')));
CREATE POLICY platform ON api_keys TO stratos_platform USING (true);

CREATE TABLE api_key_calls (
    seller_id uuid NOT NULL,
    key_id    uuid NOT NULL,
    month     date NOT NULL,
    calls     bigint NOT NULL,
    last_at   timestamptz NOT NULL,
    PRIMARY KEY (seller_id, key_id, month),
    FOREIGN KEY (seller_id, key_id) REFERENCES api_keys
);
ALTER TABLE api_key_calls ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON api_key_calls TO stratos_seller;
CREATE POLICY paid ON api_key_calls TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('api_keys')));

-- Counts one call, and returns the month that it was charged to. The commit
-- does not wait for the disk: a seller's calls all pass through one counter, and
-- would queue behind each other's flush.
-- +goose StatementBegin
CREATE FUNCTION charge_call(seller uuid, key uuid) RETURNS date
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM set_config('synchronous_commit', 'off', true), charge_quota(seller, 'api_calls', 1);
    INSERT INTO api_key_calls AS c VALUES (seller, key, usage_month(true), 1, now())
    ON CONFLICT (seller_id, key_id, month) DO UPDATE SET calls = c.calls + 1, last_at = now();
    RETURN usage_month(true);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION refund_call(seller uuid, key uuid, charged date) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM set_config('synchronous_commit', 'off', true);
    UPDATE usage SET used = used - 1 WHERE seller_id = seller AND quota = 'api_calls' AND month = charged AND used > 0;
    UPDATE api_key_calls SET calls = calls - 1 WHERE seller_id = seller AND key_id = key AND month = charged AND calls > 0;
    RETURN FOUND;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION charge_call, refund_call FROM PUBLIC;
GRANT EXECUTE ON FUNCTION charge_call, refund_call TO stratos_platform;

-- A row is stamped with the start of its transaction, which may commit much
-- later. Everything stamped before this moment has been committed, or never will be.
CREATE FUNCTION settled_until() RETURNS timestamptz
LANGUAGE sql SECURITY DEFINER SET search_path = public, pg_temp
AS $$ SELECT least(now(), min(xact_start)) FROM pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend' $$;
REVOKE EXECUTE ON FUNCTION settled_until FROM PUBLIC;
GRANT EXECUTE ON FUNCTION settled_until TO stratos_seller;

CREATE TABLE idempotent_requests (
    seller_id   uuid NOT NULL REFERENCES sellers,
    key         text NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now(),
    -- Empty, or 0, until the request has been answered.
    fingerprint bytea NOT NULL DEFAULT '',
    status      integer NOT NULL DEFAULT 0,
    etag        text NOT NULL DEFAULT '',
    body        bytea NOT NULL DEFAULT '',
    PRIMARY KEY (seller_id, key)
);
ALTER TABLE idempotent_requests ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON idempotent_requests TO stratos_seller;
GRANT SELECT (created_at), DELETE ON idempotent_requests TO stratos_platform;
CREATE POLICY seller ON idempotent_requests TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY platform ON idempotent_requests TO stratos_platform USING (true);

CREATE TABLE operator_tokens (
    id           uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    name         text NOT NULL,
    secret_hash  bytea NOT NULL UNIQUE,
    ending       text NOT NULL,
    created_by   text NOT NULL,
    created_at   timestamptz NOT NULL DEFAULT now(),
    last_used_at timestamptz,
    revoked_at   timestamptz
);
ALTER TABLE operator_tokens ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE (last_used_at, revoked_at) ON operator_tokens TO stratos_platform;
CREATE POLICY platform ON operator_tokens TO stratos_platform USING (true);

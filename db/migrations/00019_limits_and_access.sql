-- +goose Up

-- A bucket of tokens for each limit and whoever it counts. A full bucket is the same as none.
CREATE TABLE rate_limits (
    key     bytea PRIMARY KEY, -- a hash of the two
    full_at timestamptz NOT NULL
);
ALTER TABLE rate_limits ENABLE ROW LEVEL SECURITY;
GRANT SELECT, DELETE ON rate_limits TO stratos_platform;
CREATE POLICY platform ON rate_limits TO stratos_platform USING (true);

-- Takes a token from a bucket that has so many, and fills in so many seconds.
-- Returns 0, or else the seconds until there is one.
-- +goose StatementBegin
CREATE FUNCTION take_token(bucket bytea, tokens integer, seconds integer) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    period    CONSTANT interval := make_interval(secs => seconds);
    one_token CONSTANT interval := period / tokens;
BEGIN
    INSERT INTO rate_limits AS r VALUES (bucket, clock_timestamp() + one_token)
    ON CONFLICT (key) DO UPDATE SET full_at = greatest(r.full_at, clock_timestamp()) + one_token
    WHERE r.full_at + one_token <= clock_timestamp() + period;
    IF FOUND THEN
        RETURN 0;
    END IF;
    RETURN (SELECT greatest(1, ceil(extract(epoch FROM full_at + one_token - period - clock_timestamp())))
            FROM rate_limits WHERE key = bucket);
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION take_token FROM PUBLIC;
GRANT EXECUTE ON FUNCTION take_token TO stratos_seller, stratos_platform;

-- The operator's idempotent_requests, which no seller may see or claim.
CREATE TABLE operator_requests (
    subject     uuid NOT NULL, -- the seller that the route names, or zeros
    key         text NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now(),
    fingerprint bytea NOT NULL DEFAULT '',
    status      integer NOT NULL DEFAULT 0,
    etag        text NOT NULL DEFAULT '',
    body        bytea NOT NULL DEFAULT '',
    PRIMARY KEY (subject, key)
);
ALTER TABLE operator_requests ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON operator_requests TO stratos_platform;
CREATE POLICY platform ON operator_requests TO stratos_platform USING (true);

-- The slugs that shops have left. One leads to the shop that had it last, until any shop takes it.
CREATE TABLE old_slugs (
    seller_id uuid NOT NULL REFERENCES sellers,
    slug      text COLLATE "C" NOT NULL,
    PRIMARY KEY (seller_id, slug)
);
CREATE INDEX old_slugs_by_slug ON old_slugs (slug);
ALTER TABLE old_slugs ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON old_slugs TO stratos_platform;
CREATE POLICY platform ON old_slugs TO stratos_platform USING (true);

INSERT INTO old_slugs
SELECT DISTINCT ON (before ->> 'slug') seller_id, before ->> 'slug'
FROM audit_log
WHERE action = 'seller.settings_changed' AND seller_id IS NOT NULL AND before ->> 'slug' <> ''
    AND NOT EXISTS (SELECT FROM sellers s WHERE s.slug = before ->> 'slug')
ORDER BY before ->> 'slug', id DESC;

-- +goose StatementBegin
CREATE FUNCTION keep_old_slug() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    DELETE FROM old_slugs WHERE slug = NEW.slug;
    IF TG_OP = 'UPDATE' THEN
        INSERT INTO old_slugs VALUES (OLD.id, OLD.slug);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION keep_old_slug FROM PUBLIC;
CREATE TRIGGER slug_taken AFTER INSERT ON sellers FOR EACH ROW EXECUTE FUNCTION keep_old_slug();
CREATE TRIGGER slug_changed AFTER UPDATE OF slug ON sellers FOR EACH ROW WHEN (OLD.slug <> NEW.slug)
EXECUTE FUNCTION keep_old_slug();

-- The one rule for where a slug leads. The caller reads the shop under its own policy.
-- +goose StatementBegin
CREATE FUNCTION seller_with_slug(wanted text) RETURNS uuid
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN coalesce((SELECT id FROM sellers WHERE slug = wanted COLLATE "C"),
                    (SELECT seller_id FROM old_slugs WHERE slug = wanted COLLATE "C" LIMIT 1));
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION seller_with_slug FROM PUBLIC;
GRANT EXECUTE ON FUNCTION seller_with_slug TO stratos_seller, stratos_visitor, stratos_platform;

-- The policy on api_keys hides them from a tier without the feature. These let such a shop see and end its keys.
CREATE FUNCTION live_keys() RETURNS SETOF api_keys
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
    SELECT * FROM api_keys WHERE seller_id = current_seller() AND api_key_works(revoked_at, expires_at)
$$;
CREATE FUNCTION revoke_live_key(key uuid) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = public, pg_temp AS $$
    UPDATE api_keys SET revoked_at = now() WHERE seller_id = current_seller() AND id = key AND revoked_at IS NULL
$$;
REVOKE EXECUTE ON FUNCTION live_keys, revoke_live_key FROM PUBLIC;
GRANT EXECUTE ON FUNCTION live_keys, revoke_live_key TO stratos_seller;

-- A suspension closes the paid tables, except to the read-only transaction of an admin who views the shop.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION has_feature(wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF current_setting('stratos.viewing', true) = 'on' AND current_setting('transaction_read_only') = 'on' THEN
        RETURN EXISTS (SELECT FROM entitlements WHERE id = current_seller() AND wanted = ANY (features));
    END IF;
    RETURN seller_has(current_seller(), wanted);
END $$;
-- +goose StatementEnd

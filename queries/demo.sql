-- These queries write the demo's past, which no operation can.

-- Returns no row when the slug or the address is taken. No password opens the account.
-- name: AddDemoShop :one
WITH owner AS (
    INSERT INTO users (email, password_hash, verified_at, created_at)
    VALUES (@email::text, '', @opened_at::timestamptz, @opened_at::timestamptz)
    ON CONFLICT (email) DO NOTHING
    RETURNING id
)
INSERT INTO sellers (slug, name, contact_email, currency, timezone, tried_at, created_at)
SELECT @slug::text, @name::text, @email::text, @currency::text, @timezone::text,
       sqlc.narg(tried_at)::timestamptz, @opened_at::timestamptz
FROM owner
ON CONFLICT (slug) DO NOTHING
RETURNING id, (SELECT id FROM owner)::uuid AS owner_id;

-- The first version at other prices.
-- name: AddDemoVersion :exec
INSERT INTO tier_versions (tier, version, currency, monthly_price, yearly_price, features, quotas, created_at)
SELECT v.tier, @version::integer, v.currency, @monthly_price::bigint, @yearly_price::bigint, v.features, v.quotas,
       @created_at::timestamptz
FROM tier_versions v
WHERE v.tier = @tier::text AND v.version = 1;

-- name: AddDemoPrompt :exec
INSERT INTO feature_marks (seller_id, kind, feature, at) VALUES (@seller_id, 'prompted', @feature, @at);

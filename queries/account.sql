-- name: CreateUser :one
INSERT INTO users (email, password_hash, is_admin, search)
VALUES (@email, @password_hash, @is_admin, @search::text)
RETURNING id;

-- name: UserByEmail :one
SELECT * FROM users WHERE email = @email;

-- name: SetPassword :execrows
UPDATE users
SET password_hash = @new_hash
WHERE id = @id AND password_hash = @old_hash;

-- name: AddMember :exec
INSERT INTO members (seller_id, user_id, role)
VALUES (@seller_id, @user_id, @role);

-- Locks the user's row. So a sign-in with the old password either finishes before a change of password, which
-- then ends it, or fails.
-- name: CreateSignIn :execrows
INSERT INTO sign_ins (token_hash, user_id, pending, browser, address, expires_at)
SELECT @token_hash, u.id, u.totp_on, @browser, @address, now() + make_interval(secs => @seconds::integer)
FROM users u
WHERE u.id = @user_id AND u.password_hash = @password_hash
FOR SHARE;

-- The one query that authenticates a request. entitlements is a row of that view, or null for someone who is in no
-- shop. seen_at is written at most every five minutes, so that most requests write nothing.
-- name: Identify :one
WITH touched AS (
    UPDATE sign_ins t
    SET seen_at = now()
    WHERE t.token_hash = @token_hash
        AND t.seen_at BETWEEN now() - make_interval(secs => @idle::integer) AND now() - interval '5 minutes'
)
SELECT u.id, u.email, u.is_admin,
    (u.verified_at IS NOT NULL)::boolean AS verified,
    coalesce(m.role, '')::text AS role,
    (u.is_admin AND NOT u.totp_on AND (SELECT admin_totp FROM installation))::boolean AS needs_totp,
    (u.is_admin AND i.viewing IS NOT NULL)::boolean AS viewing,
    count(m.role) OVER () AS shops,
    (
        SELECT count(*)
        FROM messages n
        WHERE NOT n.from_seller
            AND n.seller_id = m.seller_id
            AND n.unread
            AND i.viewing IS NULL
    ) AS unread,
    (
        SELECT to_json(s)
        FROM entitlements s
        WHERE s.id = CASE WHEN u.is_admin THEN coalesce(i.viewing, m.seller_id) ELSE m.seller_id END
    )::json AS entitlements
FROM sign_ins i
JOIN users u ON u.id = i.user_id
LEFT JOIN members m ON m.user_id = u.id
WHERE i.token_hash = @token_hash
    AND NOT i.pending
    AND i.expires_at > now()
    AND i.seen_at > now() - make_interval(secs => @idle::integer)
ORDER BY m.seller_id IS NOT DISTINCT FROM i.shop DESC, m.created_at
LIMIT 1;

-- name: SignIns :many
SELECT id, browser, address, created_at, seen_at, (token_hash = @token_hash)::boolean AS current
FROM sign_ins
WHERE user_id = @user_id
    AND NOT pending
    AND expires_at > now()
    AND seen_at > now() - make_interval(secs => @idle::integer)
ORDER BY current DESC, seen_at DESC
LIMIT 100;

-- name: RevokeSignIn :exec
DELETE FROM sign_ins WHERE user_id = @user_id AND id = @id;

-- name: ShopsOf :many
SELECT s.id, s.name, s.tier_name, m.role
FROM members m
JOIN entitlements s ON s.id = m.seller_id
WHERE m.user_id = @user_id
ORDER BY s.name;

-- name: SwitchShop :execrows
UPDATE sign_ins i
SET shop = @shop::uuid,
    viewing = NULL
WHERE token_hash = @token_hash
    AND EXISTS (SELECT FROM members m WHERE m.user_id = i.user_id AND m.seller_id = @shop);

-- name: ViewShop :exec
UPDATE sign_ins
SET viewing = @viewing
WHERE token_hash = @token_hash;

-- name: DeleteSignIn :exec
DELETE FROM sign_ins WHERE token_hash = @token_hash;

-- name: DeleteOtherSignIns :exec
DELETE FROM sign_ins
WHERE user_id = @user_id AND token_hash <> @token_hash;

-- name: SecondsThrottled :one
SELECT coalesce(ceil(extract(epoch FROM max(expires_at) - now())), 0)::integer
FROM sign_in_failures
WHERE expires_at > now()
    AND (
        key = @account_key AND failures >= @account_limit::integer
        OR key = @address_key AND failures >= @address_limit::integer
    );

-- name: CountFailure :exec
INSERT INTO sign_in_failures AS f (key, failures, expires_at)
SELECT unnest(@keys::bytea[]), 1, now() + make_interval(secs => @seconds::integer)
ON CONFLICT (key) DO UPDATE
SET failures = CASE WHEN f.expires_at > now() THEN f.failures + 1 ELSE 1 END,
    expires_at = CASE WHEN f.expires_at > now() THEN f.expires_at ELSE excluded.expires_at END;

-- name: ClearFailures :exec
DELETE FROM sign_in_failures WHERE key = @key;

-- name: DeleteExpiredSignIns :exec
WITH failures AS (
    DELETE FROM sign_in_failures
    WHERE sign_in_failures.expires_at < now()
), links AS (
    DELETE FROM mailed_links
    WHERE mailed_links.expires_at < now()
)
DELETE FROM sign_ins
WHERE sign_ins.expires_at < now();

-- name: CreateUser :one
INSERT INTO users (email, password_hash, is_admin) VALUES (@email, @password_hash, @is_admin) RETURNING id;

-- name: UserByEmail :one
SELECT * FROM users WHERE email = @email;

-- name: SetPassword :execrows
UPDATE users SET password_hash = @new_hash WHERE id = @id AND password_hash = @old_hash;

-- name: AddMember :exec
INSERT INTO members (seller_id, user_id, role) VALUES (@seller_id, @user_id, @role);

-- Holding the user's row makes a sign-in with the old password either finish
-- before a change of password, which then ends it, or fail.
-- name: CreateSignIn :execrows
INSERT INTO sign_ins (token_hash, user_id, expires_at)
SELECT @token_hash, u.id, now() + make_interval(secs => @seconds::integer)
FROM users u WHERE u.id = @user_id AND u.password_hash = @password_hash FOR SHARE;

-- The one query that signs in a request. standing is a row of standings, or
-- null for someone who is a member of no shop.
-- name: Identify :one
SELECT u.id, u.email, u.is_admin, coalesce(m.role, '')::text AS role,
       (SELECT to_json(s) FROM standings s WHERE s.id = m.seller_id)::json AS standing
FROM sign_ins i
JOIN users u ON u.id = i.user_id
LEFT JOIN members m ON m.user_id = u.id
WHERE i.token_hash = @token_hash AND i.expires_at > now()
ORDER BY m.created_at LIMIT 1;

-- name: DeleteSignIn :exec
DELETE FROM sign_ins WHERE token_hash = @token_hash;

-- name: DeleteOtherSignIns :exec
DELETE FROM sign_ins WHERE user_id = @user_id AND token_hash <> @token_hash;

-- name: SecondsThrottled :one
SELECT coalesce(ceil(extract(epoch FROM max(expires_at) - now())), 0)::integer
FROM sign_in_failures
WHERE expires_at > now()
  AND (key = @account_key AND failures >= @account_limit::integer OR key = @address_key AND failures >= @address_limit::integer);

-- name: CountFailure :exec
INSERT INTO sign_in_failures AS f (key, failures, expires_at)
SELECT unnest(@keys::bytea[]), 1, now() + make_interval(secs => @seconds::integer)
ON CONFLICT (key) DO UPDATE SET
    failures = CASE WHEN f.expires_at > now() THEN f.failures + 1 ELSE 1 END,
    expires_at = CASE WHEN f.expires_at > now() THEN f.expires_at ELSE excluded.expires_at END;

-- name: ForgetFailures :exec
DELETE FROM sign_in_failures WHERE key = @key;

-- name: DeleteExpiredSignIns :exec
WITH failures AS (DELETE FROM sign_in_failures WHERE sign_in_failures.expires_at < now())
DELETE FROM sign_ins WHERE sign_ins.expires_at < now();

-- name: LockUser :one
SELECT * FROM users WHERE id = @id FOR NO KEY UPDATE;

-- name: AddLink :exec
INSERT INTO mailed_links (token_hash, user_id, purpose, expires_at)
VALUES (@token_hash, @user_id, @purpose, now() + make_interval(secs => @seconds::integer));

-- name: FindLink :one
SELECT user_id
FROM mailed_links
WHERE token_hash = @token_hash AND purpose = @purpose AND expires_at > now();

-- Using one link deletes the user's other links with the same purpose.
-- name: UseLink :one
DELETE FROM mailed_links l
WHERE l.purpose = @purpose
    AND l.user_id = (
        SELECT f.user_id
        FROM mailed_links f
        WHERE f.token_hash = @token_hash AND f.purpose = @purpose AND f.expires_at > now()
    )
RETURNING l.user_id;

-- name: MarkVerified :exec
UPDATE users
SET verified_at = coalesce(verified_at, now())
WHERE id = @id;

-- name: DropResetLinks :exec
DELETE FROM mailed_links
WHERE user_id = @user_id AND purpose = 'reset';

-- name: SetSecondFactor :exec
UPDATE users
SET totp_secret = @totp_secret,
    totp_on = @totp_on,
    totp_step = @totp_step,
    recovery = coalesce(@recovery::bytea[], '{}')
WHERE id = @id;

-- name: PendingSignIn :one
SELECT user_id
FROM sign_ins
WHERE token_hash = @token_hash AND pending AND created_at > now() - interval '10 minutes';

-- name: CompleteSignIn :exec
UPDATE sign_ins
SET pending = false,
    token_hash = @new_hash
WHERE token_hash = @token_hash;

-- name: Admins :many
SELECT * FROM users WHERE is_admin ORDER BY email;

-- name: LockAdmins :many
SELECT id
FROM users
WHERE is_admin
ORDER BY id
FOR NO KEY UPDATE;

-- name: SetAdmin :exec
WITH unassigned AS (
    DELETE FROM managers
    WHERE user_id = @id AND NOT @is_admin::boolean
)
UPDATE users
SET is_admin = @is_admin
WHERE id = @id;

-- name: SetProfile :exec
UPDATE users
SET name = @name,
    phone = @phone,
    booking_link = @booking_link
WHERE id = @id;

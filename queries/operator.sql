-- name: CreateToken :one
INSERT INTO operator_tokens (name, secret_hash, ending, created_by)
VALUES ($1, $2, $3, $4)
RETURNING *;

-- name: Tokens :many
SELECT *
FROM operator_tokens
ORDER BY revoked_at IS NULL DESC, created_at DESC;

-- name: RevokeToken :one
UPDATE operator_tokens
SET revoked_at = now()
WHERE id = @id AND revoked_at IS NULL
RETURNING *;

-- last_used_at is written at most once a minute, so that most calls write nothing.
-- name: IdentifyToken :one
WITH touched AS (
    UPDATE operator_tokens t
    SET last_used_at = now()
    WHERE t.secret_hash = @secret_hash
        AND t.revoked_at IS NULL
        AND coalesce(t.last_used_at < now() - interval '1 minute', true)
)
SELECT *
FROM operator_tokens o
WHERE o.secret_hash = @secret_hash AND o.revoked_at IS NULL;

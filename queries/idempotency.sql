-- name: ClaimRequest :execrows
INSERT INTO idempotent_requests (seller_id, key)
VALUES (current_seller(), @key)
ON CONFLICT DO NOTHING;

-- name: ClaimedRequest :one
SELECT fingerprint, status, etag, body
FROM idempotent_requests
WHERE key = @key;

-- name: SaveResponse :exec
UPDATE idempotent_requests
SET fingerprint = @fingerprint,
    status = @status,
    etag = @etag,
    body = @body
WHERE key = @key;

-- name: ClaimOperatorRequest :execrows
INSERT INTO operator_requests (subject, key)
VALUES (@subject, @key)
ON CONFLICT DO NOTHING;

-- name: ClaimedOperatorRequest :one
SELECT fingerprint, status, etag, body
FROM operator_requests
WHERE subject = @subject AND key = @key;

-- name: SaveOperatorResponse :exec
UPDATE operator_requests
SET fingerprint = @fingerprint,
    status = @status,
    etag = @etag,
    body = @body
WHERE subject = @subject AND key = @key;

-- name: DeleteOldRequests :exec
WITH operators AS (
    DELETE FROM operator_requests
    WHERE operator_requests.created_at < now() - interval '24 hours'
)
DELETE FROM idempotent_requests
WHERE idempotent_requests.created_at < now() - interval '24 hours';

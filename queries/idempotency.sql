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

-- name: ReleaseRequest :exec
DELETE FROM idempotent_requests WHERE key = @key;

-- name: DeleteOldRequests :exec
DELETE FROM idempotent_requests
WHERE created_at < now() - interval '24 hours';

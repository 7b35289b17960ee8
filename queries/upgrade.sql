-- name: CreateRequest :exec
INSERT INTO upgrade_requests (seller_id, tier, feature, quota, note, requested_by, billing_interval)
VALUES ($1, $2, $3, $4, $5, $6, $7);

-- name: LatestRequest :one
SELECT *
FROM upgrade_requests
WHERE seller_id = @seller_id
ORDER BY status = 'pending' DESC, created_at DESC
LIMIT 1;

-- name: WithdrawRequest :one
UPDATE upgrade_requests
SET status = 'withdrawn', closed_at = now()
WHERE seller_id = @seller_id AND status = 'pending'
RETURNING tier;

-- name: CloseRequest :one
UPDATE upgrade_requests
SET status = @status, answer = @answer, closed_at = now()
WHERE seller_id = @seller_id AND id = @id AND status = 'pending'
RETURNING *;

-- name: PendingRequests :many
SELECT sqlc.embed(upgrade_requests), sqlc.embed(entitlements)
FROM upgrade_requests
JOIN entitlements ON entitlements.id = upgrade_requests.seller_id
WHERE upgrade_requests.status = 'pending'
ORDER BY upgrade_requests.created_at
LIMIT @page_size;

-- name: CountPendingRequests :one
SELECT count(*) FROM upgrade_requests WHERE status = 'pending';

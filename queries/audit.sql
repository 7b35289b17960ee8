-- name: Audit :exec
INSERT INTO audit_log (seller_id, user_id, actor, action, before, after, reason) VALUES ($1, $2, $3, $4, $5, $6, $7);

-- name: AuditOfSeller :many
SELECT * FROM audit_log WHERE seller_id = @seller_id::uuid AND id < @before_id ORDER BY id DESC LIMIT @page_size;

-- name: Audit :exec
INSERT INTO audit_log (seller_id, user_id, actor, action, before, after, reason, search)
VALUES (@seller_id, @user_id, @actor, @action, @before, @after, @reason, @search::text);

-- name: AuditOfSeller :many
SELECT *
FROM audit_log
WHERE seller_id = @seller_id::uuid AND id < @before_id
ORDER BY id DESC
LIMIT @page_size;

-- name: SearchAudit :many
SELECT sqlc.embed(audit_log), coalesce(s.slug, '')::text AS slug
FROM audit_log
LEFT JOIN sellers s ON s.id = audit_log.seller_id
WHERE audit_log.id < @before_id
    AND @action::text IN ('', action)
    AND @slug::text IN ('', s.slug)
    AND coalesce(audit_log.search, lower(actor COLLATE "C")) LIKE @actor::text
    AND at >= @since
    AND at < @until
ORDER BY audit_log.id DESC
LIMIT @page_size;

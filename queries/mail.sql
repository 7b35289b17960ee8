-- name: AddMail :exec
INSERT INTO mails (id, seller_id, key, recipient, reply_to, subject, paragraphs, button, path, lifetime_seconds)
VALUES (@id, current_seller(), @key, @recipient, @reply_to, @subject, @paragraphs, @button, @path, @lifetime_seconds)
ON CONFLICT DO NOTHING;

-- This only spares ClaimMail from passing over the same rows again and again.
-- name: SetStaleMailAside :exec
UPDATE mails
SET due_at = NULL
WHERE id IN (
    SELECT m.id
    FROM mails m
    WHERE m.due_at <= now() AND mail_status(m) = 'stale'
    FOR NO KEY UPDATE SKIP LOCKED
);

-- name: ClaimMail :one
UPDATE mails
SET lease = gen_random_uuid(),
    due_at = now() + make_interval(secs => @lease_seconds::float),
    attempts = attempts + 1
WHERE id = (
    SELECT m.id
    FROM mails m
    WHERE m.due_at <= now() AND m.id <> ALL (@except_ids::uuid[]) AND mail_status(m) IN ('waiting', 'retrying')
    ORDER BY m.due_at
    LIMIT 1
    FOR NO KEY UPDATE SKIP LOCKED
)
RETURNING *;

-- name: RenewMailLease :execrows
UPDATE mails
SET due_at = now() + make_interval(secs => @lease_seconds::float)
WHERE id = @id AND lease = @lease;

-- A mail that the server took is sent, whoever has the lease by now.
-- name: MarkSent :exec
UPDATE mails
SET sent_at = now(),
    path = '',
    due_at = NULL,
    lease = NULL,
    last_error = ''
WHERE id = @id;

-- name: MarkNotSent :exec
UPDATE mails
SET due_at = CASE WHEN NOT @refused::boolean THEN now() + make_interval(secs => @retry_seconds::float) END,
    lease = NULL,
    refused = @refused,
    last_error = @last_error
WHERE id = @id AND lease = @lease;

-- name: WaitingMail :many
SELECT sqlc.embed(m), mail_status(m)::text AS status, link_is_dead(m.path)::boolean AS link_is_dead
FROM mails m
WHERE m.sent_at IS NULL AND m.discarded_at IS NULL AND m.id <= @highest_id AND m.recipient LIKE @recipient
ORDER BY m.id DESC
LIMIT @page_size;

-- name: CountWaitingMail :one
SELECT count(*) FROM mails WHERE sent_at IS NULL AND discarded_at IS NULL;

-- name: ResendMail :one
UPDATE mails m
SET due_at = now(),
    resent_at = now(),
    lease = NULL,
    attempts = 0,
    refused = false
WHERE m.id = @id AND mail_status(m) NOT IN ('sent', 'discarded', 'sending')
RETURNING m.recipient, m.subject;

-- name: DiscardMail :one
UPDATE mails m
SET discarded_at = now(),
    path = '',
    due_at = NULL,
    lease = NULL
WHERE m.id = @id AND mail_status(m) NOT IN ('sent', 'discarded', 'sending')
RETURNING m.recipient, m.subject;

-- name: DiscardStaleMail :execrows
UPDATE mails m
SET discarded_at = now(),
    path = '',
    due_at = NULL,
    lease = NULL
WHERE m.sent_at IS NULL AND mail_status(m) = 'stale';

-- name: DeleteOldMail :exec
DELETE FROM mails WHERE created_at < now() - interval '400 days';

-- name: NearQuota :many
SELECT m.seller_id, s.slug, s.name, m.quota, m.used, m.month::text AS month, m.maximum::bigint AS most
FROM meters m
JOIN sellers s ON s.id = m.seller_id
WHERE m.used > 0 AND m.maximum > 0 AND m.used * 5 >= m.maximum * 4
ORDER BY m.used::float / m.maximum DESC, s.slug;

-- name: MailedKeys :many
SELECT DISTINCT key FROM mails WHERE key = ANY (@keys::text[]);

-- name: AddMail :execrows
INSERT INTO mails (id, seller_id, key, recipient, subject, paragraphs, button, path)
VALUES (@id, current_seller(), @key, @recipient, @subject, @paragraphs, @button, @path)
ON CONFLICT DO NOTHING;

-- name: LockUnsentMail :one
SELECT *
FROM mails
WHERE id = @id AND sent_at IS NULL
FOR NO KEY UPDATE;

-- name: MarkSent :exec
UPDATE mails SET sent_at = now(), path = '' WHERE id = @id;

-- name: WaitingMail :many
SELECT *
FROM mails
WHERE sent_at IS NULL AND id <= @highest_id AND recipient LIKE @recipient
ORDER BY id DESC
LIMIT @page_size;

-- name: CountWaitingMail :one
SELECT count(*) FROM mails WHERE sent_at IS NULL;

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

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

-- Periods after which the tier changes, from a day ago to a week ahead.
-- name: EndingPeriods :many
SELECT
    sqlc.embed(standings),
    p.status,
    p.expires_at::timestamptz AS ends_at,
    t.name AS ending,
    coalesce(nt.name, free.name)::text AS afterwards,
    extract(epoch FROM p.expires_at - now())::bigint AS seconds_left
FROM subscriptions p
JOIN standings ON standings.id = p.seller_id AND standings.source <> 'direct'
JOIN tiers t ON t.key = p.tier
JOIN tiers free ON free.key = 'basic'
LEFT JOIN subscriptions n ON n.seller_id = p.seller_id
    AND n.starts_at = p.expires_at
    AND n.status IN ('active', 'trialing')
LEFT JOIN tiers nt ON nt.key = n.tier
WHERE p.status IN ('active', 'trialing')
    AND p.starts_at <= now()
    AND n.tier IS DISTINCT FROM p.tier
    AND p.expires_at BETWEEN now() - interval '1 day' AND now() + interval '7 days';

-- name: NearQuota :many
SELECT m.seller_id, s.slug, s.name, m.quota, m.used, m.month::text AS month, m.maximum::bigint AS most
FROM meters m
JOIN sellers s ON s.id = m.seller_id
WHERE m.used > 0 AND m.maximum > 0 AND m.used * 5 >= m.maximum * 4
ORDER BY m.used::float / m.maximum DESC, s.slug;

-- name: MailedKeys :many
SELECT DISTINCT key FROM mails WHERE key = ANY (@keys::text[]);

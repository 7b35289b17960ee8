-- +goose Up

-- The outbox is the queue: a mail's own row says when it is tried next, so no lost job can strand it.
ALTER TABLE mails
    ADD reply_to         text NOT NULL DEFAULT '',
    ADD lifetime_seconds integer NOT NULL DEFAULT 3 * 86400,
    ADD due_at           timestamptz, -- the next attempt, or the end of the lease; null if none is to come
    ADD lease            uuid,        -- names the attempt that is under way
    ADD attempts         integer NOT NULL DEFAULT 0,
    ADD last_error       text NOT NULL DEFAULT '',
    ADD refused          boolean NOT NULL DEFAULT false,
    ADD resent_at        timestamptz,
    ADD discarded_at     timestamptz; -- the row stays, so that its key keeps the notice from coming again

UPDATE mails
SET due_at = created_at,
    lifetime_seconds = CASE
        WHEN path LIKE '/verify/%' OR path LIKE '/invitations/%' THEN 7 * 86400
        WHEN path LIKE '/reset/%' AND subject = 'Choose a new password' THEN 3600
        WHEN key LIKE 'ending/%/1' THEN 86400
        ELSE lifetime_seconds
    END
WHERE sent_at IS NULL;

UPDATE mails m
SET reply_to = coalesce(
    nullif(s.contact_email, ''),
    (SELECT min(u.email) FROM members JOIN users u ON u.id = user_id WHERE seller_id = s.id AND role = 'owner'),
    ''
)
FROM sellers s
WHERE s.id = m.seller_id AND m.sent_at IS NULL AND m.path LIKE '/orders/%';

ALTER TABLE mails ALTER due_at SET DEFAULT now();
CREATE INDEX mails_due ON mails (due_at) WHERE due_at IS NOT NULL;
REVOKE UPDATE (path, sent_at) ON mails FROM stratos_seller;

-- A link that works once is dead when it has expired, or has been used, replaced or withdrawn.
-- +goose StatementBegin
CREATE FUNCTION link_is_dead(path text) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN split_part(path, '/', 2) IN ('verify', 'reset')
            THEN NOT EXISTS (SELECT FROM mailed_links WHERE token_hash = link.hash AND expires_at > now())
        WHEN split_part(path, '/', 2) = 'invitations'
            THEN NOT EXISTS (SELECT FROM invitations WHERE token_hash = link.hash AND expires_at > now())
        ELSE false
    END
    FROM sha256(convert_to(split_part(path, '/', 3), 'UTF8')) AS link (hash)
$$;
-- +goose StatementEnd

-- The one place that says what becomes of a mail. An admin's resend starts its lifetime again, whatever its link.
-- +goose StatementBegin
CREATE FUNCTION mail_status(m mails) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN m.sent_at IS NOT NULL THEN 'sent'
        WHEN m.discarded_at IS NOT NULL THEN 'discarded'
        WHEN m.lease IS NOT NULL AND m.due_at > now() THEN 'sending'
        WHEN m.refused THEN 'refused'
        WHEN coalesce(m.resent_at, m.created_at) + make_interval(secs => m.lifetime_seconds) <= now() THEN 'stale'
        WHEN m.resent_at IS NULL AND link_is_dead(m.path) THEN 'stale'
        WHEN m.attempts > 0 THEN 'retrying'
        ELSE 'waiting'
    END
$$;
-- +goose StatementEnd

-- name: Invite :exec
INSERT INTO invitations (seller_id, email, role, token_hash, invited_by, expires_at)
VALUES (current_seller(), @email, @role, @token_hash, @invited_by, now() + make_interval(days => @days::integer));

-- name: Invitations :many
SELECT *
FROM invitations
WHERE expires_at > now()
ORDER BY expires_at;

-- name: ReplaceInvitation :exec
DELETE FROM invitations
WHERE email = @email OR expires_at <= now();

-- name: DeleteInvitation :one
DELETE FROM invitations
WHERE seller_id = @seller_id AND id = @id
RETURNING *;

-- name: DeleteExpiredInvitations :exec
DELETE FROM invitations WHERE expires_at <= now();

-- name: InvitationByToken :one
SELECT
    sqlc.embed(invitations),
    s.name AS shop,
    EXISTS (SELECT FROM users u WHERE u.email = invitations.email) AS has_account
FROM invitations
JOIN sellers s ON s.id = invitations.seller_id
WHERE token_hash = @token_hash AND expires_at > now();

-- name: SetRole :exec
UPDATE members SET role = @role WHERE user_id = @user_id;

-- Also deletes the invitations that the member sent.
-- name: RemoveMember :exec
WITH sent AS (
    DELETE FROM invitations
    WHERE invited_by = @email
)
DELETE FROM members
WHERE user_id = @user_id;

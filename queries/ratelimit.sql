-- name: TakeToken :one
SELECT take_token(@key::bytea, @tokens::integer, @seconds::integer)::integer;

-- name: DeleteFullBuckets :exec
DELETE FROM rate_limits WHERE full_at < now();

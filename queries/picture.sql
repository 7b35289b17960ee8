-- name: AddPicture :one
INSERT INTO pictures (seller_id, content_type, image, thumbnail)
VALUES (current_seller(), $1, $2, $3)
RETURNING id;

-- name: PictureBytes :one
SELECT coalesce(sum(octet_length(image) + octet_length(thumbnail)), 0)::bigint
FROM pictures;

-- name: Picture :one
SELECT content_type, (CASE WHEN @small::boolean THEN thumbnail ELSE image END)::bytea AS data
FROM pictures
WHERE id = @id;

-- name: SellersWithPictures :many
SELECT DISTINCT seller_id FROM pictures;

-- name: MarkUnusedPictures :exec
UPDATE pictures
SET unused_since = CASE WHEN unused_since IS NULL THEN now() END
WHERE (unused_since IS NULL) <> picture_in_use(id);

-- name: HasPicture :one
SELECT EXISTS (SELECT FROM pictures WHERE id = @id);

-- name: DeleteUnusedPictures :exec
DELETE FROM pictures
WHERE unused_since < now() - make_interval(days => @days::integer);

-- name: AddChunk :exec
INSERT INTO import_chunks (seller_id, import_id, position, data)
VALUES (current_seller(), @import_id, @position, @data);

-- name: Chunk :one
SELECT data
FROM import_chunks
WHERE import_id = @import_id AND position = @position;

-- name: DeleteChunks :exec
DELETE FROM import_chunks
WHERE seller_id = @seller_id AND import_id = @import_id;

-- name: AddChanges :exec
INSERT INTO import_changes (seller_id, import_id, position, first_row, drastic, free, before, after)
SELECT
    (SELECT current_seller()),
    @import_id,
    unnest(@positions::integer[]),
    unnest(@first_rows::integer[]),
    unnest(@drastic::boolean[]),
    unnest(@free::boolean[]),
    unnest(@befores::bytea[]),
    unnest(@afters::bytea[]);

-- name: ChangesBetween :many
SELECT position, first_row, drastic, before, after, kept
FROM import_changes
WHERE import_id = @import_id AND position > @after_position AND position <= @last_position
ORDER BY position;

-- name: ChangesOfKind :many
SELECT position, first_row, drastic, before, after, kept
FROM import_changes
WHERE import_id = @import_id
    AND position > @after_position
    AND CASE @kind::text
        WHEN 'created' THEN before IS NULL
        WHEN 'updated' THEN before IS NOT NULL
        WHEN 'drastic' THEN drastic
        WHEN 'free' THEN free
        WHEN 'kept' THEN kept <> ''
        ELSE true
    END
ORDER BY position
LIMIT @page_size;

-- name: RecordKept :exec
UPDATE import_changes
SET kept = (sqlc.arg(reasons)::text[])[array_position(sqlc.arg(positions)::integer[], position)]
WHERE import_id = @import_id AND position = ANY (sqlc.arg(positions)::integer[]);

-- name: AddProblems :exec
INSERT INTO import_problems (seller_id, import_id, kind, row_number, position, column_name, message)
SELECT
    (SELECT current_seller()),
    @import_id,
    unnest(@kinds::text[]),
    unnest(@row_numbers::integer[]),
    unnest(@positions::integer[]),
    unnest(@column_names::text[]),
    unnest(@messages::text[]);

-- name: Problems :many
SELECT row_number, position, column_name, message
FROM import_problems
WHERE import_id = @import_id
    AND kind = @kind
    AND (row_number, position) > (@after_row::integer, @after_position::integer)
ORDER BY row_number, position
LIMIT @page_size;

-- name: DeletePreview :exec
WITH problems AS (
    DELETE FROM import_problems p
    WHERE p.seller_id = @seller_id AND p.import_id = @import_id
)
DELETE FROM import_changes c
WHERE c.seller_id = @seller_id AND c.import_id = @import_id;

-- name: CreateImport :one
INSERT INTO imports (
    seller_id, id, actor_id, uploaded_by, file_name, file_size, dry_run, skip_errors, strict, encoding, expires_at
)
VALUES (
    current_seller(),
    @id, @actor_id, @uploaded_by, @file_name, @file_size, @dry_run, @skip_errors, @strict, @encoding,
    now() + make_interval(days => @days::integer)
)
RETURNING *;

-- name: UnappliedUploads :one
SELECT count(*) FILTER (WHERE status IN ('queued', 'running', 'previewed')) AS waiting,
    coalesce(sum(file_size), 0)::bigint AS bytes
FROM imports
WHERE applied_at IS NULL AND NOT purged;

-- name: LockUploads :exec
SELECT pg_advisory_xact_lock(hashtextextended('uploads ' || current_seller(), 0));

-- name: ImportByID :one
SELECT * FROM imports WHERE id = @id;

-- name: LockImport :one
SELECT * FROM imports WHERE id = @id FOR NO KEY UPDATE;

-- name: Imports :many
SELECT *
FROM imports
WHERE id < @before_id
ORDER BY id DESC
LIMIT @page_size;

-- name: QueueStep :one
UPDATE imports
SET status = 'queued',
    step = @step,
    revision = revision + 1,
    actor_id = @actor_id,
    dry_run = @dry_run,
    skip_errors = @skip_errors,
    encoding = @encoding,
    mapping = @mapping,
    notice = @notice,
    progress = 0,
    heartbeat_at = now()
WHERE id = @id
RETURNING *;

-- The updates that name a revision match nothing once the import has been cancelled or has moved to another step.

-- name: Heartbeat :one
UPDATE imports
SET status = 'running',
    progress = greatest(progress, @progress::real),
    heartbeat_at = now()
WHERE seller_id = @seller_id
    AND id = @id
    AND revision = @revision
    AND status IN ('queued', 'running')
RETURNING *;

-- name: EndStep :one
UPDATE imports
SET status = @status,
    notice = @notice,
    revision = revision + 1
WHERE seller_id = @seller_id AND id = @id AND revision = @revision
RETURNING *;

-- name: RecordPreview :one
UPDATE imports
SET currency = @currency,
    layout = @layout,
    mapping = @mapping,
    row_count = @row_count,
    created = @created,
    updated = @updated,
    unchanged = @unchanged,
    failed = @failed,
    skipped = @skipped,
    drastic = @drastic,
    free = @free,
    problem_groups = @problem_groups,
    error_count = @error_count,
    warning_count = @warning_count,
    products_taken = @products_taken,
    products_freed = @products_freed,
    rows_taken = @rows_taken
WHERE id = @id AND revision = @revision
RETURNING *;

-- Setting applied_at is what charges import_rows.
-- name: RecordApplied :one
UPDATE imports
SET status = 'applied',
    notice = '',
    revision = revision + 1,
    applied_at = now(),
    expires_at = now() + make_interval(days => @days::integer)
WHERE id = @id AND revision = @revision
RETURNING *;

-- name: RecordUndone :one
UPDATE imports
SET status = 'undone',
    notice = '',
    revision = revision + 1,
    undone_at = now(),
    kept = @kept
WHERE id = @id AND revision = @revision
RETURNING *;

-- Only one of a seller's imports is worked on at a time.
-- name: TryLockImports :one
SELECT pg_try_advisory_xact_lock(hashtextextended('imports ' || current_seller(), 0));

-- name: StalledImports :many
UPDATE imports
SET heartbeat_at = now()
WHERE (seller_id, id) IN (
    SELECT seller_id, id
    FROM imports
    WHERE status IN ('queued', 'running')
        AND heartbeat_at < now() - make_interval(secs => @seconds::integer)
    FOR NO KEY UPDATE SKIP LOCKED
)
RETURNING *;

-- name: PurgeOneImport :one
UPDATE imports
SET purged = true,
    revision = revision + 1,
    status = CASE status WHEN 'previewed' THEN 'cancelled' ELSE status END
WHERE (seller_id, id) IN (
    SELECT seller_id, id
    FROM imports
    WHERE NOT purged AND expires_at < now() AND status NOT IN ('queued', 'running')
    LIMIT 1
    FOR NO KEY UPDATE SKIP LOCKED
)
RETURNING seller_id, id;

-- name: Mapping :one
SELECT fields FROM import_mappings WHERE signature = @signature;

-- name: RememberMapping :exec
INSERT INTO import_mappings (seller_id, signature, fields)
VALUES (current_seller(), @signature, @fields)
ON CONFLICT (seller_id, signature) DO UPDATE
SET fields = excluded.fields;

-- name: ImportAnswers :many
SELECT question, answer FROM import_answers;

-- name: RememberAnswers :exec
INSERT INTO import_answers (seller_id, question, answer)
SELECT (SELECT current_seller()), unnest(@questions::text[]), unnest(@answers::text[])
ON CONFLICT (seller_id, question) DO UPDATE
SET answer = excluded.answer;

-- name: ForgetMapping :exec
DELETE FROM import_mappings WHERE signature = @signature;

-- name: CreateEdit :one
INSERT INTO imports (
    seller_id, id, actor_id, uploaded_by, file_name, file_size, dry_run, edit, row_count, expires_at
)
VALUES (
    current_seller(),
    @id, @actor_id, @uploaded_by, @file_name, 0, true, @edit, @row_count,
    now() + make_interval(days => @days::integer)
)
RETURNING *;

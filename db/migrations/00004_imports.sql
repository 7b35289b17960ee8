-- +goose Up
CREATE TABLE imports (
    seller_id      uuid NOT NULL REFERENCES sellers,
    id             uuid NOT NULL,
    actor_id       uuid NOT NULL, -- the member or API key that asked for the current step
    uploaded_by    text NOT NULL,
    file_name      text NOT NULL,
    file_size      bigint NOT NULL,
    status         text NOT NULL DEFAULT 'queued'
        CHECK (status IN ('queued', 'running', 'previewed', 'applied', 'failed', 'cancelled', 'undone')),
    step           text NOT NULL DEFAULT 'read' CHECK (step IN ('read', 'apply', 'undo')),
    -- Goes up whenever a step is asked for, so that a job for an earlier one does nothing.
    turn           integer NOT NULL DEFAULT 1,
    dry_run        boolean NOT NULL,
    skip_errors    boolean NOT NULL DEFAULT false,
    encoding       text NOT NULL DEFAULT '',
    mapping        text[], -- the seller's choice of field for each column
    progress       real NOT NULL DEFAULT 0,
    heartbeat_at   timestamptz NOT NULL DEFAULT now(),
    notice         text NOT NULL DEFAULT '', -- why the last step did not end as asked
    -- What reading the file found.
    currency       text NOT NULL DEFAULT '',
    layout         jsonb NOT NULL DEFAULT '{}',
    row_count      integer NOT NULL DEFAULT 0,
    created        integer NOT NULL DEFAULT 0,
    updated        integer NOT NULL DEFAULT 0,
    unchanged      integer NOT NULL DEFAULT 0,
    failed         integer NOT NULL DEFAULT 0,
    skipped        integer NOT NULL DEFAULT 0,
    drastic        integer NOT NULL DEFAULT 0,
    error_count    integer NOT NULL DEFAULT 0,
    warning_count  integer NOT NULL DEFAULT 0,
    products_taken integer NOT NULL DEFAULT 0, -- from the quota, by creating or restoring
    products_freed integer NOT NULL DEFAULT 0, -- by archiving
    rows_taken     integer NOT NULL DEFAULT 0 CHECK (rows_taken >= 0),
    kept           integer NOT NULL DEFAULT 0, -- products that undo did not wholly restore
    created_at     timestamptz NOT NULL DEFAULT now(),
    applied_at     timestamptz,
    undone_at      timestamptz,
    -- When the file, the preview and the undo data go. This row stays.
    expires_at     timestamptz NOT NULL,
    purged         boolean NOT NULL DEFAULT false,
    PRIMARY KEY (seller_id, id)
);
CREATE INDEX imports_at_work ON imports (heartbeat_at) WHERE status IN ('queued', 'running');
CREATE INDEX imports_to_purge ON imports (expires_at) WHERE NOT purged;

CREATE TABLE import_chunks (
    seller_id uuid NOT NULL,
    import_id uuid NOT NULL,
    position  integer NOT NULL,
    data      bytea NOT NULL,
    PRIMARY KEY (seller_id, import_id, position),
    FOREIGN KEY (seller_id, import_id) REFERENCES imports
);
ALTER TABLE import_chunks ALTER data SET STORAGE EXTERNAL;

-- One row for each product that an import creates or updates. The preview shows
-- it, apply writes it and undo reverses it. The JSON is kept as bytes, because
-- only the application reads it.
CREATE TABLE import_changes (
    seller_id uuid NOT NULL,
    import_id uuid NOT NULL,
    position  integer NOT NULL,
    first_row integer NOT NULL,
    drastic   boolean NOT NULL,
    before    bytea, -- null for a new product
    after     bytea NOT NULL,
    kept      text NOT NULL DEFAULT '', -- what undo left alone, and why
    PRIMARY KEY (seller_id, import_id, position),
    FOREIGN KEY (seller_id, import_id) REFERENCES imports
);

-- 'held' marks a sound row of a product that failed on another row.
CREATE TABLE import_problems (
    seller_id   uuid NOT NULL,
    import_id   uuid NOT NULL,
    kind        text NOT NULL CHECK (kind IN ('error', 'warning', 'held')),
    row_number  integer NOT NULL,
    position    integer NOT NULL,
    column_name text NOT NULL,
    message     text NOT NULL,
    PRIMARY KEY (seller_id, import_id, kind, row_number, position),
    FOREIGN KEY (seller_id, import_id) REFERENCES imports
);

CREATE TABLE import_mappings (
    seller_id uuid NOT NULL REFERENCES sellers,
    signature text NOT NULL,
    fields    text[] NOT NULL,
    PRIMARY KEY (seller_id, signature)
);

ALTER TABLE imports ENABLE ROW LEVEL SECURITY;
ALTER TABLE import_chunks ENABLE ROW LEVEL SECURITY;
ALTER TABLE import_changes ENABLE ROW LEVEL SECURITY;
ALTER TABLE import_problems ENABLE ROW LEVEL SECURITY;
ALTER TABLE import_mappings ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE ON imports TO stratos_seller;
GRANT SELECT, INSERT ON import_chunks TO stratos_seller;
GRANT SELECT, INSERT, UPDATE, DELETE ON import_changes, import_problems, import_mappings TO stratos_seller;
CREATE POLICY paid ON imports TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));
CREATE POLICY paid ON import_chunks TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));
CREATE POLICY paid ON import_changes TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));
CREATE POLICY paid ON import_problems TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));
CREATE POLICY paid ON import_mappings TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));

-- The platform tracks the jobs and purges what has expired, whatever the
-- seller's tier. It cannot read the files or the products.
GRANT SELECT, UPDATE ON imports TO stratos_platform;
GRANT SELECT (seller_id, import_id), DELETE ON import_chunks, import_changes, import_problems TO stratos_platform;
CREATE POLICY platform ON imports TO stratos_platform USING (true);
CREATE POLICY platform ON import_chunks TO stratos_platform USING (true);
CREATE POLICY platform ON import_changes TO stratos_platform USING (true);
CREATE POLICY platform ON import_problems TO stratos_platform USING (true);

-- +goose StatementBegin
CREATE FUNCTION charge_import() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM charge_quota(n.seller_id, 'import_rows', sum(n.rows_taken))
    FROM new_rows n JOIN old_rows o USING (seller_id, id)
    WHERE o.applied_at IS NULL AND n.applied_at IS NOT NULL GROUP BY n.seller_id;
    RETURN NULL;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION charge_import FROM PUBLIC;
CREATE TRIGGER charge_update AFTER UPDATE ON imports REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows EXECUTE FUNCTION charge_import();

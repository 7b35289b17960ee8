-- +goose Up
ALTER TABLE imports
    -- Stop at the preview if it has a question that the seller has not answered.
    ADD strict boolean NOT NULL DEFAULT false,
    -- Products that would go on sale at 0.
    ADD free integer NOT NULL DEFAULT 0,
    -- The errors and warnings, with like ones together. Imports from before this column have none.
    ADD problem_groups jsonb NOT NULL DEFAULT '{}';
ALTER TABLE import_changes ADD free boolean NOT NULL DEFAULT false;

-- What a seller answered in a preview. A question's key includes the signature of the file's header.
CREATE TABLE import_answers (
    seller_id uuid NOT NULL REFERENCES sellers,
    question  text NOT NULL,
    answer    text NOT NULL,
    PRIMARY KEY (seller_id, question)
);
ALTER TABLE import_answers ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE ON import_answers TO stratos_seller;
CREATE POLICY paid ON import_answers TO stratos_seller
    USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('bulk')));

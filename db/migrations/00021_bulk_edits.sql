-- +goose Up
-- An import may have no file, and instead one change to make to many products.
ALTER TABLE imports ADD COLUMN edit jsonb;

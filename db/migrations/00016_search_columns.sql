-- +goose Up
-- What the console searches: the shop's name, the person's address and the actor, as the package db/search folds them.
-- Where it is null, the original is searched in lower case, which is the same for ASCII.
ALTER TABLE sellers ADD COLUMN search text COLLATE "C";
ALTER TABLE users ADD COLUMN search text COLLATE "C";
ALTER TABLE audit_log ADD COLUMN search text COLLATE "C";
GRANT UPDATE (search) ON sellers TO stratos_seller;
GRANT INSERT (search) ON audit_log TO stratos_seller, stratos_platform;

DROP INDEX sellers_search;
CREATE INDEX sellers_search ON sellers
USING gin (coalesce(search, lower(name COLLATE "C")) gin_trgm_ops, slug gin_trgm_ops) WITH (fastupdate = off);

DROP INDEX users_search;
CREATE INDEX users_search ON users
USING gin (coalesce(search, lower(email COLLATE "C")) gin_trgm_ops) WITH (fastupdate = off);

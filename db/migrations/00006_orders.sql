-- +goose Up
-- A refund is a row of its own, dated when it was made. One that was made here
-- names the sale that it is for, and is listed only with that.
CREATE TABLE orders (
    seller_id   uuid NOT NULL REFERENCES sellers,
    id          uuid NOT NULL,
    number      bigint NOT NULL, -- 0 for the refund of a sale
    kind        text NOT NULL CHECK (kind IN ('sale', 'refund')),
    refund_of   uuid,
    status      text NOT NULL CHECK (status IN ('new', 'paid', 'shipped', 'cancelled', 'refunded')),
    external_id text COLLATE "C" NOT NULL DEFAULT '', -- from the operator's own storefront
    token       text COLLATE "C" NOT NULL DEFAULT '', -- in the buyer's private link
    buyer       text COLLATE "C" NOT NULL DEFAULT '', -- what tells buyers apart
    name        text NOT NULL DEFAULT '',
    email       text NOT NULL DEFAULT '',
    address     text NOT NULL DEFAULT '',
    country     text NOT NULL DEFAULT '',
    note        text NOT NULL DEFAULT '',
    total       bigint NOT NULL CHECK (total >= 0),
    units       bigint NOT NULL,
    refunded    bigint NOT NULL DEFAULT 0 CHECK (refunded BETWEEN 0 AND total),
    carrier     text NOT NULL DEFAULT '',
    tracking    text NOT NULL DEFAULT '',
    search      text COLLATE "C" NOT NULL DEFAULT '',
    placed_at   timestamptz NOT NULL,
    updated_at  timestamptz NOT NULL DEFAULT now(),
    version     integer NOT NULL DEFAULT 1,
    PRIMARY KEY (seller_id, id),
    FOREIGN KEY (seller_id, refund_of) REFERENCES orders
);
-- All partial, for the reason given with the indexes of products.
CREATE UNIQUE INDEX orders_by_number ON orders (seller_id, number) WHERE number > 0;
CREATE UNIQUE INDEX orders_by_external_id ON orders (seller_id, external_id) WHERE external_id <> '';
CREATE UNIQUE INDEX orders_by_token ON orders (seller_id, token) WHERE token <> '';
CREATE INDEX orders_by_time ON orders (seller_id, placed_at, id) WHERE version > 0;
CREATE INDEX orders_by_update ON orders (seller_id, updated_at) WHERE number > 0;
CREATE INDEX orders_by_status ON orders (seller_id, status, placed_at, id) WHERE number > 0;
CREATE INDEX orders_by_sale ON orders (seller_id, refund_of) WHERE refund_of IS NOT NULL;
CREATE INDEX orders_by_buyer ON orders (seller_id, buyer, placed_at) WHERE kind = 'sale' AND status <> 'cancelled';
CREATE INDEX orders_search ON orders USING gin (seller_id, search gin_trgm_ops) WHERE search <> '';

-- A line keeps its own title and price, and has no foreign key to its product.
CREATE TABLE order_lines (
    seller_id    uuid NOT NULL,
    order_id     uuid NOT NULL,
    position     integer NOT NULL,
    -- What analytics counts it under: the product's id, else 'sku X', else 'title X'.
    item         text COLLATE "C" NOT NULL,
    product_id   uuid,
    variant_id   uuid,
    promotion_id uuid, -- that led the buyer to it
    sku          text NOT NULL,
    title        text NOT NULL,
    variant      text NOT NULL,
    quantity     integer NOT NULL CHECK (quantity > 0),
    unit_price   bigint NOT NULL CHECK (unit_price >= 0),
    took_stock   boolean NOT NULL,
    PRIMARY KEY (seller_id, order_id, position),
    FOREIGN KEY (seller_id, order_id) REFERENCES orders
);
CREATE INDEX order_lines_by_item ON order_lines (seller_id, item) WHERE item <> '';
CREATE INDEX order_lines_by_promotion ON order_lines (seller_id, promotion_id) WHERE promotion_id IS NOT NULL;

CREATE TABLE order_events (
    seller_id uuid NOT NULL,
    order_id  uuid NOT NULL,
    at        timestamptz NOT NULL DEFAULT clock_timestamp(),
    actor     text NOT NULL,
    what      text NOT NULL,
    PRIMARY KEY (seller_id, order_id, at),
    FOREIGN KEY (seller_id, order_id) REFERENCES orders
);

ALTER TABLE orders ENABLE ROW LEVEL SECURITY;
ALTER TABLE order_lines ENABLE ROW LEVEL SECURITY;
ALTER TABLE order_events ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT ON orders, order_lines, order_events TO stratos_seller;
GRANT UPDATE (status, refunded, carrier, tracking, updated_at, version) ON orders TO stratos_seller;
CREATE POLICY seller ON orders TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY seller ON order_lines TO stratos_seller USING (seller_id = (SELECT current_seller()));
CREATE POLICY seller ON order_events TO stratos_seller USING (seller_id = (SELECT current_seller()));

-- Makes one seller's orders take turns at their numbers and their tallies.
-- Products are always locked before it.
CREATE FUNCTION lock_orders(seller uuid) RETURNS void LANGUAGE sql
AS $$ SELECT pg_advisory_xact_lock(hashtextextended('orders ' || seller, 0)) $$;

-- The ids on one page of the current seller's orders, as product_page gives products.
-- +goose StatementBegin
CREATE FUNCTION order_page(
    patterns text[], statuses text[], updated_since timestamptz, before_time timestamptz, before_id uuid, page_size integer
) RETURNS uuid[] LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    query text := 'SELECT id FROM orders WHERE seller_id = $1 AND number > 0 AND version > 0 AND (placed_at, id) < ($5, $6)';
    ids   uuid[];
BEGIN
    FOR i IN 1 .. coalesce(cardinality(patterns), 0) LOOP
        query := query || format(' AND search <> '''' AND search LIKE $2[%s]', i);
    END LOOP;
    IF cardinality(statuses) > 0 THEN
        query := query || ' AND status = ANY ($3)';
    END IF;
    IF updated_since IS NOT NULL THEN
        query := query || ' AND updated_at >= $4';
    END IF;
    EXECUTE 'SELECT ARRAY(' || query || ' ORDER BY placed_at DESC, id DESC LIMIT $7)' INTO ids
    USING current_seller(), patterns, statuses, updated_since, coalesce(before_time, 'infinity'), before_id, page_size;
    RETURN ids;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION order_page FROM PUBLIC;
GRANT EXECUTE ON FUNCTION order_page TO stratos_seller;

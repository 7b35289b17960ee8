-- +goose Up
-- Running sums, kept for every tier and readable with analytics. A row covers
-- span days of the shop's calendar, from day bucket * span, where 1 January 1970
-- is day 0. Any range is a few dozen such stretches, however much was sold in it.
CREATE TABLE tallies (
    seller_id uuid NOT NULL REFERENCES sellers,
    dimension text COLLATE "C" NOT NULL CHECK (dimension IN ('shop', 'country', 'item')),
    span      integer NOT NULL,
    bucket    integer NOT NULL,
    key       text COLLATE "C" NOT NULL,
    orders    bigint NOT NULL DEFAULT 0,
    units     bigint NOT NULL DEFAULT 0,
    gross     bigint NOT NULL DEFAULT 0,
    refunds   bigint NOT NULL DEFAULT 0,
    views     bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (seller_id, dimension, span, bucket, key)
) WITH (fillfactor = 85);

-- The shop as a whole is only ever read by the day.
CREATE FUNCTION tally_spans(dimension text) RETURNS integer[] LANGUAGE sql IMMUTABLE
AS $$ SELECT CASE dimension WHEN 'shop' THEN ARRAY[1] ELSE ARRAY[1, 4, 16, 64] END $$;

-- The times are null once all of a buyer's orders are cancelled.
CREATE TABLE buyers (
    seller_id uuid NOT NULL REFERENCES sellers,
    buyer     text COLLATE "C" NOT NULL,
    first_at  timestamptz,
    last_at   timestamptz,
    PRIMARY KEY (seller_id, buyer)
);

ALTER TABLE tallies ENABLE ROW LEVEL SECURITY;
ALTER TABLE buyers ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON tallies, buyers TO stratos_seller;
CREATE POLICY paid ON tallies TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('analytics')));
CREATE POLICY paid ON buyers TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('analytics')));

-- Adds orders to the tallies or, with a sign of -1, takes them out.
-- +goose StatementBegin
CREATE FUNCTION tally_orders(seller uuid, ids uuid[], sign integer) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    PERFORM lock_orders(seller);
    WITH counted AS (
        SELECT o.id, o.kind = 'sale' AS sale, o.country, o.units, o.total,
               (o.placed_at AT TIME ZONE (SELECT timezone FROM sellers WHERE id = seller))::date - '1970-01-01' AS day
        FROM unnest(ids) AS wanted (id), LATERAL (SELECT * FROM orders WHERE seller_id = seller AND id = wanted.id OFFSET 0) o
    ), facts (dimension, key, day, sale, units, amount) AS (
        SELECT d.dimension, d.key, day, sale, units, total FROM counted, LATERAL (VALUES ('shop', ''), ('country', country)) d (dimension, key)
        UNION ALL
        SELECT 'item', l.item, day, sale, l.quantity, l.quantity * l.unit_price
        FROM counted, LATERAL (SELECT * FROM order_lines WHERE seller_id = seller AND order_id = counted.id OFFSET 0) l
    )
    INSERT INTO tallies AS t (seller_id, dimension, span, bucket, key, orders, units, gross, refunds)
    SELECT seller, dimension, span, day / span, key, sign * sum(sale::integer), sign * sum(units * sale::integer),
           sign * sum(amount * sale::integer), sign * sum(amount * (NOT sale)::integer)
    FROM facts, unnest(tally_spans(dimension)) AS span GROUP BY 2, 3, 4, 5 ORDER BY 2, 3, 4, 5
    ON CONFLICT (seller_id, dimension, span, bucket, key) DO UPDATE SET
        orders = t.orders + excluded.orders, units = t.units + excluded.units, gross = t.gross + excluded.gross, refunds = t.refunds + excluded.refunds;

    INSERT INTO buyers
    SELECT seller, b.buyer, times.*
    FROM (SELECT DISTINCT (SELECT buyer FROM orders WHERE seller_id = seller AND id = wanted.id) AS buyer FROM unnest(ids) AS wanted (id)) b,
    LATERAL (SELECT min(placed_at), max(placed_at) FROM orders
             WHERE seller_id = seller AND buyer = b.buyer AND kind = 'sale' AND status <> 'cancelled') times
    WHERE b.buyer <> ''
    ON CONFLICT (seller_id, buyer) DO UPDATE SET first_at = excluded.first_at, last_at = excluded.last_at;
END $$;
-- +goose StatementEnd

-- An order and its lines are inserted by one statement, so both are there by now.
-- +goose StatementBegin
CREATE FUNCTION tally_order_changes() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        PERFORM tally_orders(seller_id, array_agg(id), 1) FROM new_rows WHERE status <> 'cancelled' GROUP BY seller_id;
    ELSE
        PERFORM tally_orders(seller_id, array_agg(id), CASE n.status WHEN 'cancelled' THEN -1 ELSE 1 END)
        FROM new_rows n JOIN old_rows o USING (seller_id, id)
        WHERE (n.status = 'cancelled') <> (o.status = 'cancelled') GROUP BY seller_id, n.status;
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER tally_insert AFTER INSERT ON orders REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION tally_order_changes();
CREATE TRIGGER tally_update AFTER UPDATE ON orders REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows EXECUTE FUNCTION tally_order_changes();

-- Works out a seller's sales afresh. Views stay on their days, as their times are not kept.
-- +goose StatementBegin
CREATE FUNCTION retally(seller uuid) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM lock_orders(seller);
    DELETE FROM buyers WHERE seller_id = seller;
    DELETE FROM tallies WHERE seller_id = seller AND views = 0;
    UPDATE tallies SET orders = 0, units = 0, gross = 0, refunds = 0 WHERE seller_id = seller;
    PERFORM tally_orders(seller, ARRAY(SELECT id FROM orders WHERE seller_id = seller AND status <> 'cancelled'), 1);
END $$;
-- +goose StatementEnd

-- In a new time zone, sales fall on other days.
-- +goose StatementBegin
CREATE FUNCTION tally_again() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM retally(NEW.id);
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER tally_again AFTER UPDATE OF timezone ON sellers FOR EACH ROW WHEN (OLD.timezone <> NEW.timezone) EXECUTE FUNCTION tally_again();

-- +goose StatementBegin
CREATE FUNCTION tally_views(items text[], times timestamptz[], counts bigint[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    PERFORM lock_orders(current_seller());
    INSERT INTO tallies AS t (seller_id, dimension, span, bucket, key, views)
    SELECT s.id, d.dimension, span, ((v.at AT TIME ZONE s.timezone)::date - '1970-01-01') / span, d.key, sum(v.count)
    FROM sellers s, unnest(items, times, counts) AS v (item, at, count),
    LATERAL (VALUES ('shop', ''), ('item', v.item)) d (dimension, key), unnest(tally_spans(d.dimension)) AS span
    WHERE s.id = current_seller() GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT (seller_id, dimension, span, bucket, key) DO UPDATE SET views = t.views + excluded.views;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION tally_orders, tally_order_changes, retally, tally_again, tally_views FROM PUBLIC;
GRANT EXECUTE ON FUNCTION tally_views TO stratos_seller;

-- +goose Up
-- The one rule for whether an API key can be used. It has no SET clause, so that the planner inlines it.
CREATE FUNCTION api_key_works(revoked_at timestamptz, expires_at timestamptz) RETURNS boolean
LANGUAGE sql STABLE
AS $$ SELECT revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now()) $$;

-- An import's revision goes up whenever a step is asked for or ends, so that a job for an earlier one does nothing.
ALTER TABLE imports RENAME COLUMN turn TO revision;
ALTER INDEX imports_at_work RENAME TO imports_in_progress;

-- Rollups are running sums, kept for every tier and readable with analytics. A row covers span days of the shop's
-- calendar, from day bucket * span, where 1 January 1970 is day 0. Any range of days is a few dozen such buckets,
-- however much was sold in it.
--
-- The policy is dropped and created again because the doctor learns the intended policies from these statements.
DROP POLICY paid ON tallies;
ALTER TABLE tallies RENAME TO rollups;
ALTER TABLE rollups RENAME CONSTRAINT tallies_pkey TO rollups_pkey;
ALTER TABLE rollups RENAME CONSTRAINT tallies_dimension_check TO rollups_dimension_check;
ALTER TABLE rollups RENAME CONSTRAINT tallies_seller_id_fkey TO rollups_seller_id_fkey;
CREATE POLICY paid ON rollups TO stratos_seller
USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('analytics')));

DROP TRIGGER tally_insert ON orders;
DROP TRIGGER tally_update ON orders;
DROP TRIGGER tally_again ON sellers;
DROP FUNCTION tally_spans(text);
DROP FUNCTION tally_orders(uuid, uuid[], integer);
DROP FUNCTION tally_order_changes();
DROP FUNCTION retally(uuid);
DROP FUNCTION tally_again();
DROP FUNCTION tally_views(text[], timestamptz[], bigint[]);

-- The sizes of the buckets, in days. The shop as a whole is only ever read by the day.
CREATE FUNCTION rollup_spans(dimension text) RETURNS integer[]
LANGUAGE sql IMMUTABLE
AS $$ SELECT CASE dimension WHEN 'shop' THEN ARRAY[1] ELSE ARRAY[1, 4, 16, 64] END $$;

-- The number of the day on which a moment falls in a time zone.
CREATE FUNCTION rollup_day(moment timestamptz, zone text) RETURNS integer
LANGUAGE sql IMMUTABLE
AS $$ SELECT (moment AT TIME ZONE zone)::date - DATE '1970-01-01' $$;

-- Adds orders to the rollups or, with a sign of -1, takes them out.
-- OFFSET 0 keeps each subquery an index look-up for one order, where a join might scan all of the shop's.
-- +goose StatementBegin
CREATE FUNCTION roll_up_orders(seller uuid, ids uuid[], sign integer) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    PERFORM lock_orders(seller);

    WITH counted AS (
        SELECT o.id, o.kind = 'sale' AS sale, o.country, o.units, o.total,
            rollup_day(o.placed_at, shop.timezone) AS day
        FROM (SELECT (SELECT timezone FROM sellers WHERE id = seller) AS timezone) shop,
            unnest(ids) AS wanted (id),
            LATERAL (SELECT * FROM orders WHERE seller_id = seller AND id = wanted.id OFFSET 0) o
    ), facts (dimension, key, day, sale, units, amount) AS (
        SELECT d.dimension, d.key, day, sale, units, total
        FROM counted,
            LATERAL (VALUES ('shop', ''), ('country', country)) d (dimension, key)
        UNION ALL
        SELECT 'item', l.item, day, sale, l.quantity, l.quantity * l.unit_price
        FROM counted,
            LATERAL (SELECT * FROM order_lines WHERE seller_id = seller AND order_id = counted.id OFFSET 0) l
    )
    INSERT INTO rollups AS r (seller_id, dimension, span, bucket, key, orders, units, gross, refunds)
    SELECT seller, dimension, span, day / span, key,
        sign * sum(sale::integer),
        sign * sum(units * sale::integer),
        sign * sum(amount * sale::integer),
        sign * sum(amount * (NOT sale)::integer)
    FROM facts, unnest(rollup_spans(dimension)) AS span
    GROUP BY 2, 3, 4, 5
    ORDER BY 2, 3, 4, 5
    ON CONFLICT (seller_id, dimension, span, bucket, key) DO UPDATE
    SET orders = r.orders + excluded.orders,
        units = r.units + excluded.units,
        gross = r.gross + excluded.gross,
        refunds = r.refunds + excluded.refunds;

    INSERT INTO buyers
    SELECT seller, b.buyer, times.*
    FROM (
        SELECT DISTINCT (SELECT buyer FROM orders WHERE seller_id = seller AND id = wanted.id) AS buyer
        FROM unnest(ids) AS wanted (id)
    ) b,
    LATERAL (
        SELECT min(placed_at), max(placed_at)
        FROM orders
        WHERE seller_id = seller AND buyer = b.buyer AND kind = 'sale' AND status <> 'cancelled'
    ) times
    WHERE b.buyer <> ''
    ON CONFLICT (seller_id, buyer) DO UPDATE
    SET first_at = excluded.first_at,
        last_at = excluded.last_at;
END $$;
-- +goose StatementEnd

-- An order and its lines are inserted by one statement, so both are there by now.
-- +goose StatementBegin
CREATE FUNCTION roll_up_order_changes() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        PERFORM roll_up_orders(seller_id, array_agg(id), 1)
        FROM new_rows
        WHERE status <> 'cancelled'
        GROUP BY seller_id;
    ELSE
        PERFORM roll_up_orders(seller_id, array_agg(id), CASE n.status WHEN 'cancelled' THEN -1 ELSE 1 END)
        FROM new_rows n
        JOIN old_rows o USING (seller_id, id)
        WHERE (n.status = 'cancelled') <> (o.status = 'cancelled')
        GROUP BY seller_id, n.status;
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER roll_up_insert AFTER INSERT ON orders
REFERENCING NEW TABLE AS new_rows
EXECUTE FUNCTION roll_up_order_changes();
CREATE TRIGGER roll_up_update AFTER UPDATE ON orders
REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION roll_up_order_changes();

-- Sums a seller's sales again from the orders. Views stay on their days, because their times are not kept.
-- +goose StatementBegin
CREATE FUNCTION rebuild_rollups(seller uuid) RETURNS void
LANGUAGE plpgsql SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM lock_orders(seller);
    DELETE FROM buyers WHERE seller_id = seller;
    DELETE FROM rollups WHERE seller_id = seller AND views = 0;
    UPDATE rollups SET orders = 0, units = 0, gross = 0, refunds = 0 WHERE seller_id = seller;
    PERFORM roll_up_orders(seller, ARRAY(SELECT id FROM orders WHERE seller_id = seller AND status <> 'cancelled'), 1);
END $$;
-- +goose StatementEnd

-- In a new time zone, sales fall on other days.
-- +goose StatementBegin
CREATE FUNCTION roll_up_in_new_timezone() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    PERFORM rebuild_rollups(NEW.id);
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER roll_up_in_new_timezone AFTER UPDATE OF timezone ON sellers
FOR EACH ROW WHEN (OLD.timezone <> NEW.timezone)
EXECUTE FUNCTION roll_up_in_new_timezone();

-- Adds views of the current seller's items.
-- +goose StatementBegin
CREATE FUNCTION roll_up_views(items text[], times timestamptz[], counts bigint[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off AS $$
BEGIN
    PERFORM lock_orders(current_seller());

    INSERT INTO rollups AS r (seller_id, dimension, span, bucket, key, views)
    SELECT s.id, d.dimension, span, rollup_day(v.at, s.timezone) / span, d.key, sum(v.count)
    FROM sellers s,
        unnest(items, times, counts) AS v (item, at, count),
        LATERAL (VALUES ('shop', ''), ('item', v.item)) d (dimension, key),
        unnest(rollup_spans(d.dimension)) AS span
    WHERE s.id = current_seller()
    GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT (seller_id, dimension, span, bucket, key) DO UPDATE
    SET views = r.views + excluded.views;
END $$;
-- +goose StatementEnd

REVOKE EXECUTE
ON FUNCTION roll_up_orders, roll_up_order_changes, rebuild_rollups, roll_up_in_new_timezone, roll_up_views
FROM PUBLIC;
GRANT EXECUTE ON FUNCTION roll_up_views TO stratos_seller;

-- What the current seller has that waits behind a feature, for the upgrade prompt.
CREATE OR REPLACE FUNCTION awaiting_upgrade() RETURNS json
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
    SELECT json_build_object(
        'orders', coalesce(sum(orders), 0),
        'views', coalesce(sum(views), 0),
        'days', count(*) FILTER (WHERE orders > 0 OR views > 0),
        'promotions', (SELECT count(*) FROM promotion_states WHERE seller_id = current_seller() AND state <> 'ended'),
        'keys', (
            SELECT count(*)
            FROM api_keys
            WHERE seller_id = current_seller() AND api_key_works(revoked_at, expires_at)
        ),
        'branding', EXISTS (SELECT FROM brandings WHERE seller_id = current_seller())
    )
    FROM rollups
    WHERE seller_id = current_seller() AND dimension = 'shop'
$$;

-- The one rule for a downgrade, a cancellation and an expiry: as many products stay as the quota allows, and the
-- rest are held. Active ones stay before drafts; then come the seller's own choices, the best sellers and the oldest.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION apply_holds() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET jit = off SET enable_nestloop = off AS $$
DECLARE
    seller CONSTANT uuid := current_seller();
    meter  record;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtextextended('holds ' || seller, 0));
    SELECT used, maximum INTO STRICT meter FROM meters WHERE seller_id = seller AND quota = 'products';
    DELETE FROM holds WHERE seller_id = seller;

    IF meter.maximum IS NULL OR meter.used <= meter.maximum THEN
        UPDATE products SET held = false WHERE seller_id = seller AND held;
        RETURN;
    END IF;

    WITH sold AS (
        SELECT key, sum(units) AS units
        FROM rollups
        WHERE seller_id = seller AND dimension = 'item' AND span = 64
        GROUP BY key
    ), staying AS MATERIALIZED (
        SELECT p.id
        FROM products p
        LEFT JOIN sold ON sold.key = p.id::text
        WHERE p.seller_id = seller AND p.status <> 'archived'
        ORDER BY p.status = 'active' DESC, p.preference DESC, coalesce(sold.units, 0) DESC, p.id
        LIMIT meter.maximum
    ), wanted AS (
        SELECT p.id, p.status <> 'archived' AND staying.id IS NULL AS held
        FROM products p
        LEFT JOIN staying USING (id)
        WHERE p.seller_id = seller
    )
    UPDATE products p
    SET held = wanted.held
    FROM wanted
    WHERE p.seller_id = seller AND p.id = wanted.id AND p.held <> wanted.held;

    INSERT INTO holds VALUES (seller, meter.used, meter.maximum);
END $$;
-- +goose StatementEnd

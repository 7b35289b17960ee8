--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: river; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA river;


--
-- Name: btree_gin; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS btree_gin WITH SCHEMA public;


--
-- Name: btree_gist; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS btree_gist WITH SCHEMA public;


--
-- Name: pg_trgm; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;


--
-- Name: river_job_state; Type: TYPE; Schema: river; Owner: -
--

CREATE TYPE river.river_job_state AS ENUM (
    'available',
    'cancelled',
    'completed',
    'discarded',
    'pending',
    'retryable',
    'running',
    'scheduled'
);


--
-- Name: apply_holds(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.apply_holds() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET jit TO 'off'
    SET enable_nestloop TO 'off'
    AS $$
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
        SELECT key, sum(units) AS units FROM tallies WHERE seller_id = seller AND dimension = 'item' AND span = 64 GROUP BY key
    ), staying AS MATERIALIZED (
        SELECT p.id FROM products p LEFT JOIN sold ON sold.key = p.id::text
        WHERE p.seller_id = seller AND p.status <> 'archived'
        ORDER BY p.status = 'active' DESC, p.preference DESC, coalesce(sold.units, 0) DESC, p.id LIMIT meter.maximum
    ), wanted AS (
        SELECT p.id, p.status <> 'archived' AND staying.id IS NULL AS held FROM products p LEFT JOIN staying USING (id) WHERE p.seller_id = seller
    )
    UPDATE products p SET held = wanted.held FROM wanted WHERE p.seller_id = seller AND p.id = wanted.id AND p.held <> wanted.held;
    INSERT INTO holds VALUES (seller, meter.used, meter.maximum);
END $$;


--
-- Name: awaiting_upgrade(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.awaiting_upgrade() RETURNS json
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
    SELECT json_build_object(
        'orders', coalesce(sum(orders), 0), 'views', coalesce(sum(views), 0), 'days', count(*) FILTER (WHERE orders > 0 OR views > 0),
        'promotions', (SELECT count(*) FROM promotion_states WHERE seller_id = current_seller() AND state <> 'ended'),
        'keys', (SELECT count(*) FROM api_keys WHERE seller_id = current_seller() AND revoked_at IS NULL AND coalesce(expires_at > now(), true)),
        'branding', EXISTS (SELECT FROM brandings WHERE seller_id = current_seller()))
    FROM tallies WHERE seller_id = current_seller() AND dimension = 'shop'
$$;


--
-- Name: charge_call(uuid, uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.charge_call(seller uuid, key uuid) RETURNS date
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM set_config('synchronous_commit', 'off', true), charge_quota(seller, 'api_calls', 1);
    INSERT INTO api_key_calls AS c VALUES (seller, key, usage_month(true), 1, now())
    ON CONFLICT (seller_id, key_id, month) DO UPDATE SET calls = c.calls + 1, last_at = now();
    RETURN usage_month(true);
END $$;


--
-- Name: charge_import(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.charge_import() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM charge_quota(n.seller_id, 'import_rows', sum(n.rows_taken))
    FROM new_rows n JOIN old_rows o USING (seller_id, id)
    WHERE o.applied_at IS NULL AND n.applied_at IS NOT NULL GROUP BY n.seller_id;
    RETURN NULL;
END $$;


--
-- Name: charge_products(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.charge_products() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    IF TG_OP = 'INSERT' THEN
        PERFORM charge_quota(seller_id, 'products', count(*)) FROM new_rows WHERE status <> 'archived' GROUP BY seller_id;
    ELSIF TG_OP = 'DELETE' THEN
        PERFORM charge_quota(seller_id, 'products', -count(*)) FROM old_rows WHERE status <> 'archived' GROUP BY seller_id;
    ELSE
        PERFORM charge_quota(seller_id, 'products', sum(change)) FROM (
            SELECT seller_id, 1 AS change FROM new_rows WHERE status <> 'archived'
            UNION ALL
            SELECT seller_id, -1 FROM old_rows WHERE status <> 'archived'
        ) changes GROUP BY seller_id;
    END IF;
    RETURN NULL;
END $$;


--
-- Name: charge_quota(uuid, text, bigint); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.charge_quota(seller uuid, charged text, amount bigint) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'public', 'pg_temp'
    AS $$
DECLARE
    period date;
    most   bigint;
    so_far bigint;
BEGIN
    IF amount = 0 THEN
        RETURN;
    END IF;
    SELECT month, maximum, used INTO STRICT period, most, so_far FROM meters WHERE seller_id = seller AND quota = charged;
    IF so_far = 0 THEN
        INSERT INTO usage VALUES (seller, charged, period, 0) ON CONFLICT DO NOTHING;
    END IF;
    UPDATE usage SET used = used + amount
    WHERE seller_id = seller AND quota = charged AND month = period
      AND (amount < 0 OR most IS NULL OR used + amount <= most);
    IF NOT FOUND THEN
        RAISE EXCEPTION 'quota % exceeded', charged USING ERRCODE = 'SQ001', DETAIL = (
            SELECT json_build_object('quota', charged, 'used', used, 'limit', most, 'wanted', amount)
            FROM usage WHERE seller_id = seller AND quota = charged AND month = period);
    END IF;
END $$;


--
-- Name: charge_rows(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.charge_rows() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM charge_quota(seller_id, TG_ARGV[0], CASE TG_OP WHEN 'INSERT' THEN count(*) ELSE -count(*) END)
    FROM changed GROUP BY seller_id;
    RETURN NULL;
END $$;


--
-- Name: current_seller(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.current_seller() RETURNS uuid
    LANGUAGE sql STABLE PARALLEL SAFE
    AS $$ SELECT nullif(current_setting('stratos.seller', true), '')::uuid $$;


--
-- Name: draw_promotions(text[], text, integer); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.draw_promotions(patterns text[], in_category text, places integer) RETURNS json
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET jit TO 'off'
    AS $$
BEGIN
    RETURN (SELECT coalesce(json_object_agg(product_id, id), '{}') FROM (
        SELECT * FROM (
            SELECT DISTINCT ON (m.seller_id) m.id, m.product_id
            FROM promotion_states m JOIN products p ON p.seller_id = m.seller_id AND p.id = m.product_id
            WHERE m.ends_at > now() AND m.state = 'active' AND p.search LIKE ALL (coalesce(patterns, '{}')) AND in_category IN ('', p.category)
            ORDER BY m.seller_id, random()
        ) one_each ORDER BY random() LIMIT places
    ) drawn);
END $$;


--
-- Name: has_feature(text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.has_feature(wanted text) RETURNS boolean
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    RETURN EXISTS (SELECT FROM standings WHERE id = current_seller() AND NOT suspended AND wanted = ANY (features));
END $$;


--
-- Name: listed_page(uuid, text[], text, uuid, integer); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.listed_page(seller uuid, patterns text[], in_category text, before_id uuid, page_size integer) RETURNS uuid[]
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $_$
DECLARE
    query text := 'SELECT id FROM products p WHERE status = ''active'' AND NOT held AND id < $4
                   AND NOT EXISTS (SELECT FROM sellers s WHERE s.id = p.seller_id AND suspended_at IS NOT NULL)';
    ids   uuid[];
BEGIN
    IF seller IS NOT NULL THEN
        query := query || ' AND seller_id = $1';
    END IF;
    FOR i IN 1 .. coalesce(cardinality(patterns), 0) LOOP
        query := query || format(' AND search <> '''' AND search LIKE $2[%s]', i);
    END LOOP;
    IF in_category <> '' THEN
        query := query || ' AND category = $3';
    END IF;
    EXECUTE 'SELECT ARRAY(' || query || ' ORDER BY id DESC LIMIT $5)' INTO ids USING seller, patterns, in_category, before_id, page_size;
    RETURN ids;
END $_$;


--
-- Name: lock_orders(uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.lock_orders(seller uuid) RETURNS void
    LANGUAGE sql
    AS $$ SELECT pg_advisory_xact_lock(hashtextextended('orders ' || seller, 0)) $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: products; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.products (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    handle text NOT NULL COLLATE pg_catalog."C",
    title text NOT NULL,
    description text DEFAULT ''::text NOT NULL,
    status text DEFAULT 'active'::text NOT NULL,
    brand text DEFAULT ''::text NOT NULL,
    category text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    tags text[] DEFAULT '{}'::text[] NOT NULL,
    images text[] DEFAULT '{}'::text[] NOT NULL,
    options text[] DEFAULT '{}'::text[] NOT NULL,
    source_id text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    held boolean DEFAULT false NOT NULL,
    preference bigint DEFAULT 0 NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    title_key text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    search text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    variant_count integer DEFAULT 0 NOT NULL,
    min_price bigint,
    max_price bigint,
    stock bigint,
    available boolean DEFAULT true NOT NULL,
    has_upload boolean DEFAULT false NOT NULL,
    CONSTRAINT products_handle_check CHECK ((handle <> ''::text)),
    CONSTRAINT products_status_check CHECK ((status = ANY (ARRAY['active'::text, 'draft'::text, 'archived'::text]))),
    CONSTRAINT products_title_check CHECK ((title <> ''::text))
);


--
-- Name: newest_products(uuid, integer); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.newest_products(before_id uuid, page_size integer) RETURNS SETOF public.products
    LANGUAGE plpgsql STABLE
    SET enable_sort TO 'off'
    SET plan_cache_mode TO 'force_generic_plan'
    AS $$
BEGIN
    RETURN QUERY SELECT * FROM products WHERE id < before_id ORDER BY id DESC LIMIT page_size;
END $$;


--
-- Name: order_page(text[], text[], timestamp with time zone, timestamp with time zone, uuid, integer); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.order_page(patterns text[], statuses text[], updated_since timestamp with time zone, before_time timestamp with time zone, before_id uuid, page_size integer) RETURNS uuid[]
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $_$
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
END $_$;


--
-- Name: picture_in_use(uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.picture_in_use(picture uuid) RETURNS boolean
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
    SELECT EXISTS (SELECT FROM products WHERE seller_id = current_seller() AND has_upload AND images @> ARRAY['/pictures/' || picture])
        OR EXISTS (SELECT FROM brandings WHERE seller_id = current_seller() AND '/pictures/' || picture IN (logo, banner))
$$;


--
-- Name: picture_is_shown(uuid, uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.picture_is_shown(seller uuid, picture uuid) RETURNS boolean
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    RETURN EXISTS (SELECT FROM products p JOIN sellers s ON s.id = p.seller_id AND s.suspended_at IS NULL
                   WHERE p.seller_id = seller AND has_upload AND images @> ARRAY['/pictures/' || picture] AND status = 'active' AND NOT held)
        OR EXISTS (SELECT FROM brandings WHERE seller_id = seller AND '/pictures/' || picture IN (logo, banner) AND seller_has(seller, 'branding'));
END $$;


--
-- Name: product_page(text[], text, text, bigint, bigint, text, boolean, text, uuid, integer, timestamp with time zone); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.product_page(patterns text[], with_status text, in_category text, stock_from bigint, stock_to bigint, sort_by text, descending boolean, after_key text, after_id uuid, page_size integer, updated_since timestamp with time zone DEFAULT NULL::timestamp with time zone) RETURNS uuid[]
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET enable_sort TO 'on'
    SET jit TO 'off'
    AS $_$
DECLARE
    stock_key CONSTANT text := 'coalesce(stock, 9223372036854775807)';
    sort_key  text := CASE sort_by WHEN 'title' THEN 'title_key' WHEN 'price' THEN 'coalesce(min_price, -1)'
                                   WHEN 'stock' THEN stock_key WHEN 'updated' THEN 'updated_at' END;
    key_type  text := CASE sort_by WHEN 'title' THEN 'text' WHEN 'updated' THEN 'timestamptz' ELSE 'bigint' END;
    direction text := CASE WHEN descending THEN ' DESC' ELSE '' END;
    query     text := 'SELECT id FROM products WHERE seller_id = $1 AND version > 0';
    ids       uuid[];
BEGIN
    FOR i IN 1 .. coalesce(cardinality(patterns), 0) LOOP
        query := query || format(' AND search <> '''' AND search LIKE $2[%s]', i);
    END LOOP;
    IF with_status = 'held' THEN
        query := query || ' AND held';
    ELSIF with_status <> '' THEN
        query := query || ' AND status = $3';
    END IF;
    IF in_category <> '' THEN
        query := query || ' AND category = $4';
    END IF;
    IF stock_to IS NOT NULL THEN
        query := query || format(' AND %s BETWEEN $5 AND $6', stock_key);
    END IF;
    IF updated_since IS NOT NULL THEN
        query := query || ' AND updated_at >= $10';
    END IF;
    -- Statistics take a shop that has just grown for a small one, and would have
    -- all of it sorted for each page. Only a narrow filter is worth a sort.
    IF coalesce(cardinality(patterns), 0) = 0 AND with_status IN ('', 'active') AND in_category = ''
        AND stock_to IS NULL AND updated_since IS NULL THEN
        PERFORM set_config('enable_sort', 'off', true);
    END IF;
    IF after_id IS NOT NULL THEN
        query := query || format(' AND (%sid) %s (%s$8)', sort_key || ', ', CASE WHEN descending THEN '<' ELSE '>' END,
                                 CASE WHEN sort_key IS NOT NULL THEN '$7::' || key_type || ', ' END);
    END IF;
    EXECUTE format('SELECT ARRAY(%s ORDER BY %sid%s LIMIT $9)', query, sort_key || direction || ', ', direction) INTO ids
    USING current_seller(), patterns, with_status, in_category, stock_from, stock_to, after_key, after_id, page_size, updated_since;
    RETURN ids;
END $_$;


--
-- Name: refund_call(uuid, uuid, date); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.refund_call(seller uuid, key uuid, charged date) RETURNS boolean
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM set_config('synchronous_commit', 'off', true);
    UPDATE usage SET used = used - 1 WHERE seller_id = seller AND quota = 'api_calls' AND month = charged AND used > 0;
    UPDATE api_key_calls SET calls = calls - 1 WHERE seller_id = seller AND key_id = key AND month = charged AND calls > 0;
    RETURN FOUND;
END $$;


--
-- Name: retally(uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.retally(seller uuid) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM lock_orders(seller);
    DELETE FROM buyers WHERE seller_id = seller;
    DELETE FROM tallies WHERE seller_id = seller AND views = 0;
    UPDATE tallies SET orders = 0, units = 0, gross = 0, refunds = 0 WHERE seller_id = seller;
    PERFORM tally_orders(seller, ARRAY(SELECT id FROM orders WHERE seller_id = seller AND status <> 'cancelled'), 1);
END $$;


--
-- Name: seller_has(uuid, text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.seller_has(seller uuid, wanted text) RETURNS boolean
    LANGUAGE plpgsql STABLE SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    RETURN EXISTS (SELECT FROM standings WHERE id = seller AND NOT suspended AND wanted = ANY (features));
END $$;


--
-- Name: settled_until(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.settled_until() RETURNS timestamp with time zone
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$ SELECT least(now(), min(xact_start)) FROM pg_stat_activity WHERE datname = current_database() AND backend_type = 'client backend' $$;


--
-- Name: tally_again(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.tally_again() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
BEGIN
    PERFORM retally(NEW.id);
    RETURN NULL;
END $$;


--
-- Name: tally_order_changes(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.tally_order_changes() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    AS $$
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


--
-- Name: tally_orders(uuid, uuid[], integer); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.tally_orders(seller uuid, ids uuid[], sign integer) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'public', 'pg_temp'
    SET jit TO 'off'
    AS $$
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


--
-- Name: tally_spans(text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.tally_spans(dimension text) RETURNS integer[]
    LANGUAGE sql IMMUTABLE
    AS $$ SELECT CASE dimension WHEN 'shop' THEN ARRAY[1] ELSE ARRAY[1, 4, 16, 64] END $$;


--
-- Name: tally_views(text[], timestamp with time zone[], bigint[]); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.tally_views(items text[], times timestamp with time zone[], counts bigint[]) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'public', 'pg_temp'
    SET jit TO 'off'
    AS $$
BEGIN
    PERFORM lock_orders(current_seller());
    INSERT INTO tallies AS t (seller_id, dimension, span, bucket, key, views)
    SELECT s.id, d.dimension, span, ((v.at AT TIME ZONE s.timezone)::date - '1970-01-01') / span, d.key, sum(v.count)
    FROM sellers s, unnest(items, times, counts) AS v (item, at, count),
    LATERAL (VALUES ('shop', ''), ('item', v.item)) d (dimension, key), unnest(tally_spans(d.dimension)) AS span
    WHERE s.id = current_seller() GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT (seller_id, dimension, span, bucket, key) DO UPDATE SET views = t.views + excluded.views;
END $$;


--
-- Name: usage_month(boolean); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.usage_month(monthly boolean) RETURNS date
    LANGUAGE sql STABLE
    AS $$ SELECT CASE WHEN monthly THEN date_trunc('month', now() AT TIME ZONE 'UTC')::date ELSE '-infinity' END $$;


--
-- Name: river_job_state_in_bitmask(bit, river.river_job_state); Type: FUNCTION; Schema: river; Owner: -
--

CREATE FUNCTION river.river_job_state_in_bitmask(bitmask bit, state river.river_job_state) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state
        WHEN 'available' THEN get_bit(bitmask, 7)
        WHEN 'cancelled' THEN get_bit(bitmask, 6)
        WHEN 'completed' THEN get_bit(bitmask, 5)
        WHEN 'discarded' THEN get_bit(bitmask, 4)
        WHEN 'pending'   THEN get_bit(bitmask, 3)
        WHEN 'retryable' THEN get_bit(bitmask, 2)
        WHEN 'running'   THEN get_bit(bitmask, 1)
        WHEN 'scheduled' THEN get_bit(bitmask, 0)
        ELSE 0
    END = 1;
$$;


--
-- Name: api_key_calls; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.api_key_calls (
    seller_id uuid NOT NULL,
    key_id uuid NOT NULL,
    month date NOT NULL,
    calls bigint NOT NULL,
    last_at timestamp with time zone NOT NULL
);


--
-- Name: api_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.api_keys (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    name text NOT NULL,
    secret_hash bytea NOT NULL,
    ending text NOT NULL,
    scopes text[] NOT NULL,
    created_by text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone,
    rotated boolean DEFAULT false NOT NULL
);


--
-- Name: audit_log; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.audit_log (
    id bigint NOT NULL,
    seller_id uuid,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    user_id uuid,
    actor text NOT NULL,
    action text NOT NULL,
    before jsonb NOT NULL,
    after jsonb NOT NULL,
    reason text NOT NULL
);


--
-- Name: audit_log_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.audit_log ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.audit_log_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: brandings; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.brandings (
    seller_id uuid NOT NULL,
    logo text NOT NULL,
    banner text NOT NULL,
    primary_color text NOT NULL,
    background_color text NOT NULL,
    font text NOT NULL,
    tagline text NOT NULL,
    about text NOT NULL,
    links jsonb NOT NULL,
    CONSTRAINT brandings_background_color_check CHECK ((background_color ~ '^(#[0-9a-f]{6})?$'::text)),
    CONSTRAINT brandings_primary_color_check CHECK ((primary_color ~ '^(#[0-9a-f]{6})?$'::text))
);


--
-- Name: buyers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.buyers (
    seller_id uuid NOT NULL,
    buyer text NOT NULL COLLATE pg_catalog."C",
    first_at timestamp with time zone,
    last_at timestamp with time zone
);


--
-- Name: feature_marks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.feature_marks (
    seller_id uuid NOT NULL,
    kind text NOT NULL,
    feature text NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT feature_marks_kind_check CHECK ((kind = ANY (ARRAY['prompted'::text, 'used'::text])))
);


--
-- Name: goose_db_version; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.goose_db_version (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);


--
-- Name: goose_db_version_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.goose_db_version ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.goose_db_version_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: holds; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.holds (
    seller_id uuid NOT NULL,
    used bigint NOT NULL,
    maximum bigint NOT NULL
);


--
-- Name: idempotent_requests; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.idempotent_requests (
    seller_id uuid NOT NULL,
    key text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    fingerprint bytea DEFAULT '\x'::bytea NOT NULL,
    status integer DEFAULT 0 NOT NULL,
    etag text DEFAULT ''::text NOT NULL,
    body bytea DEFAULT '\x'::bytea NOT NULL
);


--
-- Name: import_changes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.import_changes (
    seller_id uuid NOT NULL,
    import_id uuid NOT NULL,
    "position" integer NOT NULL,
    first_row integer NOT NULL,
    drastic boolean NOT NULL,
    before bytea,
    after bytea NOT NULL,
    kept text DEFAULT ''::text NOT NULL
);


--
-- Name: import_chunks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.import_chunks (
    seller_id uuid NOT NULL,
    import_id uuid NOT NULL,
    "position" integer NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY public.import_chunks ALTER COLUMN data SET STORAGE EXTERNAL;


--
-- Name: import_mappings; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.import_mappings (
    seller_id uuid NOT NULL,
    signature text NOT NULL,
    fields text[] NOT NULL
);


--
-- Name: import_problems; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.import_problems (
    seller_id uuid NOT NULL,
    import_id uuid NOT NULL,
    kind text NOT NULL,
    row_number integer NOT NULL,
    "position" integer NOT NULL,
    column_name text NOT NULL,
    message text NOT NULL,
    CONSTRAINT import_problems_kind_check CHECK ((kind = ANY (ARRAY['error'::text, 'warning'::text, 'held'::text])))
);


--
-- Name: imports; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.imports (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    actor_id uuid NOT NULL,
    uploaded_by text NOT NULL,
    file_name text NOT NULL,
    file_size bigint NOT NULL,
    status text DEFAULT 'queued'::text NOT NULL,
    step text DEFAULT 'read'::text NOT NULL,
    turn integer DEFAULT 1 NOT NULL,
    dry_run boolean NOT NULL,
    skip_errors boolean DEFAULT false NOT NULL,
    encoding text DEFAULT ''::text NOT NULL,
    mapping text[],
    progress real DEFAULT 0 NOT NULL,
    heartbeat_at timestamp with time zone DEFAULT now() NOT NULL,
    notice text DEFAULT ''::text NOT NULL,
    currency text DEFAULT ''::text NOT NULL,
    layout jsonb DEFAULT '{}'::jsonb NOT NULL,
    row_count integer DEFAULT 0 NOT NULL,
    created integer DEFAULT 0 NOT NULL,
    updated integer DEFAULT 0 NOT NULL,
    unchanged integer DEFAULT 0 NOT NULL,
    failed integer DEFAULT 0 NOT NULL,
    skipped integer DEFAULT 0 NOT NULL,
    drastic integer DEFAULT 0 NOT NULL,
    error_count integer DEFAULT 0 NOT NULL,
    warning_count integer DEFAULT 0 NOT NULL,
    products_taken integer DEFAULT 0 NOT NULL,
    products_freed integer DEFAULT 0 NOT NULL,
    rows_taken integer DEFAULT 0 NOT NULL,
    kept integer DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    applied_at timestamp with time zone,
    undone_at timestamp with time zone,
    expires_at timestamp with time zone NOT NULL,
    purged boolean DEFAULT false NOT NULL,
    CONSTRAINT imports_rows_taken_check CHECK ((rows_taken >= 0)),
    CONSTRAINT imports_status_check CHECK ((status = ANY (ARRAY['queued'::text, 'running'::text, 'previewed'::text, 'applied'::text, 'failed'::text, 'cancelled'::text, 'undone'::text]))),
    CONSTRAINT imports_step_check CHECK ((step = ANY (ARRAY['read'::text, 'apply'::text, 'undo'::text])))
);


--
-- Name: installation; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.installation (
    singleton boolean DEFAULT true NOT NULL,
    cookie_key bytea NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    trial_days integer DEFAULT 14 NOT NULL,
    admin_totp boolean DEFAULT false NOT NULL,
    CONSTRAINT installation_singleton_check CHECK (singleton)
);


--
-- Name: invitations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.invitations (
    seller_id uuid NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    token_hash bytea NOT NULL,
    invited_by text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT invitations_role_check CHECK ((role = ANY (ARRAY['owner'::text, 'admin'::text, 'staff'::text])))
);


--
-- Name: mailed_links; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.mailed_links (
    token_hash bytea NOT NULL,
    user_id uuid NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT mailed_links_purpose_check CHECK ((purpose = ANY (ARRAY['verify'::text, 'reset'::text])))
);


--
-- Name: mails; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.mails (
    id uuid NOT NULL,
    seller_id uuid,
    key text NOT NULL,
    recipient text NOT NULL,
    subject text NOT NULL,
    paragraphs text[] NOT NULL,
    button text NOT NULL,
    path text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    sent_at timestamp with time zone
);


--
-- Name: managers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.managers (
    seller_id uuid NOT NULL,
    user_id uuid NOT NULL
);


--
-- Name: members; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.members (
    seller_id uuid NOT NULL,
    user_id uuid NOT NULL,
    role text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT members_role_check CHECK ((role = ANY (ARRAY['owner'::text, 'admin'::text, 'staff'::text])))
);


--
-- Name: messages; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.messages (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    from_seller boolean NOT NULL,
    author text NOT NULL,
    body text NOT NULL,
    sent_at timestamp with time zone DEFAULT now() NOT NULL,
    unread boolean DEFAULT true NOT NULL
);


--
-- Name: overrides; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.overrides (
    seller_id uuid NOT NULL,
    effect text NOT NULL,
    key text NOT NULL,
    maximum bigint,
    reason text NOT NULL,
    set_by text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT overrides_effect_check CHECK ((effect = ANY (ARRAY['grant'::text, 'deny'::text, 'limit'::text]))),
    CONSTRAINT overrides_maximum_check CHECK ((maximum >= 0))
);


--
-- Name: overrides_in_force; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.overrides_in_force WITH (security_invoker='true') AS
 SELECT overrides.seller_id,
    overrides.effect,
    overrides.key,
    overrides.maximum,
    overrides.reason,
    overrides.set_by,
    overrides.created_at,
    overrides.expires_at
   FROM public.overrides
  WHERE ((overrides.expires_at IS NULL) OR (overrides.expires_at > now()));


--
-- Name: quotas; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.quotas (
    key text NOT NULL,
    monthly boolean NOT NULL,
    feature text
);


--
-- Name: sellers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sellers (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    slug text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    contact_email text DEFAULT ''::text NOT NULL,
    currency text DEFAULT 'USD'::text NOT NULL,
    timezone text DEFAULT 'UTC'::text NOT NULL,
    how_to_pay text DEFAULT ''::text NOT NULL,
    direct boolean DEFAULT false NOT NULL,
    direct_at timestamp with time zone,
    direct_by text DEFAULT ''::text NOT NULL,
    tried_at timestamp with time zone,
    suspended_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT sellers_timezone_check CHECK (((to_timestamp((0)::double precision) AT TIME ZONE timezone) IS NOT NULL))
);


--
-- Name: subscriptions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.subscriptions (
    seller_id uuid NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    tier text NOT NULL,
    status text NOT NULL,
    paused_tier text,
    paused_until timestamp with time zone,
    set_by text DEFAULT ''::text NOT NULL,
    owner_ended boolean DEFAULT false NOT NULL,
    CONSTRAINT subscriptions_check CHECK ((expires_at > starts_at)),
    CONSTRAINT subscriptions_status_check CHECK ((status = ANY (ARRAY['active'::text, 'trialing'::text, 'past_due'::text, 'cancelled'::text, 'expired'::text])))
);


--
-- Name: tier_features; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tier_features (
    tier text NOT NULL,
    feature text NOT NULL
);


--
-- Name: tiers; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tiers (
    key text NOT NULL,
    name text NOT NULL,
    level integer NOT NULL,
    price bigint NOT NULL,
    payment_link text DEFAULT ''::text NOT NULL,
    edits jsonb DEFAULT '{}'::jsonb NOT NULL,
    CONSTRAINT tiers_price_check CHECK ((price >= 0))
);


--
-- Name: standings; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.standings WITH (security_invoker='true') AS
 SELECT s.id,
    s.slug,
    s.name,
    s.currency,
    s.timezone,
    (s.suspended_at IS NOT NULL) AS suspended,
    t.key AS tier,
    t.name AS tier_name,
    t.level,
        CASE
            WHEN s.direct THEN 'direct'::text
            WHEN (p.tier IS NOT NULL) THEN 'subscription'::text
            ELSE 'default'::text
        END AS source,
    COALESCE((p.status = 'trialing'::text), false) AS trial,
    p.expires_at,
    ARRAY( SELECT given.feature
           FROM ( SELECT f.feature,
                    false AS denied
                   FROM public.tier_features f
                  WHERE (f.tier = t.key)
                UNION ALL
                 SELECT o.key,
                    (o.effect = 'deny'::text)
                   FROM public.overrides_in_force o
                  WHERE ((o.seller_id = s.id) AND (o.effect <> 'limit'::text))) given
          GROUP BY given.feature
         HAVING (NOT bool_or(given.denied))
          ORDER BY given.feature) AS features,
    ( SELECT COALESCE(json_object_agg(cheapest.feature, json_build_object('key', cheapest.key, 'name', cheapest.name)), '{}'::json) AS "coalesce"
           FROM ( SELECT DISTINCT ON (f.feature) f.feature,
                    h.key,
                    h.name
                   FROM (public.tier_features f
                     JOIN public.tiers h ON ((h.key = f.tier)))
                  WHERE ((h.level > t.level) AND (NOT (f.feature IN ( SELECT o.key
                           FROM public.overrides_in_force o
                          WHERE ((o.seller_id = s.id) AND (o.effect = 'deny'::text))))))
                  ORDER BY f.feature, h.price) cheapest) AS unlocks
   FROM ((public.sellers s
     LEFT JOIN public.subscriptions p ON (((p.seller_id = s.id) AND (NOT s.direct) AND (p.status = ANY (ARRAY['active'::text, 'trialing'::text])) AND (p.starts_at <= now()) AND ((p.expires_at IS NULL) OR (p.expires_at > now())))))
     JOIN public.tiers t ON ((t.key =
        CASE
            WHEN s.direct THEN 'scale'::text
            ELSE COALESCE(p.tier, 'basic'::text)
        END)));


--
-- Name: tier_quotas; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tier_quotas (
    tier text NOT NULL,
    quota text NOT NULL,
    maximum bigint,
    CONSTRAINT tier_quotas_maximum_check CHECK ((maximum >= 0))
);


--
-- Name: usage; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.usage (
    seller_id uuid NOT NULL,
    quota text NOT NULL,
    month date NOT NULL,
    used bigint NOT NULL,
    CONSTRAINT usage_used_check CHECK ((used >= 0))
);


--
-- Name: meters; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.meters WITH (security_invoker='true') AS
 SELECT s.id AS seller_id,
    q.key AS quota,
    COALESCE(u.used, (0)::bigint) AS used,
    public.usage_month(q.monthly) AS month,
        CASE
            WHEN (o.key IS NOT NULL) THEN o.maximum
            WHEN ((tq.maximum = 0) AND (EXISTS ( SELECT
               FROM public.overrides_in_force g
              WHERE ((g.seller_id = s.id) AND (g.effect = 'grant'::text) AND (g.key = q.feature))))) THEN ( SELECT l.maximum
               FROM (public.tier_quotas l
                 JOIN public.tiers t ON ((t.key = l.tier)))
              WHERE (l.quota = q.key)
              ORDER BY (NOT (l.maximum IS DISTINCT FROM 0)), t.level
             LIMIT 1)
            ELSE tq.maximum
        END AS maximum
   FROM ((((public.standings s
     JOIN public.tier_quotas tq ON ((tq.tier = s.tier)))
     JOIN public.quotas q ON ((q.key = tq.quota)))
     LEFT JOIN public.overrides_in_force o ON (((o.seller_id = s.id) AND (o.effect = 'limit'::text) AND (o.key = q.key))))
     LEFT JOIN public.usage u ON (((u.seller_id = s.id) AND (u.quota = q.key) AND (u.month = public.usage_month(q.monthly)))));


--
-- Name: operator_tokens; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.operator_tokens (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    name text NOT NULL,
    secret_hash bytea NOT NULL,
    ending text NOT NULL,
    created_by text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    last_used_at timestamp with time zone,
    revoked_at timestamp with time zone
);


--
-- Name: order_events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.order_events (
    seller_id uuid NOT NULL,
    order_id uuid NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor text NOT NULL,
    what text NOT NULL
);


--
-- Name: order_lines; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.order_lines (
    seller_id uuid NOT NULL,
    order_id uuid NOT NULL,
    "position" integer NOT NULL,
    item text NOT NULL COLLATE pg_catalog."C",
    product_id uuid,
    variant_id uuid,
    promotion_id uuid,
    sku text NOT NULL,
    title text NOT NULL,
    variant text NOT NULL,
    quantity integer NOT NULL,
    unit_price bigint NOT NULL,
    took_stock boolean NOT NULL,
    CONSTRAINT order_lines_quantity_check CHECK ((quantity > 0)),
    CONSTRAINT order_lines_unit_price_check CHECK ((unit_price >= 0))
);


--
-- Name: orders; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.orders (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    number bigint NOT NULL,
    kind text NOT NULL,
    refund_of uuid,
    status text NOT NULL,
    external_id text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    token text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    buyer text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    name text DEFAULT ''::text NOT NULL,
    email text DEFAULT ''::text NOT NULL,
    address text DEFAULT ''::text NOT NULL,
    country text DEFAULT ''::text NOT NULL,
    note text DEFAULT ''::text NOT NULL,
    total bigint NOT NULL,
    units bigint NOT NULL,
    refunded bigint DEFAULT 0 NOT NULL,
    carrier text DEFAULT ''::text NOT NULL,
    tracking text DEFAULT ''::text NOT NULL,
    search text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    placed_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    CONSTRAINT orders_check CHECK (((refunded >= 0) AND (refunded <= total))),
    CONSTRAINT orders_kind_check CHECK ((kind = ANY (ARRAY['sale'::text, 'refund'::text]))),
    CONSTRAINT orders_status_check CHECK ((status = ANY (ARRAY['new'::text, 'paid'::text, 'shipped'::text, 'cancelled'::text, 'refunded'::text]))),
    CONSTRAINT orders_total_check CHECK ((total >= 0))
);


--
-- Name: pictures; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.pictures (
    seller_id uuid NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    content_type text NOT NULL,
    image bytea NOT NULL,
    thumbnail bytea NOT NULL,
    unused_since timestamp with time zone
);
ALTER TABLE ONLY public.pictures ALTER COLUMN image SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.pictures ALTER COLUMN thumbnail SET STORAGE EXTERNAL;


--
-- Name: promotions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.promotions (
    seller_id uuid NOT NULL,
    id uuid NOT NULL,
    product_id uuid NOT NULL,
    title text NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone NOT NULL,
    stop_reason text DEFAULT ''::text NOT NULL,
    impressions bigint DEFAULT 0 NOT NULL,
    clicks bigint DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT promotions_check CHECK ((((ends_at - starts_at) >= '00:00:00'::interval) AND ((ends_at - starts_at) <= '721:00:00'::interval)))
);


--
-- Name: promotion_states; Type: VIEW; Schema: public; Owner: -
--

CREATE VIEW public.promotion_states WITH (security_invoker='true') AS
 SELECT m.seller_id,
    m.id,
    m.product_id,
    COALESCE(p.title, m.title) AS title,
    COALESCE(p.images[1], ''::text) AS image,
    m.starts_at,
    m.ends_at,
    m.stop_reason,
    m.impressions,
    m.clicks,
    m.updated_at,
    s.slug,
    s.name AS shop,
        CASE
            WHEN ((m.stop_reason <> ''::text) OR (m.ends_at <= GREATEST(now(), m.starts_at))) THEN 'ended'::text
            WHEN (m.starts_at > now()) THEN 'scheduled'::text
            WHEN (NOT ('promotions'::text = ANY (s.features))) THEN 'tier'::text
            WHEN (s.suspended OR (p.status IS DISTINCT FROM 'active'::text) OR p.held) THEN 'not_listed'::text
            WHEN (NOT p.available) THEN 'out_of_stock'::text
            ELSE 'active'::text
        END AS state
   FROM ((public.promotions m
     JOIN public.standings s ON ((s.id = m.seller_id)))
     LEFT JOIN public.products p ON (((p.seller_id = m.seller_id) AND (p.id = m.product_id))));


--
-- Name: sign_in_failures; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sign_in_failures (
    key bytea NOT NULL,
    failures integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: sign_ins; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sign_ins (
    token_hash bytea NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    user_id uuid NOT NULL,
    pending boolean NOT NULL,
    shop uuid,
    viewing uuid,
    browser text NOT NULL,
    address text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


--
-- Name: tallies; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tallies (
    seller_id uuid NOT NULL,
    dimension text NOT NULL COLLATE pg_catalog."C",
    span integer NOT NULL,
    bucket integer NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    orders bigint DEFAULT 0 NOT NULL,
    units bigint DEFAULT 0 NOT NULL,
    gross bigint DEFAULT 0 NOT NULL,
    refunds bigint DEFAULT 0 NOT NULL,
    views bigint DEFAULT 0 NOT NULL,
    CONSTRAINT tallies_dimension_check CHECK ((dimension = ANY (ARRAY['shop'::text, 'country'::text, 'item'::text])))
)
WITH (fillfactor='85');


--
-- Name: upgrade_requests; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.upgrade_requests (
    seller_id uuid NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    tier text NOT NULL,
    feature text DEFAULT ''::text NOT NULL,
    quota text DEFAULT ''::text NOT NULL,
    note text DEFAULT ''::text NOT NULL,
    requested_by text NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    answer text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    closed_at timestamp with time zone,
    CONSTRAINT upgrade_requests_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'approved'::text, 'declined'::text, 'withdrawn'::text])))
);


--
-- Name: users; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.users (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    email text NOT NULL,
    password_hash text NOT NULL,
    is_admin boolean DEFAULT false NOT NULL,
    verified_at timestamp with time zone,
    totp_secret text DEFAULT ''::text NOT NULL,
    totp_on boolean DEFAULT false NOT NULL,
    totp_step bigint DEFAULT 0 NOT NULL,
    recovery bytea[] DEFAULT '{}'::bytea[] NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    phone text DEFAULT ''::text NOT NULL,
    booking_link text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: variants; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.variants (
    seller_id uuid NOT NULL,
    product_id uuid NOT NULL,
    id uuid NOT NULL,
    "position" integer NOT NULL,
    sku text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    barcode text DEFAULT ''::text NOT NULL,
    options text[] DEFAULT '{}'::text[] NOT NULL,
    price bigint,
    compare_at_price bigint,
    stock integer,
    weight_grams integer,
    source_id text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT variants_compare_at_price_check CHECK ((compare_at_price >= 0)),
    CONSTRAINT variants_price_check CHECK ((price >= 0)),
    CONSTRAINT variants_weight_grams_check CHECK ((weight_grams >= 0))
);


--
-- Name: river_job; Type: TABLE; Schema: river; Owner: -
--

CREATE TABLE river.river_job (
    id bigint NOT NULL,
    state river.river_job_state DEFAULT 'available'::river.river_job_state NOT NULL,
    attempt smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    attempted_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    finalized_at timestamp with time zone,
    scheduled_at timestamp with time zone DEFAULT now() NOT NULL,
    priority smallint DEFAULT 1 NOT NULL,
    args jsonb NOT NULL,
    attempted_by text[],
    errors jsonb[],
    kind text NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    queue text DEFAULT 'default'::text NOT NULL,
    tags character varying(255)[] DEFAULT '{}'::character varying[] NOT NULL,
    unique_key bytea,
    unique_states bit(8),
    CONSTRAINT finalized_or_finalized_at_null CHECK ((((finalized_at IS NULL) AND (state <> ALL (ARRAY['cancelled'::river.river_job_state, 'completed'::river.river_job_state, 'discarded'::river.river_job_state]))) OR ((finalized_at IS NOT NULL) AND (state = ANY (ARRAY['cancelled'::river.river_job_state, 'completed'::river.river_job_state, 'discarded'::river.river_job_state]))))),
    CONSTRAINT kind_length CHECK (((char_length(kind) > 0) AND (char_length(kind) < 128))),
    CONSTRAINT max_attempts_is_positive CHECK ((max_attempts > 0)),
    CONSTRAINT priority_in_range CHECK (((priority >= 1) AND (priority <= 4))),
    CONSTRAINT queue_length CHECK (((char_length(queue) > 0) AND (char_length(queue) < 128)))
);


--
-- Name: river_job_id_seq; Type: SEQUENCE; Schema: river; Owner: -
--

CREATE SEQUENCE river.river_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: river_job_id_seq; Type: SEQUENCE OWNED BY; Schema: river; Owner: -
--

ALTER SEQUENCE river.river_job_id_seq OWNED BY river.river_job.id;


--
-- Name: river_leader; Type: TABLE; Schema: river; Owner: -
--

CREATE UNLOGGED TABLE river.river_leader (
    elected_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    leader_id text NOT NULL,
    name text DEFAULT 'default'::text NOT NULL,
    CONSTRAINT leader_id_length CHECK (((char_length(leader_id) > 0) AND (char_length(leader_id) < 128))),
    CONSTRAINT name_length CHECK ((name = 'default'::text))
);


--
-- Name: river_migration; Type: TABLE; Schema: river; Owner: -
--

CREATE TABLE river.river_migration (
    line text NOT NULL,
    version bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT line_length CHECK (((char_length(line) > 0) AND (char_length(line) < 128))),
    CONSTRAINT version_gte_1 CHECK ((version >= 1))
);


--
-- Name: river_notification; Type: TABLE; Schema: river; Owner: -
--

CREATE TABLE river.river_notification (
    id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    payload text NOT NULL,
    topic text NOT NULL,
    CONSTRAINT topic_length CHECK (((length(topic) > 0) AND (length(topic) < 128)))
);


--
-- Name: river_notification_id_seq; Type: SEQUENCE; Schema: river; Owner: -
--

CREATE SEQUENCE river.river_notification_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: river_notification_id_seq; Type: SEQUENCE OWNED BY; Schema: river; Owner: -
--

ALTER SEQUENCE river.river_notification_id_seq OWNED BY river.river_notification.id;


--
-- Name: river_queue; Type: TABLE; Schema: river; Owner: -
--

CREATE TABLE river.river_queue (
    name text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    metadata jsonb DEFAULT '{}'::jsonb NOT NULL,
    paused_at timestamp with time zone,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);


--
-- Name: river_job id; Type: DEFAULT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_job ALTER COLUMN id SET DEFAULT nextval('river.river_job_id_seq'::regclass);


--
-- Name: river_notification id; Type: DEFAULT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_notification ALTER COLUMN id SET DEFAULT nextval('river.river_notification_id_seq'::regclass);


--
-- Data for Name: api_key_calls; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.api_key_calls VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'e50cde61-6947-4c3b-82dd-fc824ba16d06', '2026-12-01', 1, '2026-12-21 02:11:28.800887+00');


--
-- Data for Name: api_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.api_keys VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'e50cde61-6947-4c3b-82dd-fc824ba16d06', 'Sync', '\x7a078bce242713a5562bcfdd7d8b1708ba2b6dcaff4dac528455fd2451f5b696', 'BAA7', '{products:read,products:write,orders:read,orders:write,promotions:read,promotions:write,branding:read,branding:write,analytics:read}', 'shop@example.com', '2026-12-21 02:11:28.793184+00', NULL, NULL, false);


--
-- Data for Name: audit_log; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (1, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:27.878501+00', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', 'seller.created', '{}', '{"name": "Shop shop", "slug": "shop", "currency": "USD", "timezone": "UTC", "how_to_pay": "", "contact_email": ""}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (2, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:27.919082+00', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', 'upgrade.requested', '{}', '{"tier": "scale"}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (3, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:27.925863+00', NULL, 'command line', 'subscription.changed', '{"tier": "basic"}', '{"tier": "scale", "status": "trialing", "expires_at": "2027-01-04T02:11:27Z"}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (4, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:28.797585+00', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', 'api_key.created', '{}', '{"key": "…BAA7", "name": "Sync", "scopes": "products:read, products:write, orders:read, orders:write, promotions:read, promotions:write, branding:read, branding:write, analytics:read"}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (5, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:28.815399+00', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', 'member.invited', '{}', '{"role": "staff", "email": "sam@example.com"}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (6, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:28.855267+00', NULL, 'command line', 'manager.assigned', '{"manager": ""}', '{"manager": "shop-manager@example.com"}', '');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (7, '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:28.877162+00', NULL, 'command line', 'override.set', '{}', '{"override": "Allow 1 product"}', 'Under review');
INSERT INTO public.audit_log OVERRIDING SYSTEM VALUE VALUES (8, NULL, '2026-12-21 02:11:28.917357+00', NULL, 'command line', 'operator_token.created', '{}', '{"name": "Billing", "token": "…4F0B"}', '');


--
-- Data for Name: brandings; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.brandings VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '', '', '', '', '', 'Mugs', '', '[]');


--
-- Data for Name: buyers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.buyers VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'jo@example.com', '2026-12-21 02:11:28.768574+00', '2026-12-21 02:11:28.768574+00');


--
-- Data for Name: feature_marks; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.feature_marks VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'used', 'bulk', '2026-12-21 02:11:28.860042+00');


--
-- Data for Name: goose_db_version; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.goose_db_version VALUES (1, 0, true, '2026-12-21 02:11:27.254533');
INSERT INTO public.goose_db_version VALUES (2, 1, true, '2026-12-21 02:11:27.260662');
INSERT INTO public.goose_db_version VALUES (3, 2, true, '2026-12-21 02:11:27.367971');
INSERT INTO public.goose_db_version VALUES (4, 3, true, '2026-12-21 02:11:27.3994');
INSERT INTO public.goose_db_version VALUES (5, 4, true, '2026-12-21 02:11:27.416169');
INSERT INTO public.goose_db_version VALUES (6, 5, true, '2026-12-21 02:11:27.429071');
INSERT INTO public.goose_db_version VALUES (7, 6, true, '2026-12-21 02:11:27.440391');
INSERT INTO public.goose_db_version VALUES (8, 7, true, '2026-12-21 02:11:27.455431');
INSERT INTO public.goose_db_version VALUES (9, 8, true, '2026-12-21 02:11:27.46664');
INSERT INTO public.goose_db_version VALUES (10, 9, true, '2026-12-21 02:11:27.476927');
INSERT INTO public.goose_db_version VALUES (11, 10, true, '2026-12-21 02:11:27.485609');
INSERT INTO public.goose_db_version VALUES (12, 11, true, '2026-12-21 02:11:27.498725');


--
-- Data for Name: holds; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.holds VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 2, 1);


--
-- Data for Name: idempotent_requests; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.idempotent_requests VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'once', '2026-12-21 02:11:28.806674+00', '\x', 0, '', '\x');


--
-- Data for Name: import_changes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.import_changes VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c61-78a1-98d7-eab6048e4e0b', 1, 2, false, NULL, '\x7b226964223a2230316132393635652d336637362d373165632d626163392d336531323966343035643964222c2268616e646c65223a22626f776c222c227469746c65223a22426f776c222c22737461747573223a22616374697665222c2276617269616e7473223a5b7b226964223a2230316132393635652d336637362d373165642d393834302d663037323063343638356138222c227072696365223a3530307d5d7d', '');


--
-- Data for Name: import_chunks; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.import_chunks VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c61-78a1-98d7-eab6048e4e0b', 0, '\x7469746c652c70726963652c6272616e640a426f776c2c352c410a506c6174652c6c6f74732c420a');


--
-- Data for Name: import_mappings; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.import_mappings VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '95f5210c58b29e87b47129810782222c', '{title,price,""}');


--
-- Data for Name: import_problems; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.import_problems VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c61-78a1-98d7-eab6048e4e0b', 'error', 3, 1, 'price', '"lots" is not an amount. Write it in digits, such as 19.99.');


--
-- Data for Name: imports; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.imports VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c61-78a1-98d7-eab6048e4e0b', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', 'upload', 40, 'previewed', 'read', 4, true, false, '', '{title,price,""}', 0, '2026-12-21 02:11:28.744217+00', '', 'USD', '{"format": "CSV", "columns": [{"field": "title", "header": "title", "samples": ["Bowl", "Plate"]}, {"field": "price", "header": "price", "samples": ["5", "lots"]}, {"field": "", "header": "brand", "samples": ["A", "B"]}], "dialect": "Stratos", "encoding": "utf-8", "signature": "95f5210c58b29e87b47129810782222c"}', 2, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 1, 0, '2026-12-21 02:11:27.969484+00', NULL, NULL, '2026-12-28 02:11:27.969484+00', false);


--
-- Data for Name: installation; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.installation VALUES (true, '\x29cc801099f3050b4db9fb4c283444282b6bfbd523d7c59dda103979c6317bae', false, 14, false);


--
-- Data for Name: invitations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.invitations VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'c97f60a8-05f0-4e8e-b70e-70b0e2532520', 'sam@example.com', 'staff', '\x58cbfac4cdf617b8defcfbb6d3e60ce3585f968b74770ad757833ea215de9710', 'shop@example.com', '2026-12-28 02:11:28.808248+00');


--
-- Data for Name: mailed_links; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.mailed_links VALUES ('\x9e99bd370d37c3db3f817740363d4a6f042dd12bad1b9669863d442a56a16a33', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'verify', '2026-12-28 02:11:27.846516+00');


--
-- Data for Name: mails; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.mails VALUES ('01a2965e-3c09-7767-89c1-66e7bc848aeb', NULL, 'verify/f30fca54-5b9c-4e25-9c36-3b4457563a58/1797819000', 'shop@example.com', 'Confirm your e-mail address', '{"Confirm that this address is yours, so that you can be sure of getting news of your orders.","If you did not sign up, ignore this."}', 'Confirm it', '/verify/JHUXE32FMM3HFIRWSY7ZZBCOJ2', '2026-12-21 02:11:27.846516+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3c2c-7d37-97ce-75073fa948df', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c2c-7d37-97ce-75073fa948df', 'shop@example.com', 'We have your request for Scale', '{"The marketplace has your request to move Shop shop to Scale. You will hear as soon as it is decided."}', 'See your plan', '/seller/plan', '2026-12-21 02:11:27.904414+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3c37-7d3b-9161-96394b0e119a', NULL, 'tier/3a1f95b1-87d5-4ec0-8402-3dff4faa71f6/1797819087923715', 'shop@example.com', 'Shop shop is now on Scale', '{"Shop shop is now on a trial of the Scale tier.","Basic follows on 4 January 2027, 02:11 UTC.","A change of tier deletes nothing. Products past its limit are held off the storefront, and whatever it pauses comes back with an upgrade."}', 'See your plan', '/seller/plan', '2026-12-21 02:11:27.922264+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3f8a-7a18-b2b1-ecaa1b4b7f79', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3f8a-7a18-b2b1-ecaa1b4b7f79', 'shop@example.com', 'New order #1001 for $9.00', '{"Jo Buyer has ordered from Shop shop.","1 × Mug: $9.00
Total: $9.00"}', 'Open the order', '/seller/orders/01a2965e-3f81-763a-8e5c-36313cf53f45', '2026-12-21 02:11:28.765434+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3f8b-7e88-9a63-7c7f4673dc6b', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3f8b-7e88-9a63-7c7f4673dc6b', 'jo@example.com', 'Your order #1001 from Shop shop', '{"Thank you for your order.","1 × Mug: $9.00
Total: $9.00","The seller will write to you about payment."}', 'Follow your order', '/orders/3a1f95b187d54ec084023dff4faa71f6YISLFN5WGSVJ52D2WRPLEFPOBF', '2026-12-21 02:11:28.765434+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3fae-71f3-851d-7f9fe638601c', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3fae-71f3-851d-7f9fe638601c', 'sam@example.com', 'Join Shop shop', '{"shop@example.com invites you to work in Shop shop, as staff.","The link works for 7 days."}', 'Accept the invitation', '/invitations/ZWXVAGDIFJGIXREGOHK7WXVBZW', '2026-12-21 02:11:28.808248+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-3fda-7ac0-a5b2-f7905c5ec639', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3fda-7ac0-a5b2-f7905c5ec639', 'shop-manager@example.com', 'New message from Shop shop', '{Hello}', 'Answer', '/admin/inbox/shop', '2026-12-21 02:11:28.855708+00', NULL);
INSERT INTO public.mails VALUES ('01a2965e-400e-7705-9f72-202dff536550', '3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'quota/3a1f95b1-87d5-4ec0-8402-3dff4faa71f6/products/-infinity/1/all', 'shop@example.com', 'Shop shop has used all of its products', '{"Your plan allows 1 product, and you have used 2.","Archived products do not count, so archiving some makes room."}', 'See your options', '/seller/upgrade?quota=products', '2026-12-21 02:11:28.909923+00', NULL);


--
-- Data for Name: managers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.managers VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '47464dbc-7643-4760-87cb-732197043a7a');


--
-- Data for Name: members; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.members VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', 'owner', '2026-12-21 02:11:27.846516+00');


--
-- Data for Name: messages; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.messages VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '1a333ec1-6945-50b4-b934-8d15ce02a2aa', true, 'shop@example.com', 'Hello', '2026-12-21 02:11:28.855708+00', true);


--
-- Data for Name: operator_tokens; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.operator_tokens VALUES ('e5b3f283-c305-4e50-995b-b22cb60f35e5', 'Billing', '\xd5dcb45cf3dab8aa17ba67ba26c337013eaf7c99e9037ec42a42e2031ac66c0c', '4F0B', 'command line', '2026-12-21 02:11:28.916201+00', NULL, NULL);


--
-- Data for Name: order_events; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.order_events VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3f81-763a-8e5c-36313cf53f45', '2026-12-21 02:11:28.788028+00', 'shop@example.com', 'Marked as paid.');


--
-- Data for Name: order_lines; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.order_lines VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3f81-763a-8e5c-36313cf53f45', 0, '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', '01a2965e-3c3d-7d4c-90d3-a63c58b33927', NULL, '', 'Mug', '', 1, 900, false);


--
-- Data for Name: orders; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.orders VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3f81-763a-8e5c-36313cf53f45', 1001, 'sale', NULL, 'paid', '', '3a1f95b187d54ec084023dff4faa71f6YISLFN5WGSVJ52D2WRPLEFPOBF', 'jo@example.com', 'Jo Buyer', 'jo@example.com', '1 Road', 'Germany', '', 900, 1, 0, '', '', '#1001 jo buyer jo@example.com jo@example.com mug', '2026-12-21 02:11:28.768574+00', '2026-12-21 02:11:28.78512+00', 2);


--
-- Data for Name: overrides; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.overrides VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'limit', 'products', 1, 'Under review', 'command line', '2026-12-21 02:11:28.874092+00', NULL);


--
-- Data for Name: pictures; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.pictures VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2d69a2f1-df68-449a-ac86-4353db1d2718', 'image/jpeg', '\xffd8ffdb0084000403030303020403030304040405060a06060505060c0809070a0e0c0f0e0e0c0d0d0f1116130f1015110d0d131a131517181919190f121b1d1b181d16181918010404040605060b06060b18100d101818181818181818181818181818181818181818181818181818181818181818181818181818181818181818181818181818ffc00011080004000403012200021101031101ffc401a20000010501010101010100000000000000000102030405060708090a0b100002010303020403050504040000017d01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282090a161718191a25262728292a3435363738393a434445464748494a535455565758595a636465666768696a737475767778797a838485868788898a92939495969798999aa2a3a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae1e2e3e4e5e6e7e8e9eaf1f2f3f4f5f6f7f8f9fa0100030101010101010101010000000000000102030405060708090a0b1100020102040403040705040400010277000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f11718191a262728292a35363738393a434445464748494a535455565758595a636465666768696a737475767778797a82838485868788898a92939495969798999aa2a3a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae2e3e4e5e6e7e8e9eaf2f3f4f5f6f7f8f9faffda000c03010002110311003f00fcff00a28a2803ffd9', '\xffd8ffdb0084000403030303020403030304040405060a06060505060c0809070a0e0c0f0e0e0c0d0d0f1116130f1015110d0d131a131517181919190f121b1d1b181d16181918010404040605060b06060b18100d101818181818181818181818181818181818181818181818181818181818181818181818181818181818181818181818181818ffc00011080004000403012200021101031101ffc401a20000010501010101010100000000000000000102030405060708090a0b100002010303020403050504040000017d01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282090a161718191a25262728292a3435363738393a434445464748494a535455565758595a636465666768696a737475767778797a838485868788898a92939495969798999aa2a3a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae1e2e3e4e5e6e7e8e9eaf1f2f3f4f5f6f7f8f9fa0100030101010101010101010000000000000102030405060708090a0b1100020102040403040705040400010277000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f11718191a262728292a35363738393a434445464748494a535455565758595a636465666768696a737475767778797a82838485868788898a92939495969798999aa2a3a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae2e3e4e5e6e7e8e9eaf2f3f4f5f6f7f8f9faffda000c03010002110311003f00fcff00a28a2803ffd9', NULL);


--
-- Data for Name: products; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.products VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3fdd-7b25-ae9e-bd931366e373', 'draft', 'Draft', '', 'draft', '', '', '{}', '{}', '{}', '', true, 0, 1, '2026-12-21 02:11:28.861638+00', '2026-12-21 02:11:28.861638+00', 'draft', 'draft', 1, 1, 1, NULL, true, false);
INSERT INTO public.products VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 'mug', 'Mug', 'Tab	here, \N, a line
\.
and 陶器 🍵', 'active', '', '', '{}', '{}', '{}', '', false, 0, 2, '2026-12-21 02:11:27.933776+00', '2026-12-21 02:11:28.914276+00', 'mug', 'mug', 1, 900, 900, NULL, true, false);


--
-- Data for Name: promotions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.promotions VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c4c-75ed-b38d-8254de1d5697', '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 'Mug', '2026-12-21 02:11:27.947573+00', '2027-01-20 02:11:27.947573+00', '', 0, 0, '2026-12-21 02:11:27.947573+00', '2026-12-21 02:11:27.947573+00');


--
-- Data for Name: quotas; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.quotas VALUES ('products', false, NULL);
INSERT INTO public.quotas VALUES ('members', false, NULL);
INSERT INTO public.quotas VALUES ('import_rows', true, 'bulk');
INSERT INTO public.quotas VALUES ('promotions', true, 'promotions');
INSERT INTO public.quotas VALUES ('api_calls', true, 'api_keys');


--
-- Data for Name: sellers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sellers VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'shop', 'Shop shop', '', 'USD', 'UTC', '', false, NULL, '', NULL, NULL, '2026-12-21 02:11:27.846516+00');


--
-- Data for Name: sign_in_failures; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sign_in_failures VALUES ('\xf3d2b0809a85f67268bd79fabe902694618c0c504b744bc79c8dad3685cefc93', 1, '2026-12-21 02:26:29.005586+00');
INSERT INTO public.sign_in_failures VALUES ('\xd737a95ee72ab915d5102ba48c20434f21e21dbe85f6f6705a9e427cda8c066c', 1, '2026-12-21 02:26:29.005586+00');


--
-- Data for Name: sign_ins; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sign_ins VALUES ('\x8505cb101e5601ce65e8b421eab1697633e93061e887214deb6be0b6d3118ad8', '35241faa-3521-4514-ba0a-ab759dc7d1b0', 'f30fca54-5b9c-4e25-9c36-3b4457563a58', false, NULL, NULL, '', 'invalid IP', '2026-12-21 02:11:27.846516+00', '2026-12-21 02:11:27.846516+00', '2027-01-20 02:11:27.846516+00');


--
-- Data for Name: subscriptions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.subscriptions VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '2026-12-21 02:11:27.923715+00', '2027-01-04 02:11:27.923715+00', 'scale', 'trialing', NULL, NULL, 'command line', false);


--
-- Data for Name: tallies; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'country', 1, 20808, 'Germany', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'country', 4, 5202, 'Germany', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'country', 16, 1300, 'Germany', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'country', 64, 325, 'Germany', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'item', 1, 20808, '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'item', 4, 5202, '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'item', 16, 1300, '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'item', 64, 325, '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', 1, 1, 900, 0, 0);
INSERT INTO public.tallies VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'shop', 1, 20808, '', 1, 1, 900, 0, 0);


--
-- Data for Name: tier_features; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tier_features VALUES ('growth', 'bulk');
INSERT INTO public.tier_features VALUES ('growth', 'promotions');
INSERT INTO public.tier_features VALUES ('scale', 'bulk');
INSERT INTO public.tier_features VALUES ('scale', 'promotions');
INSERT INTO public.tier_features VALUES ('scale', 'analytics');
INSERT INTO public.tier_features VALUES ('scale', 'branding');
INSERT INTO public.tier_features VALUES ('scale', 'api_keys');
INSERT INTO public.tier_features VALUES ('scale', 'account_manager');


--
-- Data for Name: tier_quotas; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tier_quotas VALUES ('basic', 'products', 100);
INSERT INTO public.tier_quotas VALUES ('growth', 'products', 10000);
INSERT INTO public.tier_quotas VALUES ('scale', 'products', 1000000);
INSERT INTO public.tier_quotas VALUES ('basic', 'members', 2);
INSERT INTO public.tier_quotas VALUES ('growth', 'members', 5);
INSERT INTO public.tier_quotas VALUES ('scale', 'members', 25);
INSERT INTO public.tier_quotas VALUES ('basic', 'import_rows', 0);
INSERT INTO public.tier_quotas VALUES ('growth', 'import_rows', 100000);
INSERT INTO public.tier_quotas VALUES ('scale', 'import_rows', NULL);
INSERT INTO public.tier_quotas VALUES ('basic', 'promotions', 0);
INSERT INTO public.tier_quotas VALUES ('growth', 'promotions', 5);
INSERT INTO public.tier_quotas VALUES ('scale', 'promotions', 25);
INSERT INTO public.tier_quotas VALUES ('basic', 'api_calls', 0);
INSERT INTO public.tier_quotas VALUES ('growth', 'api_calls', 0);
INSERT INTO public.tier_quotas VALUES ('scale', 'api_calls', 1000000);


--
-- Data for Name: tiers; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tiers VALUES ('basic', 'Basic', 0, 0, '', '{}');
INSERT INTO public.tiers VALUES ('growth', 'Growth', 50, 5000, '', '{}');
INSERT INTO public.tiers VALUES ('scale', 'Scale', 100, 10000, '', '{}');


--
-- Data for Name: upgrade_requests; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.upgrade_requests VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'f9a22de7-17c3-4ecb-a58b-c9481878e431', 'scale', '', '', '', 'shop@example.com', 'pending', '', '2026-12-21 02:11:27.904414+00', NULL);


--
-- Data for Name: usage; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.usage VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'promotions', '2026-12-01', 1);
INSERT INTO public.usage VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'api_calls', '2026-12-01', 1);
INSERT INTO public.usage VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'members', '-infinity', 2);
INSERT INTO public.usage VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', 'products', '-infinity', 2);


--
-- Data for Name: users; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.users VALUES ('f30fca54-5b9c-4e25-9c36-3b4457563a58', 'shop@example.com', '$argon2id$v=19$m=19456,t=2,p=1$TlA0TVJGUFZFNzI2RTdUUVdTN0FFWFU3WE0$DGwu0hfKH2nAMrh0H7DauGvDGlHDuXC1P4W8mcJNvu4', false, NULL, '', false, 0, '{}', '', '', '', '2026-12-21 02:11:27.846516+00');
INSERT INTO public.users VALUES ('47464dbc-7643-4760-87cb-732197043a7a', 'shop-manager@example.com', '$argon2id$v=19$m=19456,t=2,p=1$TlA0TVJGUFZFNzI2RTdUUVdTN0FFWFU3WE0$DGwu0hfKH2nAMrh0H7DauGvDGlHDuXC1P4W8mcJNvu4', true, NULL, '', false, 0, '{}', '', '', '', '2026-12-21 02:11:28.840476+00');


--
-- Data for Name: variants; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.variants VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3c3d-7d4a-8eab-3a4d834532e9', '01a2965e-3c3d-7d4c-90d3-a63c58b33927', 0, '', '', '{}', 900, NULL, NULL, NULL, '');
INSERT INTO public.variants VALUES ('3a1f95b1-87d5-4ec0-8402-3dff4faa71f6', '01a2965e-3fdd-7b25-ae9e-bd931366e373', '01a2965e-3fdd-7b26-8330-5eb64a8d9ce7', 0, '', '', '{}', 1, NULL, NULL, NULL, '');


--
-- Data for Name: river_job; Type: TABLE DATA; Schema: river; Owner: -
--

INSERT INTO river.river_job VALUES (1, 'available', 0, 200, NULL, '2026-12-21 02:11:27.882968+00', NULL, '2026-12-21 02:11:27.882968+00', 1, '{"mail_id": "01a2965e-3c09-7767-89c1-66e7bc848aeb", "seller_id": "00000000-0000-0000-0000-000000000000"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (2, 'available', 0, 200, NULL, '2026-12-21 02:11:27.917205+00', NULL, '2026-12-21 02:11:27.917205+00', 1, '{"mail_id": "01a2965e-3c2c-7d37-97ce-75073fa948df", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (5, 'available', 0, 200, NULL, '2026-12-21 02:11:27.928135+00', NULL, '2026-12-21 02:11:27.928135+00', 1, '{"mail_id": "01a2965e-3c37-7d3b-9161-96394b0e119a", "seller_id": "00000000-0000-0000-0000-000000000000"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (3, 'completed', 1, 25, '2026-12-21 02:11:27.920034+00', '2026-12-21 02:11:27.918242+00', '2026-12-21 02:11:27.930308+00', '2026-12-21 02:11:27.918242+00', 1, '{"notice": {"key": "46d6e942-56f6-416f-a5e7-0068b7ec5122", "path": "/admin/requests", "button": "Open the queue", "subject": "Shop shop asks for Scale", "paragraphs": ["shop@example.com asks to move from Basic to Scale."]}, "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', '{vm_2026_12_21T02_11_27_685595}', NULL, 'mail_admins', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (6, 'completed', 1, 3, '2026-12-21 02:11:27.975583+00', '2026-12-21 02:11:27.973618+00', '2026-12-21 02:11:28.016581+00', '2026-12-21 02:11:27.973618+00', 1, '{"turn": 1, "import_id": "01a2965e-3c61-78a1-98d7-eab6048e4e0b", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', '{vm_2026_12_21T02_11_27_685595}', NULL, 'import', '{}', 'small_imports', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (8, 'available', 0, 200, NULL, '2026-12-21 02:11:28.779158+00', NULL, '2026-12-21 02:11:28.779158+00', 1, '{"mail_id": "01a2965e-3f8a-7a18-b2b1-ecaa1b4b7f79", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (9, 'available', 0, 200, NULL, '2026-12-21 02:11:28.780256+00', NULL, '2026-12-21 02:11:28.780256+00', 1, '{"mail_id": "01a2965e-3f8b-7e88-9a63-7c7f4673dc6b", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (10, 'available', 0, 200, NULL, '2026-12-21 02:11:28.814541+00', NULL, '2026-12-21 02:11:28.814541+00', 1, '{"mail_id": "01a2965e-3fae-71f3-851d-7f9fe638601c", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (11, 'available', 0, 200, NULL, '2026-12-21 02:11:28.859145+00', NULL, '2026-12-21 02:11:28.859145+00', 1, '{"mail_id": "01a2965e-3fda-7ac0-a5b2-f7905c5ec639", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (13, 'available', 0, 200, NULL, '2026-12-21 02:11:28.910752+00', NULL, '2026-12-21 02:11:28.910752+00', 1, '{"mail_id": "01a2965e-400e-7705-9f72-202dff536550", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', NULL, NULL, 'mail', '{}', 'mail', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (7, 'completed', 1, 3, '2026-12-21 02:11:28.743115+00', '2026-12-21 02:11:28.03773+00', '2026-12-21 02:11:28.764179+00', '2026-12-21 02:11:28.03773+00', 1, '{"turn": 3, "import_id": "01a2965e-3c61-78a1-98d7-eab6048e4e0b", "seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', '{vm_2026_12_21T02_11_27_685595}', NULL, 'import', '{}', 'small_imports', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (4, 'completed', 1, 25, '2026-12-21 02:11:28.752924+00', '2026-12-21 02:11:27.926077+00', '2026-12-21 02:11:28.768539+00', '2026-12-21 02:11:27.926077+00', 1, '{"seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', '{vm_2026_12_21T02_11_27_685595}', NULL, 'holds', '{}', 'default', '{}', NULL, NULL);
INSERT INTO river.river_job VALUES (12, 'completed', 1, 25, '2026-12-21 02:11:28.879713+00', '2026-12-21 02:11:28.87728+00', '2026-12-21 02:11:28.897283+00', '2026-12-21 02:11:28.87728+00', 1, '{"seller_id": "3a1f95b1-87d5-4ec0-8402-3dff4faa71f6"}', '{vm_2026_12_21T02_11_27_685595}', NULL, 'holds', '{}', 'default', '{}', NULL, NULL);


--
-- Data for Name: river_leader; Type: TABLE DATA; Schema: river; Owner: -
--



--
-- Data for Name: river_migration; Type: TABLE DATA; Schema: river; Owner: -
--

INSERT INTO river.river_migration VALUES ('main', 1, '2026-12-21 02:11:27.205705+00');
INSERT INTO river.river_migration VALUES ('main', 2, '2026-12-21 02:11:27.213072+00');
INSERT INTO river.river_migration VALUES ('main', 3, '2026-12-21 02:11:27.226422+00');
INSERT INTO river.river_migration VALUES ('main', 4, '2026-12-21 02:11:27.228357+00');
INSERT INTO river.river_migration VALUES ('main', 5, '2026-12-21 02:11:27.232454+00');
INSERT INTO river.river_migration VALUES ('main', 6, '2026-12-21 02:11:27.241416+00');
INSERT INTO river.river_migration VALUES ('main', 7, '2026-12-21 02:11:27.244942+00');
INSERT INTO river.river_migration VALUES ('main', 8, '2026-12-21 02:11:27.251026+00');


--
-- Data for Name: river_notification; Type: TABLE DATA; Schema: river; Owner: -
--



--
-- Data for Name: river_queue; Type: TABLE DATA; Schema: river; Owner: -
--

INSERT INTO river.river_queue VALUES ('default', '2026-12-21 02:11:27.732024+00', '{}', NULL, '2026-12-21 02:11:27.732024+00');
INSERT INTO river.river_queue VALUES ('small_imports', '2026-12-21 02:11:27.735864+00', '{}', NULL, '2026-12-21 02:11:27.735864+00');
INSERT INTO river.river_queue VALUES ('large_imports', '2026-12-21 02:11:27.738168+00', '{}', NULL, '2026-12-21 02:11:27.738168+00');


--
-- Name: audit_log_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.audit_log_id_seq', 8, true);


--
-- Name: goose_db_version_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.goose_db_version_id_seq', 12, true);


--
-- Name: river_job_id_seq; Type: SEQUENCE SET; Schema: river; Owner: -
--

SELECT pg_catalog.setval('river.river_job_id_seq', 13, true);


--
-- Name: river_notification_id_seq; Type: SEQUENCE SET; Schema: river; Owner: -
--

SELECT pg_catalog.setval('river.river_notification_id_seq', 1, false);


--
-- Name: api_key_calls api_key_calls_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_key_calls
    ADD CONSTRAINT api_key_calls_pkey PRIMARY KEY (seller_id, key_id, month);


--
-- Name: api_keys api_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (seller_id, id);


--
-- Name: audit_log audit_log_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (id);


--
-- Name: brandings brandings_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.brandings
    ADD CONSTRAINT brandings_pkey PRIMARY KEY (seller_id);


--
-- Name: buyers buyers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.buyers
    ADD CONSTRAINT buyers_pkey PRIMARY KEY (seller_id, buyer);


--
-- Name: feature_marks feature_marks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.feature_marks
    ADD CONSTRAINT feature_marks_pkey PRIMARY KEY (seller_id, kind, feature);


--
-- Name: goose_db_version goose_db_version_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.goose_db_version
    ADD CONSTRAINT goose_db_version_pkey PRIMARY KEY (id);


--
-- Name: holds holds_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.holds
    ADD CONSTRAINT holds_pkey PRIMARY KEY (seller_id);


--
-- Name: idempotent_requests idempotent_requests_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.idempotent_requests
    ADD CONSTRAINT idempotent_requests_pkey PRIMARY KEY (seller_id, key);


--
-- Name: import_changes import_changes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_changes
    ADD CONSTRAINT import_changes_pkey PRIMARY KEY (seller_id, import_id, "position");


--
-- Name: import_chunks import_chunks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_chunks
    ADD CONSTRAINT import_chunks_pkey PRIMARY KEY (seller_id, import_id, "position");


--
-- Name: import_mappings import_mappings_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_mappings
    ADD CONSTRAINT import_mappings_pkey PRIMARY KEY (seller_id, signature);


--
-- Name: import_problems import_problems_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_problems
    ADD CONSTRAINT import_problems_pkey PRIMARY KEY (seller_id, import_id, kind, row_number, "position");


--
-- Name: imports imports_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.imports
    ADD CONSTRAINT imports_pkey PRIMARY KEY (seller_id, id);


--
-- Name: installation installation_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (singleton);


--
-- Name: invitations invitations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (seller_id, id);


--
-- Name: mailed_links mailed_links_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mailed_links
    ADD CONSTRAINT mailed_links_pkey PRIMARY KEY (token_hash);


--
-- Name: mails mails_key_recipient_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mails
    ADD CONSTRAINT mails_key_recipient_key UNIQUE (key, recipient);


--
-- Name: mails mails_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mails
    ADD CONSTRAINT mails_pkey PRIMARY KEY (id);


--
-- Name: managers managers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.managers
    ADD CONSTRAINT managers_pkey PRIMARY KEY (seller_id);


--
-- Name: members members_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (seller_id, user_id);


--
-- Name: messages messages_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (seller_id, id);


--
-- Name: invitations one_invitation_each; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT one_invitation_each UNIQUE (seller_id, email);


--
-- Name: promotions one_promotion_at_a_time; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.promotions
    ADD CONSTRAINT one_promotion_at_a_time EXCLUDE USING gist (seller_id WITH =, product_id WITH =, tstzrange(starts_at, ends_at) WITH &&);


--
-- Name: operator_tokens operator_tokens_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.operator_tokens
    ADD CONSTRAINT operator_tokens_pkey PRIMARY KEY (id);


--
-- Name: operator_tokens operator_tokens_secret_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.operator_tokens
    ADD CONSTRAINT operator_tokens_secret_hash_key UNIQUE (secret_hash);


--
-- Name: order_events order_events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.order_events
    ADD CONSTRAINT order_events_pkey PRIMARY KEY (seller_id, order_id, at);


--
-- Name: order_lines order_lines_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.order_lines
    ADD CONSTRAINT order_lines_pkey PRIMARY KEY (seller_id, order_id, "position");


--
-- Name: orders orders_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (seller_id, id);


--
-- Name: overrides overrides_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT overrides_pkey PRIMARY KEY (seller_id, effect, key);


--
-- Name: subscriptions periods_never_overlap; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT periods_never_overlap EXCLUDE USING gist (seller_id WITH =, tstzrange(starts_at, expires_at) WITH &&);


--
-- Name: pictures pictures_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pictures
    ADD CONSTRAINT pictures_pkey PRIMARY KEY (seller_id, id);


--
-- Name: products products_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (seller_id, id);


--
-- Name: promotions promotions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.promotions
    ADD CONSTRAINT promotions_pkey PRIMARY KEY (seller_id, id);


--
-- Name: quotas quotas_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.quotas
    ADD CONSTRAINT quotas_pkey PRIMARY KEY (key);


--
-- Name: sellers sellers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sellers
    ADD CONSTRAINT sellers_pkey PRIMARY KEY (id);


--
-- Name: sellers sellers_slug_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sellers
    ADD CONSTRAINT sellers_slug_key UNIQUE (slug);


--
-- Name: sign_in_failures sign_in_failures_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sign_in_failures
    ADD CONSTRAINT sign_in_failures_pkey PRIMARY KEY (key);


--
-- Name: sign_ins sign_ins_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_pkey PRIMARY KEY (token_hash);


--
-- Name: subscriptions subscriptions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_pkey PRIMARY KEY (seller_id, starts_at);


--
-- Name: tallies tallies_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (seller_id, dimension, span, bucket, key);


--
-- Name: tier_features tier_features_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tier_features
    ADD CONSTRAINT tier_features_pkey PRIMARY KEY (tier, feature);


--
-- Name: tier_quotas tier_quotas_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tier_quotas
    ADD CONSTRAINT tier_quotas_pkey PRIMARY KEY (tier, quota);


--
-- Name: tiers tiers_level_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tiers
    ADD CONSTRAINT tiers_level_key UNIQUE (level);


--
-- Name: tiers tiers_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tiers
    ADD CONSTRAINT tiers_pkey PRIMARY KEY (key);


--
-- Name: upgrade_requests upgrade_requests_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.upgrade_requests
    ADD CONSTRAINT upgrade_requests_pkey PRIMARY KEY (seller_id, id);


--
-- Name: usage usage_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.usage
    ADD CONSTRAINT usage_pkey PRIMARY KEY (seller_id, quota, month);


--
-- Name: users users_email_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);


--
-- Name: users users_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);


--
-- Name: variants variants_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.variants
    ADD CONSTRAINT variants_pkey PRIMARY KEY (seller_id, product_id, id);


--
-- Name: river_job river_job_pkey; Type: CONSTRAINT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_job
    ADD CONSTRAINT river_job_pkey PRIMARY KEY (id);


--
-- Name: river_leader river_leader_pkey; Type: CONSTRAINT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_leader
    ADD CONSTRAINT river_leader_pkey PRIMARY KEY (name);


--
-- Name: river_migration river_migration_pkey1; Type: CONSTRAINT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_migration
    ADD CONSTRAINT river_migration_pkey1 PRIMARY KEY (line, version);


--
-- Name: river_notification river_notification_pkey; Type: CONSTRAINT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_notification
    ADD CONSTRAINT river_notification_pkey PRIMARY KEY (id);


--
-- Name: river_queue river_queue_pkey; Type: CONSTRAINT; Schema: river; Owner: -
--

ALTER TABLE ONLY river.river_queue
    ADD CONSTRAINT river_queue_pkey PRIMARY KEY (name);


--
-- Name: api_keys_by_secret; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX api_keys_by_secret ON public.api_keys USING btree (secret_hash);


--
-- Name: audit_log_by_seller; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX audit_log_by_seller ON public.audit_log USING btree (seller_id, id);


--
-- Name: imports_at_work; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX imports_at_work ON public.imports USING btree (heartbeat_at) WHERE (status = ANY (ARRAY['queued'::text, 'running'::text]));


--
-- Name: imports_to_purge; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX imports_to_purge ON public.imports USING btree (expires_at) WHERE (NOT purged);


--
-- Name: invitations_by_token; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX invitations_by_token ON public.invitations USING btree (token_hash);


--
-- Name: mails_waiting; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX mails_waiting ON public.mails USING btree (id) WHERE (sent_at IS NULL);


--
-- Name: members_by_user; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX members_by_user ON public.members USING btree (user_id);


--
-- Name: messages_unread; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX messages_unread ON public.messages USING btree (from_seller, seller_id) WHERE unread;


--
-- Name: one_pending_request; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX one_pending_request ON public.upgrade_requests USING btree (seller_id) WHERE (status = 'pending'::text);


--
-- Name: order_lines_by_item; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX order_lines_by_item ON public.order_lines USING btree (seller_id, item) WHERE (item <> ''::text);


--
-- Name: order_lines_by_promotion; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX order_lines_by_promotion ON public.order_lines USING btree (seller_id, promotion_id) WHERE (promotion_id IS NOT NULL);


--
-- Name: orders_by_buyer; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_by_buyer ON public.orders USING btree (seller_id, buyer, placed_at) WHERE ((kind = 'sale'::text) AND (status <> 'cancelled'::text));


--
-- Name: orders_by_external_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX orders_by_external_id ON public.orders USING btree (seller_id, external_id) WHERE (external_id <> ''::text);


--
-- Name: orders_by_number; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX orders_by_number ON public.orders USING btree (seller_id, number) WHERE (number > 0);


--
-- Name: orders_by_sale; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_by_sale ON public.orders USING btree (seller_id, refund_of) WHERE (refund_of IS NOT NULL);


--
-- Name: orders_by_status; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_by_status ON public.orders USING btree (seller_id, status, placed_at, id) WHERE (number > 0);


--
-- Name: orders_by_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_by_time ON public.orders USING btree (seller_id, placed_at, id) WHERE (version > 0);


--
-- Name: orders_by_token; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX orders_by_token ON public.orders USING btree (seller_id, token) WHERE (token <> ''::text);


--
-- Name: orders_by_update; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_by_update ON public.orders USING btree (seller_id, updated_at) WHERE (number > 0);


--
-- Name: orders_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX orders_search ON public.orders USING gin (seller_id, search public.gin_trgm_ops) WHERE (search <> ''::text);


--
-- Name: pictures_by_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX pictures_by_id ON public.pictures USING btree (id);


--
-- Name: products_by_category; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_category ON public.products USING btree (seller_id, category) WHERE (category <> ''::text);


--
-- Name: products_by_price; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_price ON public.products USING btree (seller_id, COALESCE(min_price, ('-1'::integer)::bigint), id) WHERE (version > 0);


--
-- Name: products_by_source; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_source ON public.products USING btree (seller_id, source_id) WHERE (source_id <> ''::text);


--
-- Name: products_by_status; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_status ON public.products USING btree (seller_id, status, id) WHERE (status <> 'active'::text);


--
-- Name: products_by_stock; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_stock ON public.products USING btree (seller_id, COALESCE(stock, '9223372036854775807'::bigint), id) WHERE (version > 0);


--
-- Name: products_by_title; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_title ON public.products USING btree (seller_id, title_key, id) WHERE (version > 0);


--
-- Name: products_by_update; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_update ON public.products USING btree (seller_id, updated_at, id) WHERE (version > 0);


--
-- Name: products_by_upload; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_by_upload ON public.products USING gin (images) WHERE has_upload;


--
-- Name: products_handle_key; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX products_handle_key ON public.products USING btree (seller_id, handle) WHERE (handle <> ''::text);


--
-- Name: products_held; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_held ON public.products USING btree (seller_id, id) WHERE held;


--
-- Name: products_listed; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_listed ON public.products USING btree (id) WHERE ((status = 'active'::text) AND (NOT held));


--
-- Name: products_listed_by_category; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_listed_by_category ON public.products USING btree (category, id) WHERE ((status = 'active'::text) AND (NOT held) AND (category <> ''::text));


--
-- Name: products_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX products_search ON public.products USING gin (seller_id, search public.gin_trgm_ops) WHERE (search <> ''::text);


--
-- Name: promotions_by_end; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX promotions_by_end ON public.promotions USING btree (ends_at);


--
-- Name: sellers_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX sellers_search ON public.sellers USING gin (name public.gin_trgm_ops, slug public.gin_trgm_ops) WITH (fastupdate=off);


--
-- Name: sign_ins_by_user; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX sign_ins_by_user ON public.sign_ins USING btree (user_id);


--
-- Name: users_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX users_search ON public.users USING gin (email public.gin_trgm_ops) WITH (fastupdate=off);


--
-- Name: variants_by_sku; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX variants_by_sku ON public.variants USING btree (seller_id, sku) WHERE (sku <> ''::text);


--
-- Name: variants_by_source; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX variants_by_source ON public.variants USING btree (seller_id, source_id) WHERE (source_id <> ''::text);


--
-- Name: river_job_args_index; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_job_args_index ON river.river_job USING gin (args);


--
-- Name: river_job_kind; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_job_kind ON river.river_job USING btree (kind);


--
-- Name: river_job_metadata_index; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_job_metadata_index ON river.river_job USING gin (metadata);


--
-- Name: river_job_prioritized_fetching_index; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_job_prioritized_fetching_index ON river.river_job USING btree (state, queue, priority, scheduled_at, id);


--
-- Name: river_job_state_and_finalized_at_index; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_job_state_and_finalized_at_index ON river.river_job USING btree (state, finalized_at) WHERE (finalized_at IS NOT NULL);


--
-- Name: river_job_unique_idx; Type: INDEX; Schema: river; Owner: -
--

CREATE UNIQUE INDEX river_job_unique_idx ON river.river_job USING btree (unique_key) WHERE ((unique_key IS NOT NULL) AND (unique_states IS NOT NULL) AND river.river_job_state_in_bitmask(unique_states, state));


--
-- Name: river_notification_created_at_idx; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_notification_created_at_idx ON river.river_notification USING btree (created_at);


--
-- Name: river_notification_topic_id_idx; Type: INDEX; Schema: river; Owner: -
--

CREATE INDEX river_notification_topic_id_idx ON river.river_notification USING btree (topic, id);


--
-- Name: invitations charge_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_delete AFTER DELETE ON public.invitations REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.charge_rows('members');


--
-- Name: members charge_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_delete AFTER DELETE ON public.members REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.charge_rows('members');


--
-- Name: products charge_delete; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_delete AFTER DELETE ON public.products REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION public.charge_products();


--
-- Name: invitations charge_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_insert AFTER INSERT ON public.invitations REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.charge_rows('members');


--
-- Name: members charge_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_insert AFTER INSERT ON public.members REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.charge_rows('members');


--
-- Name: products charge_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_insert AFTER INSERT ON public.products REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.charge_products();


--
-- Name: promotions charge_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_insert AFTER INSERT ON public.promotions REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION public.charge_rows('promotions');


--
-- Name: imports charge_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_update AFTER UPDATE ON public.imports REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.charge_import();


--
-- Name: products charge_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER charge_update AFTER UPDATE ON public.products REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.charge_products();


--
-- Name: sellers tally_again; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER tally_again AFTER UPDATE OF timezone ON public.sellers FOR EACH ROW WHEN ((old.timezone <> new.timezone)) EXECUTE FUNCTION public.tally_again();


--
-- Name: orders tally_insert; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER tally_insert AFTER INSERT ON public.orders REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.tally_order_changes();


--
-- Name: orders tally_update; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER tally_update AFTER UPDATE ON public.orders REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.tally_order_changes();


--
-- Name: api_key_calls api_key_calls_seller_id_key_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_key_calls
    ADD CONSTRAINT api_key_calls_seller_id_key_id_fkey FOREIGN KEY (seller_id, key_id) REFERENCES public.api_keys(seller_id, id);


--
-- Name: api_keys api_keys_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: audit_log audit_log_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: audit_log audit_log_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);


--
-- Name: brandings brandings_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.brandings
    ADD CONSTRAINT brandings_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: buyers buyers_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.buyers
    ADD CONSTRAINT buyers_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: feature_marks feature_marks_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.feature_marks
    ADD CONSTRAINT feature_marks_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: holds holds_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.holds
    ADD CONSTRAINT holds_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: idempotent_requests idempotent_requests_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.idempotent_requests
    ADD CONSTRAINT idempotent_requests_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: import_changes import_changes_seller_id_import_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_changes
    ADD CONSTRAINT import_changes_seller_id_import_id_fkey FOREIGN KEY (seller_id, import_id) REFERENCES public.imports(seller_id, id);


--
-- Name: import_chunks import_chunks_seller_id_import_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_chunks
    ADD CONSTRAINT import_chunks_seller_id_import_id_fkey FOREIGN KEY (seller_id, import_id) REFERENCES public.imports(seller_id, id);


--
-- Name: import_mappings import_mappings_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_mappings
    ADD CONSTRAINT import_mappings_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: import_problems import_problems_seller_id_import_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.import_problems
    ADD CONSTRAINT import_problems_seller_id_import_id_fkey FOREIGN KEY (seller_id, import_id) REFERENCES public.imports(seller_id, id);


--
-- Name: imports imports_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.imports
    ADD CONSTRAINT imports_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: invitations invitations_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: mailed_links mailed_links_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mailed_links
    ADD CONSTRAINT mailed_links_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);


--
-- Name: mails mails_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mails
    ADD CONSTRAINT mails_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: managers managers_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.managers
    ADD CONSTRAINT managers_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: managers managers_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.managers
    ADD CONSTRAINT managers_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);


--
-- Name: members members_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: members members_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);


--
-- Name: messages messages_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: order_events order_events_seller_id_order_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.order_events
    ADD CONSTRAINT order_events_seller_id_order_id_fkey FOREIGN KEY (seller_id, order_id) REFERENCES public.orders(seller_id, id);


--
-- Name: order_lines order_lines_seller_id_order_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.order_lines
    ADD CONSTRAINT order_lines_seller_id_order_id_fkey FOREIGN KEY (seller_id, order_id) REFERENCES public.orders(seller_id, id);


--
-- Name: orders orders_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: orders orders_seller_id_refund_of_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_seller_id_refund_of_fkey FOREIGN KEY (seller_id, refund_of) REFERENCES public.orders(seller_id, id);


--
-- Name: overrides overrides_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.overrides
    ADD CONSTRAINT overrides_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: pictures pictures_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pictures
    ADD CONSTRAINT pictures_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: products products_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: promotions promotions_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.promotions
    ADD CONSTRAINT promotions_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: sign_ins sign_ins_shop_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_shop_fkey FOREIGN KEY (shop) REFERENCES public.sellers(id);


--
-- Name: sign_ins sign_ins_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);


--
-- Name: sign_ins sign_ins_viewing_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_viewing_fkey FOREIGN KEY (viewing) REFERENCES public.sellers(id);


--
-- Name: subscriptions subscriptions_paused_tier_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_paused_tier_fkey FOREIGN KEY (paused_tier) REFERENCES public.tiers(key);


--
-- Name: subscriptions subscriptions_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: subscriptions subscriptions_tier_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.subscriptions
    ADD CONSTRAINT subscriptions_tier_fkey FOREIGN KEY (tier) REFERENCES public.tiers(key);


--
-- Name: tallies tallies_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: tier_features tier_features_tier_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tier_features
    ADD CONSTRAINT tier_features_tier_fkey FOREIGN KEY (tier) REFERENCES public.tiers(key);


--
-- Name: tier_quotas tier_quotas_quota_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tier_quotas
    ADD CONSTRAINT tier_quotas_quota_fkey FOREIGN KEY (quota) REFERENCES public.quotas(key);


--
-- Name: tier_quotas tier_quotas_tier_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tier_quotas
    ADD CONSTRAINT tier_quotas_tier_fkey FOREIGN KEY (tier) REFERENCES public.tiers(key);


--
-- Name: upgrade_requests upgrade_requests_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.upgrade_requests
    ADD CONSTRAINT upgrade_requests_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: upgrade_requests upgrade_requests_tier_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.upgrade_requests
    ADD CONSTRAINT upgrade_requests_tier_fkey FOREIGN KEY (tier) REFERENCES public.tiers(key);


--
-- Name: usage usage_quota_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.usage
    ADD CONSTRAINT usage_quota_fkey FOREIGN KEY (quota) REFERENCES public.quotas(key);


--
-- Name: usage usage_seller_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.usage
    ADD CONSTRAINT usage_seller_id_fkey FOREIGN KEY (seller_id) REFERENCES public.sellers(id);


--
-- Name: variants variants_seller_id_product_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.variants
    ADD CONSTRAINT variants_seller_id_product_id_fkey FOREIGN KEY (seller_id, product_id) REFERENCES public.products(seller_id, id) ON DELETE CASCADE;


--
-- Name: api_key_calls; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.api_key_calls ENABLE ROW LEVEL SECURITY;

--
-- Name: api_keys; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.api_keys ENABLE ROW LEVEL SECURITY;

--
-- Name: audit_log; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.audit_log ENABLE ROW LEVEL SECURITY;

--
-- Name: brandings; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.brandings ENABLE ROW LEVEL SECURITY;

--
-- Name: buyers; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.buyers ENABLE ROW LEVEL SECURITY;

--
-- Name: installation everyone; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY everyone ON public.installation USING (true);


--
-- Name: quotas everyone; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY everyone ON public.quotas FOR SELECT USING (true);


--
-- Name: tier_features everyone; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY everyone ON public.tier_features FOR SELECT USING (true);


--
-- Name: tier_quotas everyone; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY everyone ON public.tier_quotas FOR SELECT USING (true);


--
-- Name: tiers everyone; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY everyone ON public.tiers FOR SELECT USING (true);


--
-- Name: feature_marks; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.feature_marks ENABLE ROW LEVEL SECURITY;

--
-- Name: holds; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.holds ENABLE ROW LEVEL SECURITY;

--
-- Name: idempotent_requests; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.idempotent_requests ENABLE ROW LEVEL SECURITY;

--
-- Name: import_changes; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.import_changes ENABLE ROW LEVEL SECURITY;

--
-- Name: import_chunks; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.import_chunks ENABLE ROW LEVEL SECURITY;

--
-- Name: import_mappings; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.import_mappings ENABLE ROW LEVEL SECURITY;

--
-- Name: import_problems; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.import_problems ENABLE ROW LEVEL SECURITY;

--
-- Name: imports; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.imports ENABLE ROW LEVEL SECURITY;

--
-- Name: installation; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.installation ENABLE ROW LEVEL SECURITY;

--
-- Name: invitations; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.invitations ENABLE ROW LEVEL SECURITY;

--
-- Name: mailed_links; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.mailed_links ENABLE ROW LEVEL SECURITY;

--
-- Name: mails; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.mails ENABLE ROW LEVEL SECURITY;

--
-- Name: users manager; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY manager ON public.users FOR SELECT TO stratos_seller USING ((id IN ( SELECT managers.user_id
   FROM public.managers)));


--
-- Name: managers; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.managers ENABLE ROW LEVEL SECURITY;

--
-- Name: members; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.members ENABLE ROW LEVEL SECURITY;

--
-- Name: messages; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.messages ENABLE ROW LEVEL SECURITY;

--
-- Name: operator_tokens; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.operator_tokens ENABLE ROW LEVEL SECURITY;

--
-- Name: order_events; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.order_events ENABLE ROW LEVEL SECURITY;

--
-- Name: order_lines; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.order_lines ENABLE ROW LEVEL SECURITY;

--
-- Name: orders; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.orders ENABLE ROW LEVEL SECURITY;

--
-- Name: overrides; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.overrides ENABLE ROW LEVEL SECURITY;

--
-- Name: messages own_side; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY own_side ON public.messages AS RESTRICTIVE FOR INSERT TO stratos_seller WITH CHECK (from_seller);


--
-- Name: api_key_calls paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.api_key_calls TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('api_keys'::text) AS has_feature)));


--
-- Name: api_keys paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.api_keys TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('api_keys'::text) AS has_feature)));


--
-- Name: brandings paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.brandings TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('branding'::text) AS has_feature)));


--
-- Name: buyers paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.buyers TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('analytics'::text) AS has_feature)));


--
-- Name: import_changes paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.import_changes TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('bulk'::text) AS has_feature)));


--
-- Name: import_chunks paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.import_chunks TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('bulk'::text) AS has_feature)));


--
-- Name: import_mappings paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.import_mappings TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('bulk'::text) AS has_feature)));


--
-- Name: import_problems paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.import_problems TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('bulk'::text) AS has_feature)));


--
-- Name: imports paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.imports TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('bulk'::text) AS has_feature)));


--
-- Name: managers paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.managers TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('account_manager'::text) AS has_feature)));


--
-- Name: messages paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.messages TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('account_manager'::text) AS has_feature)));


--
-- Name: promotions paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.promotions TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('promotions'::text) AS has_feature)));


--
-- Name: tallies paid; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY paid ON public.tallies TO stratos_seller USING (((seller_id = ( SELECT public.current_seller() AS current_seller)) AND ( SELECT public.has_feature('analytics'::text) AS has_feature)));


--
-- Name: pictures; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.pictures ENABLE ROW LEVEL SECURITY;

--
-- Name: api_keys platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.api_keys TO stratos_platform USING (true);


--
-- Name: audit_log platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.audit_log TO stratos_platform USING (true);


--
-- Name: brandings platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.brandings FOR SELECT TO stratos_platform USING (true);


--
-- Name: feature_marks platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.feature_marks TO stratos_platform USING (true);


--
-- Name: holds platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.holds TO stratos_platform USING (true);


--
-- Name: idempotent_requests platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.idempotent_requests TO stratos_platform USING (true);


--
-- Name: import_changes platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.import_changes TO stratos_platform USING (true);


--
-- Name: import_chunks platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.import_chunks TO stratos_platform USING (true);


--
-- Name: import_problems platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.import_problems TO stratos_platform USING (true);


--
-- Name: imports platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.imports TO stratos_platform USING (true);


--
-- Name: invitations platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.invitations TO stratos_platform USING (true);


--
-- Name: mailed_links platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.mailed_links TO stratos_platform USING (true);


--
-- Name: mails platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.mails TO stratos_platform USING (true);


--
-- Name: managers platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.managers TO stratos_platform USING (true);


--
-- Name: members platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.members TO stratos_platform USING (true);


--
-- Name: messages platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.messages TO stratos_platform USING (true);


--
-- Name: operator_tokens platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.operator_tokens TO stratos_platform USING (true);


--
-- Name: overrides platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.overrides TO stratos_platform USING (true);


--
-- Name: pictures platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.pictures TO stratos_platform USING (true);


--
-- Name: products platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.products FOR SELECT TO stratos_platform USING (true);


--
-- Name: promotions platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.promotions TO stratos_platform USING (true);


--
-- Name: sellers platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.sellers TO stratos_platform USING (true);


--
-- Name: sign_in_failures platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.sign_in_failures TO stratos_platform USING (true);


--
-- Name: sign_ins platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.sign_ins TO stratos_platform USING (true);


--
-- Name: subscriptions platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.subscriptions TO stratos_platform USING (true);


--
-- Name: tier_features platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.tier_features TO stratos_platform USING (true);


--
-- Name: tier_quotas platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.tier_quotas TO stratos_platform USING (true);


--
-- Name: tiers platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.tiers TO stratos_platform USING (true);


--
-- Name: upgrade_requests platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.upgrade_requests TO stratos_platform USING (true);


--
-- Name: usage platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.usage TO stratos_platform USING (true);


--
-- Name: users platform; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY platform ON public.users TO stratos_platform USING (true);


--
-- Name: products; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.products ENABLE ROW LEVEL SECURITY;

--
-- Name: promotions; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.promotions ENABLE ROW LEVEL SECURITY;

--
-- Name: quotas; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.quotas ENABLE ROW LEVEL SECURITY;

--
-- Name: audit_log seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.audit_log TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: feature_marks seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.feature_marks TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: idempotent_requests seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.idempotent_requests TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: invitations seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.invitations TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: mails seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.mails TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: members seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.members TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: order_events seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.order_events TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: order_lines seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.order_lines TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: orders seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.orders TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: overrides seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.overrides TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: pictures seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.pictures TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: products seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.products TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: sellers seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.sellers TO stratos_seller USING ((id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: subscriptions seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.subscriptions TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: upgrade_requests seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.upgrade_requests TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: usage seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.usage TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: users seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.users TO stratos_seller USING ((id IN ( SELECT members.user_id
   FROM public.members)));


--
-- Name: variants seller; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller ON public.variants TO stratos_seller USING ((seller_id = ( SELECT public.current_seller() AS current_seller)));


--
-- Name: upgrade_requests seller_only_withdraws; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY seller_only_withdraws ON public.upgrade_requests AS RESTRICTIVE FOR UPDATE TO stratos_seller USING ((status = 'pending'::text)) WITH CHECK ((status = 'withdrawn'::text));


--
-- Name: sellers; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.sellers ENABLE ROW LEVEL SECURITY;

--
-- Name: sign_in_failures; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.sign_in_failures ENABLE ROW LEVEL SECURITY;

--
-- Name: sign_ins; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.sign_ins ENABLE ROW LEVEL SECURITY;

--
-- Name: subscriptions; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.subscriptions ENABLE ROW LEVEL SECURITY;

--
-- Name: tallies; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tallies ENABLE ROW LEVEL SECURITY;

--
-- Name: tier_features; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tier_features ENABLE ROW LEVEL SECURITY;

--
-- Name: tier_quotas; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tier_quotas ENABLE ROW LEVEL SECURITY;

--
-- Name: tiers; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.tiers ENABLE ROW LEVEL SECURITY;

--
-- Name: upgrade_requests; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.upgrade_requests ENABLE ROW LEVEL SECURITY;

--
-- Name: usage; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.usage ENABLE ROW LEVEL SECURITY;

--
-- Name: users; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.users ENABLE ROW LEVEL SECURITY;

--
-- Name: variants; Type: ROW SECURITY; Schema: public; Owner: -
--

ALTER TABLE public.variants ENABLE ROW LEVEL SECURITY;

--
-- Name: brandings visitor; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY visitor ON public.brandings FOR SELECT TO stratos_visitor USING (public.seller_has(seller_id, 'branding'::text));


--
-- Name: pictures visitor; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY visitor ON public.pictures FOR SELECT TO stratos_visitor USING (public.picture_is_shown(seller_id, id));


--
-- Name: products visitor; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY visitor ON public.products FOR SELECT TO stratos_visitor USING (((status = 'active'::text) AND (NOT held) AND (EXISTS ( SELECT
   FROM public.sellers s
  WHERE (s.id = products.seller_id)
 OFFSET 0))));


--
-- Name: sellers visitor; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY visitor ON public.sellers FOR SELECT TO stratos_visitor USING ((suspended_at IS NULL));


--
-- Name: variants visitor; Type: POLICY; Schema: public; Owner: -
--

CREATE POLICY visitor ON public.variants FOR SELECT TO stratos_visitor USING ((EXISTS ( SELECT
   FROM public.products p
  WHERE ((p.seller_id = variants.seller_id) AND (p.id = variants.product_id))
 OFFSET 0)));


--
-- Name: river_job platform; Type: POLICY; Schema: river; Owner: -
--

CREATE POLICY platform ON river.river_job TO stratos_platform USING (true);


--
-- Name: river_job; Type: ROW SECURITY; Schema: river; Owner: -
--

ALTER TABLE river.river_job ENABLE ROW LEVEL SECURITY;

--
-- Name: river_job seller; Type: POLICY; Schema: river; Owner: -
--

CREATE POLICY seller ON river.river_job TO stratos_seller USING (((args ->> 'seller_id'::text) = (( SELECT public.current_seller() AS current_seller))::text));


--
-- Name: SCHEMA public; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA public TO stratos_seller;
GRANT USAGE ON SCHEMA public TO stratos_visitor;
GRANT USAGE ON SCHEMA public TO stratos_platform;


--
-- Name: SCHEMA river; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA river TO stratos_seller;
GRANT USAGE ON SCHEMA river TO stratos_platform;


--
-- Name: FUNCTION apply_holds(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.apply_holds() FROM PUBLIC;
GRANT ALL ON FUNCTION public.apply_holds() TO stratos_seller;


--
-- Name: FUNCTION awaiting_upgrade(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.awaiting_upgrade() FROM PUBLIC;
GRANT ALL ON FUNCTION public.awaiting_upgrade() TO stratos_seller;


--
-- Name: FUNCTION charge_call(seller uuid, key uuid); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.charge_call(seller uuid, key uuid) FROM PUBLIC;
GRANT ALL ON FUNCTION public.charge_call(seller uuid, key uuid) TO stratos_platform;


--
-- Name: FUNCTION charge_import(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.charge_import() FROM PUBLIC;


--
-- Name: FUNCTION charge_products(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.charge_products() FROM PUBLIC;


--
-- Name: FUNCTION charge_quota(seller uuid, charged text, amount bigint); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.charge_quota(seller uuid, charged text, amount bigint) FROM PUBLIC;


--
-- Name: FUNCTION charge_rows(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.charge_rows() FROM PUBLIC;


--
-- Name: FUNCTION draw_promotions(patterns text[], in_category text, places integer); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.draw_promotions(patterns text[], in_category text, places integer) FROM PUBLIC;
GRANT ALL ON FUNCTION public.draw_promotions(patterns text[], in_category text, places integer) TO stratos_visitor;


--
-- Name: FUNCTION has_feature(wanted text); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.has_feature(wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION public.has_feature(wanted text) TO stratos_seller;


--
-- Name: FUNCTION listed_page(seller uuid, patterns text[], in_category text, before_id uuid, page_size integer); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.listed_page(seller uuid, patterns text[], in_category text, before_id uuid, page_size integer) FROM PUBLIC;
GRANT ALL ON FUNCTION public.listed_page(seller uuid, patterns text[], in_category text, before_id uuid, page_size integer) TO stratos_visitor;


--
-- Name: TABLE products; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE ON TABLE public.products TO stratos_seller;
GRANT SELECT ON TABLE public.products TO stratos_visitor;


--
-- Name: COLUMN products.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(id) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.handle; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(handle) ON TABLE public.products TO stratos_seller;
GRANT SELECT(handle) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.title; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(title) ON TABLE public.products TO stratos_seller;
GRANT SELECT(title) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.description; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(description) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.status; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(status) ON TABLE public.products TO stratos_seller;
GRANT SELECT(status) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.brand; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(brand) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.category; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(category) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.tags; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(tags) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.images; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(images) ON TABLE public.products TO stratos_seller;
GRANT SELECT(images) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.options; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(options) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.source_id; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(source_id) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.held; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(held) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.preference; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(preference) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.version; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(version) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.updated_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(updated_at) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.title_key; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(title_key) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.search; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(search) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.variant_count; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(variant_count) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.min_price; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(min_price) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.max_price; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(max_price) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.stock; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(stock) ON TABLE public.products TO stratos_seller;


--
-- Name: COLUMN products.available; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(available) ON TABLE public.products TO stratos_seller;
GRANT SELECT(available) ON TABLE public.products TO stratos_platform;


--
-- Name: COLUMN products.has_upload; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(has_upload) ON TABLE public.products TO stratos_seller;


--
-- Name: FUNCTION order_page(patterns text[], statuses text[], updated_since timestamp with time zone, before_time timestamp with time zone, before_id uuid, page_size integer); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.order_page(patterns text[], statuses text[], updated_since timestamp with time zone, before_time timestamp with time zone, before_id uuid, page_size integer) FROM PUBLIC;
GRANT ALL ON FUNCTION public.order_page(patterns text[], statuses text[], updated_since timestamp with time zone, before_time timestamp with time zone, before_id uuid, page_size integer) TO stratos_seller;


--
-- Name: FUNCTION picture_in_use(picture uuid); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.picture_in_use(picture uuid) FROM PUBLIC;
GRANT ALL ON FUNCTION public.picture_in_use(picture uuid) TO stratos_seller;


--
-- Name: FUNCTION picture_is_shown(seller uuid, picture uuid); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.picture_is_shown(seller uuid, picture uuid) FROM PUBLIC;
GRANT ALL ON FUNCTION public.picture_is_shown(seller uuid, picture uuid) TO stratos_visitor;


--
-- Name: FUNCTION product_page(patterns text[], with_status text, in_category text, stock_from bigint, stock_to bigint, sort_by text, descending boolean, after_key text, after_id uuid, page_size integer, updated_since timestamp with time zone); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.product_page(patterns text[], with_status text, in_category text, stock_from bigint, stock_to bigint, sort_by text, descending boolean, after_key text, after_id uuid, page_size integer, updated_since timestamp with time zone) FROM PUBLIC;
GRANT ALL ON FUNCTION public.product_page(patterns text[], with_status text, in_category text, stock_from bigint, stock_to bigint, sort_by text, descending boolean, after_key text, after_id uuid, page_size integer, updated_since timestamp with time zone) TO stratos_seller;


--
-- Name: FUNCTION refund_call(seller uuid, key uuid, charged date); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.refund_call(seller uuid, key uuid, charged date) FROM PUBLIC;
GRANT ALL ON FUNCTION public.refund_call(seller uuid, key uuid, charged date) TO stratos_platform;


--
-- Name: FUNCTION retally(seller uuid); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.retally(seller uuid) FROM PUBLIC;


--
-- Name: FUNCTION seller_has(seller uuid, wanted text); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.seller_has(seller uuid, wanted text) FROM PUBLIC;
GRANT ALL ON FUNCTION public.seller_has(seller uuid, wanted text) TO stratos_visitor;


--
-- Name: FUNCTION settled_until(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.settled_until() FROM PUBLIC;
GRANT ALL ON FUNCTION public.settled_until() TO stratos_seller;


--
-- Name: FUNCTION tally_again(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.tally_again() FROM PUBLIC;


--
-- Name: FUNCTION tally_order_changes(); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.tally_order_changes() FROM PUBLIC;


--
-- Name: FUNCTION tally_orders(seller uuid, ids uuid[], sign integer); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.tally_orders(seller uuid, ids uuid[], sign integer) FROM PUBLIC;


--
-- Name: FUNCTION tally_views(items text[], times timestamp with time zone[], counts bigint[]); Type: ACL; Schema: public; Owner: -
--

REVOKE ALL ON FUNCTION public.tally_views(items text[], times timestamp with time zone[], counts bigint[]) FROM PUBLIC;
GRANT ALL ON FUNCTION public.tally_views(items text[], times timestamp with time zone[], counts bigint[]) TO stratos_seller;


--
-- Name: TABLE api_key_calls; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.api_key_calls TO stratos_seller;


--
-- Name: TABLE api_keys; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.api_keys TO stratos_seller;
GRANT SELECT ON TABLE public.api_keys TO stratos_platform;


--
-- Name: COLUMN api_keys.expires_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(expires_at) ON TABLE public.api_keys TO stratos_seller;


--
-- Name: COLUMN api_keys.revoked_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(revoked_at) ON TABLE public.api_keys TO stratos_seller;


--
-- Name: COLUMN api_keys.rotated; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(rotated) ON TABLE public.api_keys TO stratos_seller;


--
-- Name: TABLE audit_log; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.audit_log TO stratos_seller;
GRANT SELECT ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(seller_id) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(seller_id) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.user_id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(user_id) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(user_id) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.actor; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(actor) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(actor) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.action; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(action) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(action) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.before; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(before) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(before) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.after; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(after) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(after) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: COLUMN audit_log.reason; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(reason) ON TABLE public.audit_log TO stratos_seller;
GRANT INSERT(reason) ON TABLE public.audit_log TO stratos_platform;


--
-- Name: TABLE brandings; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.brandings TO stratos_seller;
GRANT SELECT ON TABLE public.brandings TO stratos_visitor;


--
-- Name: COLUMN brandings.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.brandings TO stratos_platform;


--
-- Name: TABLE buyers; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.buyers TO stratos_seller;


--
-- Name: TABLE feature_marks; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.feature_marks TO stratos_seller;
GRANT SELECT ON TABLE public.feature_marks TO stratos_platform;


--
-- Name: COLUMN feature_marks.at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(at) ON TABLE public.feature_marks TO stratos_seller;


--
-- Name: TABLE holds; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.holds TO stratos_platform;


--
-- Name: TABLE idempotent_requests; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.idempotent_requests TO stratos_seller;
GRANT DELETE ON TABLE public.idempotent_requests TO stratos_platform;


--
-- Name: COLUMN idempotent_requests.created_at; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(created_at) ON TABLE public.idempotent_requests TO stratos_platform;


--
-- Name: TABLE import_changes; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.import_changes TO stratos_seller;
GRANT DELETE ON TABLE public.import_changes TO stratos_platform;


--
-- Name: COLUMN import_changes.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.import_changes TO stratos_platform;


--
-- Name: COLUMN import_changes.import_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(import_id) ON TABLE public.import_changes TO stratos_platform;


--
-- Name: TABLE import_chunks; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.import_chunks TO stratos_seller;
GRANT DELETE ON TABLE public.import_chunks TO stratos_platform;


--
-- Name: COLUMN import_chunks.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.import_chunks TO stratos_platform;


--
-- Name: COLUMN import_chunks.import_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(import_id) ON TABLE public.import_chunks TO stratos_platform;


--
-- Name: TABLE import_mappings; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.import_mappings TO stratos_seller;


--
-- Name: TABLE import_problems; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.import_problems TO stratos_seller;
GRANT DELETE ON TABLE public.import_problems TO stratos_platform;


--
-- Name: COLUMN import_problems.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.import_problems TO stratos_platform;


--
-- Name: COLUMN import_problems.import_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(import_id) ON TABLE public.import_problems TO stratos_platform;


--
-- Name: TABLE imports; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,UPDATE ON TABLE public.imports TO stratos_seller;
GRANT SELECT,UPDATE ON TABLE public.imports TO stratos_platform;


--
-- Name: TABLE installation; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.installation TO stratos_platform;


--
-- Name: COLUMN installation.demo; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(demo) ON TABLE public.installation TO stratos_platform;


--
-- Name: COLUMN installation.trial_days; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(trial_days) ON TABLE public.installation TO stratos_platform;
GRANT SELECT(trial_days) ON TABLE public.installation TO stratos_seller;


--
-- Name: COLUMN installation.admin_totp; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(admin_totp) ON TABLE public.installation TO stratos_platform;


--
-- Name: TABLE invitations; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE ON TABLE public.invitations TO stratos_seller;
GRANT SELECT,DELETE ON TABLE public.invitations TO stratos_platform;


--
-- Name: TABLE mailed_links; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE ON TABLE public.mailed_links TO stratos_platform;


--
-- Name: TABLE mails; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.mails TO stratos_seller;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.mails TO stratos_platform;


--
-- Name: COLUMN mails.path; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(path) ON TABLE public.mails TO stratos_seller;


--
-- Name: COLUMN mails.sent_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(sent_at) ON TABLE public.mails TO stratos_seller;


--
-- Name: TABLE managers; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.managers TO stratos_seller;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.managers TO stratos_platform;


--
-- Name: TABLE members; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,DELETE ON TABLE public.members TO stratos_seller;
GRANT SELECT,INSERT ON TABLE public.members TO stratos_platform;


--
-- Name: COLUMN members.role; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(role) ON TABLE public.members TO stratos_seller;


--
-- Name: TABLE messages; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.messages TO stratos_seller;
GRANT SELECT,INSERT ON TABLE public.messages TO stratos_platform;


--
-- Name: COLUMN messages.unread; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(unread) ON TABLE public.messages TO stratos_seller;
GRANT UPDATE(unread) ON TABLE public.messages TO stratos_platform;


--
-- Name: TABLE overrides; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.overrides TO stratos_seller;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.overrides TO stratos_platform;


--
-- Name: TABLE overrides_in_force; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.overrides_in_force TO stratos_seller;
GRANT SELECT ON TABLE public.overrides_in_force TO stratos_platform;


--
-- Name: TABLE quotas; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.quotas TO stratos_seller;
GRANT SELECT ON TABLE public.quotas TO stratos_visitor;
GRANT SELECT ON TABLE public.quotas TO stratos_platform;


--
-- Name: TABLE sellers; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.sellers TO stratos_seller;
GRANT SELECT,INSERT,UPDATE ON TABLE public.sellers TO stratos_platform;


--
-- Name: COLUMN sellers.id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(id) ON TABLE public.sellers TO stratos_visitor;


--
-- Name: COLUMN sellers.slug; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(slug) ON TABLE public.sellers TO stratos_seller;
GRANT SELECT(slug) ON TABLE public.sellers TO stratos_visitor;


--
-- Name: COLUMN sellers.name; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(name) ON TABLE public.sellers TO stratos_seller;
GRANT SELECT(name) ON TABLE public.sellers TO stratos_visitor;


--
-- Name: COLUMN sellers.contact_email; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(contact_email) ON TABLE public.sellers TO stratos_seller;


--
-- Name: COLUMN sellers.currency; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(currency) ON TABLE public.sellers TO stratos_seller;
GRANT SELECT(currency) ON TABLE public.sellers TO stratos_visitor;


--
-- Name: COLUMN sellers.timezone; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(timezone) ON TABLE public.sellers TO stratos_seller;


--
-- Name: COLUMN sellers.how_to_pay; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(how_to_pay) ON TABLE public.sellers TO stratos_seller;


--
-- Name: TABLE subscriptions; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.subscriptions TO stratos_seller;
GRANT SELECT,INSERT,DELETE ON TABLE public.subscriptions TO stratos_platform;


--
-- Name: TABLE tier_features; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.tier_features TO stratos_seller;
GRANT SELECT ON TABLE public.tier_features TO stratos_visitor;
GRANT SELECT,INSERT,DELETE ON TABLE public.tier_features TO stratos_platform;


--
-- Name: TABLE tiers; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.tiers TO stratos_seller;
GRANT SELECT ON TABLE public.tiers TO stratos_visitor;
GRANT SELECT ON TABLE public.tiers TO stratos_platform;


--
-- Name: COLUMN tiers.price; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(price) ON TABLE public.tiers TO stratos_platform;


--
-- Name: COLUMN tiers.payment_link; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(payment_link) ON TABLE public.tiers TO stratos_platform;


--
-- Name: COLUMN tiers.edits; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(edits) ON TABLE public.tiers TO stratos_platform;


--
-- Name: TABLE standings; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.standings TO stratos_seller;
GRANT SELECT ON TABLE public.standings TO stratos_platform;


--
-- Name: TABLE tier_quotas; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.tier_quotas TO stratos_seller;
GRANT SELECT ON TABLE public.tier_quotas TO stratos_visitor;
GRANT SELECT ON TABLE public.tier_quotas TO stratos_platform;


--
-- Name: COLUMN tier_quotas.maximum; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(maximum) ON TABLE public.tier_quotas TO stratos_platform;


--
-- Name: TABLE usage; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.usage TO stratos_seller;
GRANT SELECT ON TABLE public.usage TO stratos_platform;


--
-- Name: TABLE meters; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.meters TO stratos_seller;
GRANT SELECT ON TABLE public.meters TO stratos_platform;


--
-- Name: TABLE operator_tokens; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.operator_tokens TO stratos_platform;


--
-- Name: COLUMN operator_tokens.last_used_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(last_used_at) ON TABLE public.operator_tokens TO stratos_platform;


--
-- Name: COLUMN operator_tokens.revoked_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(revoked_at) ON TABLE public.operator_tokens TO stratos_platform;


--
-- Name: TABLE order_events; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.order_events TO stratos_seller;


--
-- Name: TABLE order_lines; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.order_lines TO stratos_seller;


--
-- Name: TABLE orders; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.status; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(status) ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.refunded; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(refunded) ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.carrier; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(carrier) ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.tracking; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(tracking) ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.updated_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(updated_at) ON TABLE public.orders TO stratos_seller;


--
-- Name: COLUMN orders.version; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(version) ON TABLE public.orders TO stratos_seller;


--
-- Name: TABLE pictures; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE ON TABLE public.pictures TO stratos_seller;
GRANT SELECT ON TABLE public.pictures TO stratos_visitor;


--
-- Name: COLUMN pictures.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(seller_id) ON TABLE public.pictures TO stratos_platform;


--
-- Name: COLUMN pictures.unused_since; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(unused_since) ON TABLE public.pictures TO stratos_seller;


--
-- Name: TABLE promotions; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.promotions TO stratos_seller;
GRANT SELECT,UPDATE ON TABLE public.promotions TO stratos_platform;


--
-- Name: COLUMN promotions.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(seller_id) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(id) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.product_id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(product_id) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.title; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(title) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.starts_at; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(starts_at) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.ends_at; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(ends_at),UPDATE(ends_at) ON TABLE public.promotions TO stratos_seller;


--
-- Name: COLUMN promotions.updated_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(updated_at) ON TABLE public.promotions TO stratos_seller;


--
-- Name: TABLE promotion_states; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.promotion_states TO stratos_seller;
GRANT SELECT ON TABLE public.promotion_states TO stratos_platform;


--
-- Name: TABLE sign_in_failures; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.sign_in_failures TO stratos_platform;


--
-- Name: TABLE sign_ins; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.sign_ins TO stratos_platform;


--
-- Name: TABLE tallies; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.tallies TO stratos_seller;


--
-- Name: TABLE upgrade_requests; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.upgrade_requests TO stratos_seller;
GRANT SELECT,UPDATE ON TABLE public.upgrade_requests TO stratos_platform;


--
-- Name: COLUMN upgrade_requests.seller_id; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(seller_id) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.tier; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(tier) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.feature; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(feature) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.quota; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(quota) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.note; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(note) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.requested_by; Type: ACL; Schema: public; Owner: -
--

GRANT INSERT(requested_by) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.status; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(status) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: COLUMN upgrade_requests.closed_at; Type: ACL; Schema: public; Owner: -
--

GRANT UPDATE(closed_at) ON TABLE public.upgrade_requests TO stratos_seller;


--
-- Name: TABLE users; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,UPDATE ON TABLE public.users TO stratos_platform;


--
-- Name: COLUMN users.id; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(id) ON TABLE public.users TO stratos_seller;


--
-- Name: COLUMN users.email; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(email) ON TABLE public.users TO stratos_seller;


--
-- Name: COLUMN users.name; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(name) ON TABLE public.users TO stratos_seller;


--
-- Name: COLUMN users.phone; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(phone) ON TABLE public.users TO stratos_seller;


--
-- Name: COLUMN users.booking_link; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT(booking_link) ON TABLE public.users TO stratos_seller;


--
-- Name: TABLE variants; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE public.variants TO stratos_seller;
GRANT SELECT ON TABLE public.variants TO stratos_visitor;


--
-- Name: TABLE river_job; Type: ACL; Schema: river; Owner: -
--

GRANT SELECT,INSERT ON TABLE river.river_job TO stratos_seller;
GRANT SELECT,INSERT,UPDATE ON TABLE river.river_job TO stratos_platform;


--
-- Name: COLUMN river_job.kind; Type: ACL; Schema: river; Owner: -
--

GRANT UPDATE(kind) ON TABLE river.river_job TO stratos_seller;


--
-- Name: SEQUENCE river_job_id_seq; Type: ACL; Schema: river; Owner: -
--

GRANT USAGE ON SEQUENCE river.river_job_id_seq TO stratos_seller;
GRANT USAGE ON SEQUENCE river.river_job_id_seq TO stratos_platform;


--
-- PostgreSQL database dump complete
--



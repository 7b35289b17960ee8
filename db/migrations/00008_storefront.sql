-- +goose Up
-- A visitor sees the active products that are not held, of shops that are not suspended.
GRANT SELECT (id, slug, name, currency) ON sellers TO stratos_visitor;
GRANT SELECT ON products, variants TO stratos_visitor;
CREATE POLICY visitor ON sellers FOR SELECT TO stratos_visitor USING (suspended_at IS NULL);
CREATE POLICY visitor ON products FOR SELECT TO stratos_visitor
    USING (status = 'active' AND NOT held AND EXISTS (SELECT FROM sellers s WHERE s.id = seller_id OFFSET 0));
CREATE POLICY visitor ON variants FOR SELECT TO stratos_visitor
    USING (EXISTS (SELECT FROM products p WHERE p.seller_id = variants.seller_id AND p.id = product_id OFFSET 0));
CREATE INDEX products_listed ON products (id) WHERE status = 'active' AND NOT held;
CREATE INDEX products_listed_by_category ON products (category, id) WHERE status = 'active' AND NOT held AND category <> '';
CREATE INDEX products_by_upload ON products USING gin (images) WHERE has_upload;

-- The ids on one page of the marketplace, or of one shop, newest first. As with
-- product_page, the caller reads the rows under the policy.
-- +goose StatementBegin
CREATE FUNCTION listed_page(seller uuid, patterns text[], in_category text, before_id uuid, page_size integer) RETURNS uuid[]
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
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
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION seller_has(seller uuid, wanted text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM standings WHERE id = seller AND NOT suspended AND wanted = ANY (features));
END $$;
-- +goose StatementEnd

CREATE TABLE brandings (
    seller_id        uuid PRIMARY KEY REFERENCES sellers,
    logo             text NOT NULL, -- the path of an uploaded picture, or empty
    banner           text NOT NULL,
    primary_color    text NOT NULL CHECK (primary_color ~ '^(#[0-9a-f]{6})?$'),
    background_color text NOT NULL CHECK (background_color ~ '^(#[0-9a-f]{6})?$'),
    font             text NOT NULL,
    tagline          text NOT NULL,
    about            text NOT NULL,
    links            jsonb NOT NULL
);
ALTER TABLE brandings ENABLE ROW LEVEL SECURITY;
GRANT SELECT, INSERT, UPDATE, DELETE ON brandings TO stratos_seller;
GRANT SELECT ON brandings TO stratos_visitor;
CREATE POLICY paid ON brandings TO stratos_seller USING (seller_id = (SELECT current_seller()) AND (SELECT has_feature('branding')));
CREATE POLICY visitor ON brandings FOR SELECT TO stratos_visitor USING (seller_has(seller_id, 'branding'));

-- +goose StatementBegin
CREATE FUNCTION picture_is_shown(seller uuid, picture uuid) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM products p JOIN sellers s ON s.id = p.seller_id AND s.suspended_at IS NULL
                   WHERE p.seller_id = seller AND has_upload AND images @> ARRAY['/pictures/' || picture] AND status = 'active' AND NOT held)
        OR EXISTS (SELECT FROM brandings WHERE seller_id = seller AND '/pictures/' || picture IN (logo, banner) AND seller_has(seller, 'branding'));
END $$;
-- +goose StatementEnd
CREATE INDEX pictures_by_id ON pictures (id);
GRANT SELECT ON pictures TO stratos_visitor;
CREATE POLICY visitor ON pictures FOR SELECT TO stratos_visitor USING (picture_is_shown(seller_id, id));

-- A definer function, because branding that waits for an upgrade still needs its pictures.
CREATE FUNCTION picture_in_use(picture uuid) RETURNS boolean
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = public, pg_temp AS $$
    SELECT EXISTS (SELECT FROM products WHERE seller_id = current_seller() AND has_upload AND images @> ARRAY['/pictures/' || picture])
        OR EXISTS (SELECT FROM brandings WHERE seller_id = current_seller() AND '/pictures/' || picture IN (logo, banner))
$$;

REVOKE EXECUTE ON FUNCTION listed_page, seller_has, picture_is_shown, picture_in_use FROM PUBLIC;
GRANT EXECUTE ON FUNCTION listed_page, seller_has, picture_is_shown TO stratos_visitor;
GRANT EXECUTE ON FUNCTION picture_in_use TO stratos_seller;

package db

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
)

// probes adds two sellers: $1 has every feature, and $2 has none but room in every quota.
const probes = `
	WITH made AS (INSERT INTO sellers (id, slug, name) SELECT id, id, 'Probe' FROM unnest(ARRAY[$1, $2]::uuid[]) id),
	     person AS (INSERT INTO users (id, email, password_hash) VALUES ($2, $2::uuid, ''))
	INSERT INTO overrides (seller_id, effect, key, reason, set_by)
	SELECT $1::uuid, 'grant', feature, '', '' FROM tier_versions, unnest(features) feature
	UNION SELECT $2, 'deny', feature, '', '' FROM tier_versions, unnest(features) feature
	UNION SELECT $2, 'limit', key, '', '' FROM quotas`

// fillers gives, for each seller table, a statement that adds a row for the
// seller $1. It fills only the columns that must be, with a value that their
// checks and foreign keys suggest. Every id is the seller's, so all keys match.
const fillers = `
	SELECT format('public.%I', c.relname),
	    format('INSERT INTO %I (%s) OVERRIDING SYSTEM VALUE VALUES (%s) ON CONFLICT DO NOTHING', c.relname,
	    string_agg(quote_ident(a.attname), ', '), string_agg(CASE
	        WHEN t.typname = 'uuid' THEN '$1'
	        WHEN parent IS NOT NULL THEN parent
	        WHEN a.attidentity <> '' THEN '0'
	        WHEN t.typcategory = 'N' THEN '1'
	        WHEN t.typcategory = 'B' THEN 'false'
	        WHEN t.typcategory = 'E' THEN format('enum_first(NULL::%I)', t.typname)
	        WHEN t.typcategory = 'D' THEN 'now()'
	        WHEN t.typcategory = 'A' OR t.typname IN ('json', 'jsonb') THEN quote_literal('{}')
	        ELSE coalesce(substring(rule FROM 'ARRAY\[(''[^'']*'')'),
	                      quote_literal(CASE WHEN rule LIKE '%<> ''''%' THEN 'probe' ELSE '' END))
	    END, ', ')),
	    has_any_column_privilege('stratos_seller', c.oid, 'SELECT'),
	    EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid AND polname = 'paid')
	FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 JOIN pg_type t ON t.oid = a.atttypid,
	LATERAL (SELECT min(pg_get_constraintdef(oid)) FROM pg_constraint
	         WHERE conrelid = c.oid AND contype = 'c' AND conkey = ARRAY[a.attnum]) checks (rule),
	LATERAL (SELECT min(format('(SELECT min(%I) FROM %s)', p.attname, k.confrelid::regclass))
	         FROM pg_constraint k JOIN pg_attribute p ON p.attrelid = k.confrelid AND p.attnum = k.confkey[1]
	         WHERE k.conrelid = c.oid AND k.conkey = ARRAY[a.attnum]) keys (parent)
	WHERE c.relkind = 'r' AND c.relnamespace = 'public'::regnamespace
	  AND (a.attnotnull AND NOT a.atthasdef OR a.attname = 'seller_id')
	GROUP BY c.oid, c.relname HAVING bool_or(a.attname = 'seller_id')`

type sellerTable struct {
	Name, Filler   string
	Readable, Paid bool
}

var errRollBack = errors.New("the probes must not stay")

// checkIsolation gives a made-up seller a row in every seller table, looks for
// them as another, and rolls it all back. So it also proves something of an empty table.
func (d *DB) checkIsolation(ctx context.Context, f *Finding) error {
	reader, other := uuid.New(), uuid.New()
	err := d.asOwner(ctx, string(Short), func(tx pgx.Tx) error {
		if _, err := tx.Exec(ctx, probes, reader, other); err != nil {
			return err
		}
		tables, err := fillSellerTables(ctx, tx, other)
		if err != nil {
			return err
		}
		f.Looked = fmt.Sprintf("%d seller tables, each with a second seller's row", len(tables))
		if err := checkWrites(ctx, tx, f, tables, reader, other); err != nil {
			return err
		}
		if err := checkDrafts(ctx, tx, f, other); err != nil {
			return err
		}
		if err := checkReads(ctx, tx, f, tables, reader, other); err != nil {
			return err
		}
		return errRollBack
	})
	if errors.Is(err, errRollBack) {
		return nil
	}
	return err
}

// checkReads looks for the other seller's rows in ways that must find none. It leaves tx in the seller's role.
func checkReads(ctx context.Context, tx pgx.Tx, f *Finding, tables []sellerTable, reader, other uuid.UUID) error {
	const setSeller = "SELECT set_config('role', 'stratos_seller', true), set_config('stratos.seller', $1, true)"
	for _, read := range []struct {
		seller, where, leak string
		paidOnly            bool
	}{
		{reader.String(), "seller_id <> current_seller()", "shows a seller the rows of another", false},
		{"", "true", "shows rows when no seller is set", false},
		{other.String(), "true", "is open to a seller who lacks its feature", true},
	} {
		if _, err := tx.Exec(ctx, setSeller, read.seller); err != nil {
			return err
		}
		for _, t := range tables {
			if !t.Readable || read.paidOnly && !t.Paid {
				continue
			}
			var seen bool
			query := fmt.Sprintf("SELECT EXISTS (SELECT FROM %s WHERE %s)", t.Name, read.where)
			if err := tx.QueryRow(ctx, query).Scan(&seen); err != nil {
				return fmt.Errorf("reading %s: %w", t.Name, err)
			}
			if seen {
				f.problem("%s %s", t.Name, read.leak)
			}
		}
	}
	return nil
}

// checkWrites has one seller add rows for another, which every table must refuse.
func checkWrites(ctx context.Context, tx pgx.Tx, f *Finding, tables []sellerTable, writer, other uuid.UUID) error {
	for _, t := range tables {
		err := withRollback(ctx, tx, becomeSeller(writer), func() error {
			_, err := tx.Exec(ctx, t.Filler, other)
			return err
		})
		if err == nil {
			f.problem("%s lets a seller write rows for another", t.Name)
		} else if pgError(err).Code != noPrivilege {
			return fmt.Errorf("writing %s: %w", t.Name, err)
		}
	}
	return nil
}

func checkDrafts(ctx context.Context, tx pgx.Tx, f *Finding, seller uuid.UUID) error {
	setUp := "UPDATE products SET status = 'draft' WHERE seller_id = '" + seller.String() + "'"
	return withRollback(ctx, tx, setUp+"; SET LOCAL ROLE stratos_visitor", func() error {
		var seen bool
		err := tx.QueryRow(ctx, `
			SELECT EXISTS (SELECT FROM products WHERE seller_id = $1)
			    OR EXISTS (SELECT FROM variants WHERE seller_id = $1)`, seller).Scan(&seen)
		if seen {
			f.problem("visitors can see a draft")
		}
		return err
	})
}

// withRollback runs fn after some SQL, and rolls both back.
func withRollback(ctx context.Context, tx pgx.Tx, first string, fn func() error) error {
	if _, err := tx.Exec(ctx, "SAVEPOINT probe; "+first); err != nil {
		return err
	}
	outcome := fn()
	if _, err := tx.Exec(ctx, "ROLLBACK TO probe"); err != nil {
		return err
	}
	return outcome
}

func fillSellerTables(ctx context.Context, tx pgx.Tx, seller uuid.UUID) ([]sellerTable, error) {
	rows, _ := tx.Query(ctx, fillers)
	tables, err := pgx.CollectRows(rows, pgx.RowToStructByPos[sellerTable])
	if err != nil {
		return nil, err
	}
	ordered, err := readTables(ctx, tx)
	if err != nil {
		return nil, err
	}
	position := func(t sellerTable) int {
		return slices.IndexFunc(ordered, func(o table) bool { return o.Name == t.Name })
	}
	slices.SortFunc(tables, func(a, b sellerTable) int { return position(a) - position(b) })
	for _, t := range tables {
		var filled bool
		if _, err = tx.Exec(ctx, t.Filler, seller); err == nil {
			err = tx.QueryRow(ctx, "SELECT EXISTS (SELECT FROM "+t.Name+" WHERE seller_id = $1)", seller).Scan(&filled)
		}
		if !filled {
			return nil, errors.Join(fmt.Errorf("no row could be made up for %s", t.Name), err)
		}
	}
	return tables, nil
}

package db

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"

	"github.com/jackc/pgx/v5"
)

var policyStatement = regexp.MustCompile(`(CREATE|DROP) POLICY (\w+) ON (?:\w+\.)?(\w+)`)

type policy struct{ Table, Name string }

func (p policy) String() string { return p.Name + " on " + p.Table }

// intendedPolicies reads the migrations, so that there is no second list to keep.
func intendedPolicies() (map[string]policy, error) {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return nil, err
	}
	intended := map[string]policy{}
	for _, name := range names {
		sql, err := migrations.ReadFile(name)
		if err != nil {
			return nil, err
		}
		for _, m := range policyStatement.FindAllStringSubmatch(string(sql), -1) {
			p := policy{Table: m[3], Name: m[2]}
			if m[1] == "DROP" {
				delete(intended, p.String())
			} else {
				intended[p.String()] = p
			}
		}
	}
	return intended, nil
}

// gaps finds the ways around policies that are in place.
const gaps = `
	SELECT format('row-level security is off on %s', c.relname) FROM pg_class c
	WHERE c.relkind = 'r' AND c.relnamespace::regnamespace::text IN ('public', 'river') AND NOT c.relrowsecurity
	  AND (EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid)
	       OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attname = 'seller_id'))
	UNION ALL
	SELECT format('the view %s reads as its owner, past the policies', relname) FROM pg_class
	WHERE relkind = 'v' AND relnamespace = 'public'::regnamespace
	  AND has_any_column_privilege('stratos_seller', oid, 'SELECT')
	  AND NOT coalesce(reloptions && '{security_invoker=true,security_invoker=on}', false)
	  AND NOT EXISTS (SELECT FROM pg_depend
	                  WHERE classid = 'pg_class'::regclass AND objid = pg_class.oid AND deptype = 'e')
	UNION ALL
	SELECT format('the trigger %s on %s is disabled', tgname, tgrelid::regclass)
	FROM pg_trigger t JOIN pg_class c ON c.oid = t.tgrelid
	WHERE tgenabled IN ('D', 'R') AND NOT tgisinternal AND c.relnamespace = 'public'::regnamespace
	UNION ALL
	SELECT format('the role %s bypasses row-level security', rolname) FROM pg_roles
	WHERE rolname IN ('stratos_seller', 'stratos_visitor', 'stratos_platform') AND (rolsuper OR rolbypassrls)`

func (d *DB) checkPolicies(ctx context.Context, f *Finding) error {
	intended, err := intendedPolicies()
	if err != nil {
		return err
	}
	f.Looked = fmt.Sprintf("the %d that the migrations make", len(intended))
	rows, _ := d.pool.Query(ctx, gaps)
	if f.Problems, err = pgx.CollectRows(rows, pgx.RowTo[string]); err != nil {
		return err
	}
	rows, _ = d.pool.Query(ctx, `
		SELECT tablename, policyname FROM pg_policies WHERE schemaname IN ('public', 'river') ORDER BY 1, 2`)
	present, err := pgx.CollectRows(rows, pgx.RowToStructByPos[policy])
	if err != nil {
		return err
	}
	for _, p := range present {
		if intended[p.String()] != p {
			f.problem("the policy %s is not one of Stratos's", p)
		}
		delete(intended, p.String())
	}
	for _, missing := range slices.Sorted(maps.Keys(intended)) {
		f.problem("the policy %s is missing", missing)
	}
	return nil
}

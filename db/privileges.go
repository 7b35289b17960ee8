package db

import (
	"context"
	"fmt"
	"strings"
)

// missingGrants lists the statements that would let the current user migrate. CREATEROLE is not
// offered: from PostgreSQL 16 on, it gives no right to roles that another user made.
const missingGrants = `
	WITH wanted AS (
		SELECT name, r.oid
		FROM unnest(ARRAY['stratos_seller', 'stratos_visitor', 'stratos_platform']) name
		LEFT JOIN pg_roles r ON r.rolname = name
	)
	SELECT ARRAY(
		SELECT format('ALTER DATABASE %I OWNER TO %I;', datname, current_user) FROM pg_database
		WHERE datname = current_database() AND NOT pg_has_role(datdba, 'USAGE')
		UNION ALL
		SELECT format('CREATE ROLE %I NOLOGIN;', name) FROM wanted WHERE oid IS NULL
		UNION ALL
		SELECT format('GRANT %I TO %I%s;', name, current_user, CASE WHEN has_set THEN ' WITH SET TRUE' END)
		FROM wanted, (SELECT current_setting('server_version_num')::integer >= 160000) server (has_set)
		WHERE oid IS NULL OR NOT pg_has_role(oid, CASE WHEN has_set THEN 'SET' ELSE 'MEMBER' END)
	)`

// withAdvice adds to a refusal for lack of a privilege what would fix it.
func (d *DB) withAdvice(ctx context.Context, refusal error) error {
	const rule = "the database user must own the database and its tables, and be a member of " +
		"the roles stratos_seller, stratos_visitor and stratos_platform"
	var statements []string
	if err := d.pool.QueryRow(ctx, missingGrants).Scan(&statements); err != nil || len(statements) == 0 {
		return fmt.Errorf("%s: %w", rule, refusal)
	}
	return fmt.Errorf("%s: %w\nRun this as a superuser, or as the user who made the database and those roles:\n    %s",
		rule, refusal, strings.Join(statements, "\n    "))
}

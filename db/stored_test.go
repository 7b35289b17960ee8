package db_test

import (
	"cmp"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/order"
	"stratos/internal/shoptest"
)

var storeAs = flag.String("store", "", "write a dump and a backup of a full database to testdata, under this name")

// What testdata holds was written by a release, and is never changed: every later release must open it.
func TestStoredDataOpensWholeAfterMigrating(t *testing.T) {
	t.Parallel()
	if *storeAs != "" {
		writeStored(t, filepath.Join("testdata", *storeAs))
	}
	dumps, _ := filepath.Glob("testdata/*.sql")
	if len(dumps) == 0 {
		t.Fatal("testdata has no dump")
	}
	for _, dump := range dumps {
		sql, err := os.ReadFile(dump)
		shoptest.Check(t, err)
		migrated := dbtest.Open(t, dbtest.Empty(t))
		migrated.Exec(t, string(sql))
		stored := contents(t, migrated)
		_, err = migrated.Migrate(t.Context())
		shoptest.Check(t, err)

		backup, err := os.ReadFile(strings.TrimSuffix(dump, ".sql") + ".backup")
		shoptest.Check(t, err)
		restored := dbtest.Open(t, dbtest.Empty(t))
		_, err = restore(t, restored, backup)
		shoptest.Check(t, err)
		for _, d := range []*dbtest.Database{migrated, restored} {
			hasEveryRow(t, d, stored)
			stillWorks(t, shoptest.On(t, d))
		}
	}
}

// renamed says where to find a stored table's rows, under the names that its columns had.
var renamed = map[string]string{
	"public.tallies": "rollups",
	"public.imports": "(SELECT *, revision AS turn FROM imports)",
	"public.tiers": `(SELECT t.*, v.monthly_price AS price, v.edits
		FROM tiers t JOIN tier_versions v ON v.tier = t.key)`,
	"public.tier_features": "(SELECT tier, unnest(features) AS feature FROM tier_versions)",
	"public.tier_quotas":   "(SELECT tier, key AS quota, value AS maximum FROM tier_versions, jsonb_each(quotas))",
	"public.sellers": `(SELECT s.*, p.kind IS NOT NULL AS direct, p.starts_at AS direct_at,
		coalesce(p.set_by, '') AS direct_by
		FROM sellers s LEFT JOIN tier_periods p ON p.seller_id = s.id AND p.kind = 'direct')`,
	// The stored one is a trial alone. The tests of internal/billing migrate every other shape.
	"public.subscriptions": `(SELECT *, NULL AS paused_tier, NULL AS paused_until, false AS owner_ended
		FROM tier_periods)`,
}

// hasEveryRow lets a migration add columns and rows. One that moves a value must be followed here.
func hasEveryRow(t *testing.T, d *dbtest.Database, stored map[string]string) {
	for table, rows := range stored {
		if !strings.HasPrefix(table, "public.") && table != "river.river_job" {
			continue
		}
		if rows == "" {
			t.Errorf("the dump has no row in %s", table)
		}
		source := cmp.Or(renamed[table], table)
		query := "SELECT EXISTS (SELECT FROM " + source + " t WHERE to_jsonb(t) @> $1::text::jsonb)"
		for row := range strings.Lines(rows) {
			if !dbtest.Value[bool](t, d, query, row) {
				t.Errorf("%s has lost %s", table, row)
			}
		}
	}
}

func stillWorks(t *testing.T, m *shoptest.Market) {
	shoptest.Equal(t, "the doctor's findings", diagnose(t, m.Database), "")
	token, err := account.SignIn(t.Context(), m.DB, "shop@example.com", shoptest.Password, account.Client{})
	shoptest.Check(t, err)
	who, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Check(t, err)
	owner := m.SetTier(*who.Actor(), billing.Change{Tier: "scale"})
	products := m.Products(owner)
	shoptest.Equal(t, "products", products[0].Title+", "+products[1].Title, "Mug, Draft")
	receipt, err := order.Track(t.Context(), m.DB, dbtest.Value[order.Token](t, m.Database, "SELECT token FROM orders"))
	shoptest.Check(t, err)
	shoptest.Equal(t, "the old order", receipt.Total, 900)
	shoptest.Equal(t, "the next order", m.Buy(owner, products[0], 1).Number, 1002)
}

// ownerOnly finds what only psql, or a superuser, could run.
var ownerOnly = regexp.MustCompile(`(?m)^(\\(un)?restrict|COMMENT ON EXTENSION|SET transaction_timeout) .*\n`)

func writeStored(t *testing.T, path string) {
	m := fullMarket(t)
	sql, err := exec.Command("pg_dump", "--inserts", "--no-owner", "--no-comments", m.URL).Output()
	shoptest.Check(t, err)
	shoptest.Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	shoptest.Check(t, os.WriteFile(path+".sql", ownerOnly.ReplaceAll(sql, nil), 0o644))
	shoptest.Check(t, os.WriteFile(path+".backup", backUp(t, m.Database), 0o644))
}

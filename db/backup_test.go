package db_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"stratos/db"
	"stratos/db/dbtest"
	"stratos/internal/account"
	"stratos/internal/apikey/operator"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

// fullMarket has a row in every table of Stratos's, and nothing that is still at work.
func fullMarket(t *testing.T) *shoptest.Market {
	t.Helper()
	d := dbtest.New(t)
	t.Run("filling", func(t *testing.T) {
		m := shoptest.On(t, d).RunJobs()
		actor := busyShop(t, m, "shop")
		m.Edit(actor, m.Products(actor)[0], func(p *product.Product) {
			p.Description = "Tab\there, \\N, a line\n\\.\nand 陶器 🍵"
		})
		_, err := operator.Create(t.Context(), m.Admin, "Billing")
		shoptest.Check(t, err)
		_, err = account.SignIn(t.Context(), m.DB, actor.Email, "not the password", account.Client{})
		shoptest.Refused(t, err, fault.Unauthenticated)
	})
	for table, rows := range contents(t, d) {
		if rows == "" && strings.HasPrefix(table, "public.") {
			t.Errorf("%s is empty, so it goes untested", table)
		}
	}
	return shoptest.On(t, d)
}

// contents has every row of every table, as lines of JSON, and where each sequence stands.
func contents(t *testing.T, d *dbtest.Database) map[string]string {
	t.Helper()
	all := dbtest.Value[map[string]string](t, d, `
		SELECT json_object_agg(sequencename, last_value::text) FROM pg_sequences WHERE sequencename NOT LIKE 'goose%'`)
	for _, table := range dbtest.Value[[]string](t, d, `SELECT array_agg(schemaname || '.' || tablename) FROM pg_tables
		WHERE schemaname IN ('public', 'river') AND tablename NOT IN ('goose_db_version', 'river_migration')`) {
		all[table] = dbtest.Value[string](t, d,
			"SELECT coalesce(string_agg(to_jsonb(t)::text, E'\\n' ORDER BY to_jsonb(t)::text), '') FROM "+table+" t")
	}
	return all
}

func backUp(t *testing.T, d *dbtest.Database) []byte {
	t.Helper()
	var file bytes.Buffer
	_, err := d.Backup(t.Context(), &file)
	shoptest.Check(t, err)
	return file.Bytes()
}

func restore(t *testing.T, to *dbtest.Database, file []byte) (foreign []string, err error) {
	archive, err := db.OpenBackup(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, err
	}
	return to.Restore(t.Context(), archive)
}

func TestRestoreGivesBackEveryTable(t *testing.T) {
	t.Parallel()
	m := fullMarket(t)
	want := contents(t, m.Database)
	m.Exec(t, "CREATE TABLE operators_notes AS SELECT 'Not ours' AS note")
	file := backUp(t, m.Database)
	for name, to := range map[string]*dbtest.Database{
		"new":      dbtest.Open(t, dbtest.Empty(t)),
		"migrated": dbtest.New(t),
	} {
		foreign, err := restore(t, to, file)
		shoptest.Check(t, err)
		shoptest.Equal(t, "left out", strings.Join(foreign, " "), "public.operators_notes")
		if diff := cmp.Diff(want, contents(t, to)); diff != "" {
			t.Errorf("in a %s database:\n%s", name, diff)
		}
		restored := shoptest.On(t, to)
		restored.Create(restored.Shop("later", "growth"), shoptest.Simple("Counted", 1))
		shoptest.Equal(t, "the doctor's findings", diagnose(t, to), "")
	}
}

func TestRestoreThatFailsChangesNothing(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Create(m.Shop("shop", "basic"), shoptest.Simple("Mug", 1))
	file := backUp(t, m.Database)
	flipped := bytes.Clone(file)
	flipped[bytes.Index(file, []byte("public.products.tsv"))+60] ^= 1
	m.Exec(t, "ALTER TABLE variants DROP CONSTRAINT variants_price_check; UPDATE variants SET price = -1")
	invalid := backUp(t, m.Database)
	m.Exec(t, "INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)")

	to := dbtest.New(t)
	before := contents(t, to)
	for cause, file := range map[string][]byte{
		"cut off":                    file[:len(file)-100],
		"damaged at public.products": flipped,
		"restoring public.variants":  invalid,
		"newer Stratos":              backUp(t, m.Database),
	} {
		if _, err := restore(t, to, file); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
		if diff := cmp.Diff(before, contents(t, to)); diff != "" {
			t.Errorf("after %q:\n%s", cause, diff)
		}
	}
	_, err := restore(t, to, file)
	shoptest.Check(t, err)
}

package db_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"stratos/db/dbtest"
	"stratos/internal/order"
	"stratos/internal/shoptest"
)

// diagnose has a line for each problem.
func diagnose(t *testing.T, d *dbtest.Database) (problems string) {
	for finding := range d.Examine(t.Context()) {
		for _, problem := range finding.Problems {
			problems += finding.Check + ": " + problem + "\n"
		}
	}
	return problems
}

func TestDoctorFindsNothingInAHealthyDatabaseAndLeavesNothing(t *testing.T) {
	t.Parallel()
	for _, d := range []*dbtest.Database{dbtest.New(t), fullMarket(t).Database} {
		before := contents(t, d)
		shoptest.Equal(t, "problems", diagnose(t, d), "")
		if diff := cmp.Diff(before, contents(t, d)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestDoctorFindsEachBreachOfIsolationEvenInEmptyTables(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ damage, found string }{
		{"ALTER TABLE orders DISABLE ROW LEVEL SECURITY", "policies: row-level security is off on orders"},
		{
			"DROP POLICY seller_only_withdraws ON upgrade_requests",
			"policies: the policy seller_only_withdraws on upgrade_requests is missing",
		},
		{
			"CREATE POLICY anyone ON variants FOR DELETE USING (true)",
			"policies: the policy anyone on variants is not one of Stratos's",
		},
		{"ALTER VIEW meters RESET (security_invoker)", "policies: the view meters reads as its owner"},
		{
			"ALTER POLICY seller ON order_lines USING (true)",
			"isolation: public.order_lines shows a seller the rows of another",
		},
		{
			"ALTER POLICY paid ON import_changes USING (has_feature('bulk'))",
			"isolation: public.import_changes shows a seller the rows of another",
		},
		{
			"ALTER POLICY seller ON mails USING (current_seller() IS NULL)",
			"isolation: public.mails shows rows when no seller is set",
		},
		{
			"ALTER POLICY paid ON rollups USING (seller_id = current_seller())",
			"isolation: public.rollups is open to a seller who lacks its feature",
		},
		{
			"ALTER POLICY seller ON products WITH CHECK (true)",
			"isolation: public.products lets a seller write rows for another",
		},
		{"ALTER POLICY visitor ON products USING (true)", "isolation: visitors can see a draft"},
		{
			"ALTER TABLE products DISABLE TRIGGER charge_update",
			"policies: the trigger charge_update on products is disabled",
		},
		{"DELETE FROM goose_db_version WHERE version_id = 3", "migrations: migration 3 is not on record"},
		{"DELETE FROM goose_db_version WHERE version_id > 3", "migrations: migrations are waiting"},
		{"INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)", "migrations: a newer Stratos"},
	} {
		d := dbtest.New(t)
		d.Exec(t, c.damage)
		if problems := diagnose(t, d); !strings.Contains(problems, c.found) {
			t.Errorf("after %s, the doctor found only:\n%s", c.damage, problems)
		}
	}
}

func TestDoctorFindsEachMiscountAndRepairsIt(t *testing.T) {
	t.Parallel()
	m := fullMarket(t)
	other := m.Shop("other", "basic")
	mug := m.Create(other, shoptest.Stocked("Mug", 9))
	_, err := order.Update(t.Context(), other, m.Buy(other, mug, 2).ID, order.Change{Status: order.Cancelled})
	shoptest.Check(t, err)
	for _, c := range []struct{ damage, found string }{
		{"UPDATE usage SET used = used + 1 WHERE quota = 'products'", "other: products is 2, and a recount gives 1"},
		{"DELETE FROM usage WHERE quota = 'members'", "shop: members is 0, and a recount gives 2"},
		{"UPDATE usage SET used = 0 WHERE quota = 'promotions'", "shop: promotions for "},
		{
			"UPDATE imports SET applied_at = now(), rows_taken = 7; DELETE FROM usage WHERE quota = 'import_rows'",
			"is 0, and a recount gives 7",
		},
		{"UPDATE rollups SET gross = gross + 1 WHERE span = 16", "shop: analytics differs"},
		{"DELETE FROM buyers", "shop: analytics differs"},
		{"UPDATE products SET stock = 1 WHERE stock = 9", "other: the list's price or stock of mug differs"},
	} {
		m.Exec(t, c.damage)
		if problems := diagnose(t, m.Database); !strings.Contains(problems, c.found) {
			t.Errorf("after %s, the doctor found only:\n%s", c.damage, problems)
		}
		_, err := m.Repair(t.Context())
		shoptest.Check(t, err)
		shoptest.Equal(t, "once repaired", diagnose(t, m.Database), "")
	}
	m.Exec(t, "UPDATE orders SET refunded = 1 WHERE status = 'paid'")
	shoptest.Equal(t, "problems", diagnose(t, m.Database),
		"counters: shop: the totals of order #1001 differ from its lines and refunds; "+
			"only you can tell which is right, so correct that before a repair\n")
}

package bulk_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/bulk/export"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

const twoProducts = `handle,title,option1_name,option1_value,sku,price,stock
tee,Tee,Size,S,T-S,10,1
mug,Mug,,,MUG,5,7
tee,,,M,T-M,12,2
`

var (
	atOnce  = bulk.Upload{}
	preview = bulk.Upload{DryRun: true}
)

func growthShop(t *testing.T) (*shoptest.Market, access.Actor) {
	t.Helper()
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	return m, m.Shop("shop", "growth")
}

func expect(t *testing.T, i bulk.Import, want string) {
	t.Helper()
	if got := fmt.Sprintf("%s +%d ~%d =%d !%d", i.Status, i.Created, i.Updated, i.Unchanged, i.Failed); got != want {
		t.Fatalf("the import is %q (%s), want %q", got, i.Notice, want)
	}
}

func TestPreviewChangesNothingAndApplyingTwiceAppliesOnce(t *testing.T) {
	m, actor := growthShop(t)
	i := m.Import(actor, twoProducts, preview)
	expect(t, i, "previewed +2 ~0 =0 !0")
	shoptest.Equal(t, "products after the preview", len(m.Products(actor)), 0)

	for range 2 {
		expect(t, m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, i.Revision, false)), "applied +2 ~0 =0 !0")
	}
	expect(t, m.Import(actor, twoProducts, atOnce), "applied +0 ~0 =2 !0")
	shoptest.Equal(t, "import rows", m.Used(actor, access.ImportRows), 3)

	expect(t, m.Import(actor, "sku,stock\nT-M,0\nT-S,1\n", atOnce), "applied +0 ~1 =0 !0")
	shoptest.Equal(t, "import rows after one variant changed", m.Used(actor, access.ImportRows), 4)
	tee := m.Products(actor)[0]
	shoptest.Equal(t, "stock and price", fmt.Sprint(*tee.Variants[1].Stock, *tee.Variants[1].Price), "0 1200")

	m.Exec(t, "UPDATE usage SET month = month - 31 WHERE quota = 'import_rows'")
	shoptest.Equal(t, "import rows in a new month", m.Used(actor, access.ImportRows), 0)
}

func TestOneErrorStopsEverythingUnlessTheSellerChoosesTheValidProducts(t *testing.T) {
	m, actor := growthShop(t)
	file := strings.Replace(twoProducts, "T-M,12", "T-M,twelve", 1)
	failed := m.Import(actor, file, atOnce)
	expect(t, failed, "failed +1 ~0 =0 !1")
	report, err := bulk.ReadReport(t.Context(), actor, failed.ID)
	shoptest.Check(t, err)
	e := report.Errors
	if len(e) != 1 || e[0].Row != 4 || e[0].Column != "price" || !strings.Contains(e[0].Message, "twelve") {
		t.Errorf("errors: %+v", e)
	}

	i := m.Import(actor, file, preview)
	_, err = bulk.Apply(t.Context(), actor, i.ID, bulk.AnyRevision, false)
	shoptest.Refused(t, err, fault.Conflict)
	shoptest.Equal(t, "products", len(m.Products(actor)), 0)
	expect(t, m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, bulk.AnyRevision, true)), "applied +1 ~0 =0 !1")

	var rows bytes.Buffer
	shoptest.Check(t, bulk.ExportFailed(t.Context(), actor, i.ID, &rows))
	expect(t, m.Import(actor, strings.Replace(rows.String(), ",twelve,", ",12,", 1), atOnce), "applied +1 ~0 =0 !0")
	expect(t, m.Import(actor, twoProducts, atOnce), "applied +0 ~0 =2 !0")
}

func TestImportOverAQuotaSaysByHowMuchAndTakesNothing(t *testing.T) {
	m, actor := growthShop(t)
	for _, quota := range []access.Quota{access.Products, access.ImportRows} {
		m.Limit("growth", quota, 1)
		_, err := bulk.Apply(t.Context(), actor, m.Import(actor, twoProducts, preview).ID, bulk.AnyRevision, false)
		shoptest.Equal(t, "quota", shoptest.Refused(t, err, fault.QuotaExceeded).Quota.Key, string(quota))
		if i := m.Import(actor, twoProducts, atOnce); i.Status != bulk.Failed || !strings.Contains(i.Notice, " over.") {
			t.Errorf("%s: %s", i.Status, i.Notice)
		}
		m.Limit("growth", quota, 100)
	}
	shoptest.Equal(t, "taken", len(m.Products(actor))+int(m.Used(actor,
		access.Products)+m.Used(actor, access.ImportRows)), 0)
}

func TestImportThatArchivesAsManyAsItAddsFitsAFullQuota(t *testing.T) {
	m, actor := growthShop(t)
	m.Limit("growth", access.Products, 60)
	file := func(prefix, status string) (rows string) {
		for i := range 60 {
			rows += fmt.Sprintf("%s%d,Thing,1,%s\n", prefix, i, status)
		}
		return rows
	}
	const header = "handle,title,price,status\n"
	expect(t, m.Import(actor, header+file("old", "active"), atOnce), "applied +60 ~0 =0 !0")
	swap := m.Import(actor, header+file("new", "active")+file("old", "archived"), atOnce)
	expect(t, swap, "applied +60 ~60 =0 !0")
	expect(t, m.Settled(actor)(bulk.Undo(t.Context(), actor, swap.ID)), "undone +60 ~60 =0 !0")
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 60)
}

func TestApplyMakesANewPreviewWhenTheProductsHaveChanged(t *testing.T) {
	m, actor := growthShop(t)
	first, second := m.Import(actor, twoProducts, preview), m.Import(actor, twoProducts, preview)
	m.Settled(actor)(bulk.Apply(t.Context(), actor, first.ID, first.Revision, false))
	expect(t, m.Settled(actor)(bulk.Apply(t.Context(), actor, second.ID, second.Revision, false)),
		"previewed +0 ~0 =2 !0")

	i := m.Import(actor, "sku,price\nMUG,50\n", preview)
	shoptest.Equal(t, "drastic price changes", i.Drastic, 1)
	m.Edit(actor, m.Products(actor)[1], func(p *product.Product) { p.Title = "Edited mug" })
	again := m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, i.Revision, false))
	expect(t, again, "previewed +0 ~1 =0 !0")
	if !strings.Contains(again.Notice, "changed after the preview") {
		t.Errorf("notice: %q", again.Notice)
	}
	_, err := bulk.Apply(t.Context(), actor, i.ID, i.Revision, false)
	shoptest.Refused(t, err, fault.Conflict)
	m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, again.Revision, false))
	mug := m.Products(actor)[1]
	shoptest.Equal(t, "the mug", mug.Title+" "+money.USD.Decimal(*mug.Variants[0].Price), "Edited mug 50.00")
}

func TestQueuedImportDoesNotRunOnceTheTierIsGone(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	i, err := bulk.Start(t.Context(), actor, bulk.Upload{Body: strings.NewReader(twoProducts)})
	shoptest.Check(t, err)
	basic := m.SetTier(actor, billing.Change{Tier: "basic"})
	m.RunJobs()
	shoptest.Eventually(t, "the import fails", func() bool {
		return dbtest.Value[bulk.Status](t, m.Database, "SELECT status FROM imports WHERE id = $1", i.ID) == bulk.Failed
	})
	shoptest.Equal(t, "products", len(m.Products(basic)), 0)
	notice := dbtest.Value[string](t, m.Database, "SELECT notice FROM imports WHERE id = $1", i.ID)
	shoptest.Equal(t, "notice", notice,
		"Your tier stopped including imports before this could run. Nothing was changed.")
}

func TestCancelStopsAnImportThatIsRunningWhileAnotherSellersGoesThrough(t *testing.T) {
	m, actor := growthShop(t)
	m.Import(actor, twoProducts, atOnce)
	i := m.Import(actor, "handle,title,price\nbowl,Bowl,3\nmug,Mug,6\n", preview)
	blocker := m.Connect(t)
	_, err := blocker.Exec(t.Context(), "BEGIN; SELECT FROM products WHERE handle = 'mug' FOR UPDATE")
	shoptest.Check(t, err)
	_, err = bulk.Apply(t.Context(), actor, i.ID, i.Revision, false)
	shoptest.Check(t, err)
	waiting := func() bool {
		return dbtest.Value[bool](t, m.Database, `SELECT EXISTS (
			SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock')`)
	}
	shoptest.Eventually(t, "the import waits for the mug", waiting)

	expect(t, m.Import(m.Shop("other", "growth"), twoProducts, atOnce), "applied +2 ~0 =0 !0")

	expect(t, m.Settled(actor)(bulk.Cancel(t.Context(), actor, i.ID)), "cancelled +1 ~1 =0 !0")
	shoptest.Check(t, blocker.Close(t.Context()))
	expect(t, m.Import(actor, twoProducts, atOnce), "applied +0 ~0 =2 !0") // it waits its turn
	shoptest.Equal(t, "products", len(m.Products(actor)), 2)
}

func TestChosenColumnsAreRememberedForThatHeader(t *testing.T) {
	m, actor := growthShop(t)
	const file = "Thing,Ask,Notes\nMug,4.50,chipped\n"
	i := m.Import(actor, file, preview)
	shoptest.Equal(t, "status with no known column", i.Status, bulk.Failed)
	known := m.Import(actor, "title,price\nA,1\n", preview).Layout.Columns
	i = m.Settled(actor)(bulk.Reread(t.Context(), actor, i.ID, "",
		[]record.Field{known[0].Field, known[1].Field, record.Unused}))
	expect(t, i, "previewed +1 ~0 =0 !0")

	expect(t, m.Import(actor, "THING, ask ,Notes\nBowl,6,\n", atOnce), "applied +1 ~0 =0 !0")
	shoptest.Equal(t, "in another shop", m.Import(m.Shop("other", "growth"), file, preview).Status, bulk.Failed)
}

func TestExpiredImportsLoseTheirFilesAndTheirUndo(t *testing.T) {
	m, actor := growthShop(t)
	applied := m.Import(actor, twoProducts, atOnce)
	previewed := m.Import(actor, "title,price\nBowl,1\n", preview)
	for _, step := range []struct {
		days string
		kept int
	}{{"6", 2}, {"2", 1}, {"23", 0}} {
		m.Exec(t, "UPDATE imports SET expires_at = expires_at - $1::interval", step.days+" days")
		shoptest.Check(t, bulk.Purge(t.Context(), m.DB))
		shoptest.Eventually(t, "what has expired is gone", func() bool {
			return dbtest.Value[int](t, m.Database, `SELECT count(*) FROM (
				SELECT import_id FROM import_chunks UNION SELECT import_id FROM import_changes) kept`) == step.kept
		})
	}
	_, err := bulk.Undo(t.Context(), actor, applied.ID)
	shoptest.Refused(t, err, fault.Conflict)
	_, err = bulk.Apply(t.Context(), actor, previewed.ID, bulk.AnyRevision, false)
	shoptest.Refused(t, err, fault.Conflict)
	history, err := bulk.ReadHistory(t.Context(), actor, uuid.Nil)
	shoptest.Check(t, err)
	shoptest.Equal(t, "history", len(history.Imports), 2)
	shoptest.Equal(t, "products", len(m.Products(actor)), 2)
}

// firstWriteHook lets a test change the shop as soon as an export has begun.
type firstWriteHook struct {
	bytes.Buffer
	onFirstWrite func()
}

func (m *firstWriteHook) Write(p []byte) (int, error) {
	if m.Len() == 0 {
		m.onFirstWrite()
	}
	return m.Buffer.Write(p)
}

func TestExportIsTheFilterAtOneMoment(t *testing.T) {
	m, actor := growthShop(t)
	file := "title,price,status\nDraft,1,draft\n"
	for i := range 3000 {
		file += fmt.Sprintf("A product with a long enough title to fill a buffer %d,1,active\n", i)
	}
	m.Import(actor, file, atOnce)
	out := &firstWriteHook{onFirstWrite: func() { m.Exec(t, "DELETE FROM products") }}
	shoptest.Check(t, bulk.Export(t.Context(), actor, catalog.Filter{Status: product.Active}, export.CSV, "",
		struct{ io.Writer }{out}))
	shoptest.Equal(t, "lines", strings.Count(out.String(), "\n"), 3001)
	shoptest.Equal(t, "has the draft", strings.Contains(out.String(), "Draft"), false)
}

package console_test

import (
	"bytes"
	"encoding/csv"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/console"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/storefront"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestRevenueLeavesOutTrialsAndDirectSellers(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	m.Wait(m.Shop("direct", "scale"), 40)
	shoptest.Check(t, billing.SetDirect(ctx, m.Admin, "direct", billing.DirectMark{Direct: true}))
	paying := m.Shop("paying", "basic")
	trying := m.Shop("trying", "basic")
	for _, actor := range []access.Actor{paying, trying} {
		shoptest.Check(t, access.MarkPrompted(ctx, actor, access.Bulk))
	}
	m.SetTier(paying, billing.Change{Tier: "growth"})
	shoptest.Check(t, billing.StartTrial(ctx, trying, "scale"))
	m.Wait(trying, 10)
	m.Limit("growth", access.Products, 1)
	m.Create(paying, shoptest.Simple("Mug", 1))

	o, err := console.ReadOverview(ctx, m.Admin)
	shoptest.Check(t, err)
	shoptest.Equal(t, "revenue now", o.Revenue[0].Now().Closing(), 5000)
	shoptest.Equal(t, "last month, before the seller was direct", o.Revenue[0].Months[10].Closing(), 10000)
	shoptest.Equal(t, "at first", o.Revenue[0].Months[0].Closing(), 0)
	scale := o.ByTier["scale"]
	shoptest.Equal(t, "on Scale", scale.Sellers, 2)
	shoptest.Equal(t, "trying Scale", scale.Trials, 1)
	shoptest.Equal(t, "direct on Scale", scale.Direct, 1)
	shoptest.Equal(t, "one trial is ending", len(o.EndingTrials) == 1 && o.EndingTrials[0].Slug == "trying", true)
	shoptest.Equal(t, "one seller is near a quota", len(o.NearQuota) == 1 && o.NearQuota[0].Slug == "paying", true)
	shoptest.Equal(t, "prompted and upgraded", [2]int64{o.Prompts[0].Prompted, o.Prompts[0].Upgraded}, [2]int64{2, 1})
}

func TestSuspensionClosesAShopUntilItIsRestored(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	actor := m.Shop("shop", "growth")
	for range 2 {
		shoptest.Check(t, seller.SetSuspended(ctx, m.Admin, "shop", true, "Complaints", billing.Undecided))
	}
	shoptest.Refused(t, m.Again(actor).Check(access.ViewShop), fault.Suspended)
	_, err := storefront.FindShop(ctx, m.DB, "shop")
	shoptest.Refused(t, err, fault.NotFound)
	shoptest.Check(t, seller.SetSuspended(ctx, m.Admin, "shop", false, "", billing.Undecided))
	shoptest.Check(t, m.Again(actor).Check(access.Import))
	entries, _, err := console.SearchAudit(ctx, m.Admin, console.AuditFilter{Action: "seller.suspended"})
	shoptest.Check(t, err)
	if len(entries) != 1 || entries[0].Reason != "Complaints" || entries[0].Slug != "shop" {
		t.Errorf("got %+v, want one entry for the shop, with the reason", entries)
	}
}

func TestAuditLogIsFilteredPagedAndExported(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	ctx := t.Context()
	m.Shop("shop", "growth")
	shoptest.Refused(t, console.SaveSettings(ctx, m.Admin, console.Settings{TrialDays: console.MaxTrialDays + 1}),
		fault.Invalid)
	shoptest.Check(t, console.SaveSettings(ctx, m.Admin, console.Settings{TrialDays: 7}))
	m.Exec(t, `INSERT INTO audit_log (at, actor, action, before, after, reason)
		SELECT '2020-02-02 23:59Z', 'Old', 'job.retried', '{}', '{}', '=1+1' FROM generate_series(1, 2001)`)
	for filter, want := range map[console.AuditFilter]int{
		{Seller: "shop"}:                         2,
		{Seller: "other"}:                        0,
		{Actor: "COMMAND"}:                       2,
		{Actor: "%"}:                             0,
		{Action: "marketplace.settings_changed"}: 1,
		{From: "2020-02-03"}:                     3,
		{To: "2020-02-01"}:                       0,
		{To: "2020-02-02"}:                       50,
	} {
		entries, older, err := console.SearchAudit(ctx, m.Admin, filter)
		shoptest.Check(t, err)
		if len(entries) != want || (older != 0) != (want == 50) {
			t.Errorf("%+v: got %d entries and the cursor %d, want %d", filter, len(entries), older, want)
		}
	}
	_, _, err := console.SearchAudit(ctx, m.Admin, console.AuditFilter{From: "yesterday"})
	shoptest.Refused(t, err, fault.Invalid)

	var file bytes.Buffer
	shoptest.Check(t, console.ExportAudit(ctx, m.Admin, console.AuditFilter{Actor: "old"}, &file))
	lines, err := csv.NewReader(&file).ReadAll()
	shoptest.Check(t, err)
	shoptest.Equal(t, "lines", len(lines), 2002)
	shoptest.Equal(t, "a reason that looks like a formula", lines[1][6], "'=1+1")
}

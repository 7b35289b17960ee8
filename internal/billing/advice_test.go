package billing_test

import (
	"slices"
	"strings"
	"testing"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/advice"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
	"stratos/internal/tier"
)

func TestTimelineTellsWhatGrantsEachThingAndWhoChangedIt(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	why := func(name string) string {
		timeline := advice.Timeline(review(t, m, actor))
		e := timeline[slices.IndexFunc(timeline, func(e advice.Explanation) bool { return e.Name == name })]
		term := "lasts"
		if e.Until != nil {
			term = "ends"
		}
		return strings.Join([]string{e.Value, e.Source, e.By, term}, "|")
	}
	shoptest.Equal(t, "at first", why("Promotions"), "No|Basic tier||lasts")
	shoptest.Check(t, billing.StartTrial(t.Context(), actor, "growth"))
	shoptest.Equal(t, "on trial", why("Promotions a month"), "5|Growth trial|shop@example.com|ends")
	m.SetTier(actor, billing.Change{Tier: "growth"})
	shoptest.Equal(t, "paying", why("Promotions"), "Yes|Growth subscription|command line|lasts")
	m.Override(actor, tier.Override{Effect: tier.Limit, Key: "products", Reason: "Migration", ExpiresAt: inDays(2)})
	shoptest.Equal(t, "overridden", why("Products"), "No limit|Exception: Migration|command line|ends")
	m.SetTier(actor, billing.Change{Tier: "basic"})
	shoptest.Equal(t, "downgraded", why("Promotions"), "No|Basic tier|command line|lasts")
	shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "shop", billing.DirectMark{Direct: true}))
	shoptest.Equal(t, "direct", why("Analytics"), "Yes|Scale tier, as a direct seller|command line|lasts")
}

func TestAdviceNamesTheCheapestTierThatCoversRealUse(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("basic", access.Products, 1)
	actor := m.SetTier(m.Shop("shop", "basic"), billing.Change{Tier: "scale", ExpiresAt: inDays(9)})
	advise := func() advice.Advice {
		_, advised, err := advice.Read(t.Context(), actor)
		shoptest.Check(t, err)
		return advised
	}
	m.Create(actor, shoptest.Simple("A", 1))
	shoptest.Equal(t, "at the limit", advise().Fit.Key, "basic")
	m.Create(actor, shoptest.Simple("B", 1))
	shoptest.Equal(t, "past it", advise().Fit.Key, "growth")
	shoptest.Equal(t, "held when the period ends", advise().Ending.ProductsOver, 1)
	shoptest.Check(t, access.MarkUsed(t.Context(), actor, access.ViewAnalytics))
	shoptest.Equal(t, "using analytics", advise().Fit.Key, "scale")
	m.Exec(t, "UPDATE feature_marks SET at = now() - interval '61 days'")
	shoptest.Equal(t, "having used it long ago", advise().Fit.Key, "growth")
}

func TestTimelineNamesAnEditorOnlyOfWhatTheyEdited(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	m.EditTier("basic", tier.Rollout{Everyone: true}, func(basic *tier.Tier) {
		basic.Limits[access.Products] = new(int64(7))
	})
	for _, e := range advice.Timeline(review(t, m, actor)) {
		shoptest.Equal(t, e.Name+" names the editor", e.By == m.Admin.Name, e.Name == "Products")
	}
}

func TestGrantedFeatureIsNoReasonToUpgrade(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	actor := m.Override(m.Shop("shop", "basic"), tier.Override{Effect: tier.Grant, Key: "bulk"})
	m.Import(actor, "title,price\nMug,9\n", bulk.Upload{})
	shoptest.Equal(t, "rows imported", m.Used(actor, access.ImportRows), 1)

	_, advised, err := advice.Read(t.Context(), actor)
	shoptest.Check(t, err)
	shoptest.Equal(t, "the tier that fits", advised.Fit.Key, "basic")
	shoptest.Equal(t, "the tier that unlocks it", actor.Unlock(access.Bulk).Key, "")
}

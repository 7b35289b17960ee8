package billing_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/advice"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

var atOnce = tier.Rollout{Everyone: true}

func TestDefaultPriceList(t *testing.T) {
	t.Parallel()
	tiers, err := tier.PriceList(t.Context(), dbtest.New(t).DB)
	shoptest.Check(t, err)
	limits := func(products, members int64, rows *int64, promotions, calls int64) map[access.Quota]*int64 {
		return map[access.Quota]*int64{
			"products": &products, "members": &members, "import_rows": rows,
			"promotions": &promotions, "api_calls": &calls,
		}
	}
	want := tier.Tiers{{
		Key: "basic", Name: "Basic", Listed: true, Version: 1, Currency: "USD",
		Features: []access.Feature{},
		Limits:   limits(100, 2, new(int64(0)), 0, 0),
	}, {
		Key: "growth", Name: "Growth", Listed: true, Version: 1, Currency: "USD", Level: 50, Price: 5000,
		Features: []access.Feature{"bulk", "promotions"},
		Limits:   limits(10_000, 5, new(int64(100_000)), 5, 0),
	}, {
		Key: "scale", Name: "Scale", Listed: true, Version: 1, Currency: "USD", Level: 100, Price: 10000,
		Features: []access.Feature{"account_manager", "analytics", "api_keys", "branding", "bulk", "promotions"},
		Limits:   limits(1_000_000, 25, nil, 25, 1_000_000),
	}}
	if diff := cmp.Diff(want, tiers, cmpopts.IgnoreUnexported(tier.Tier{})); diff != "" {
		t.Error(diff)
	}
}

func sentences(all []tier.Affected) string {
	var lines []string
	for _, a := range all {
		lines = append(lines, a.Sentence+" ("+strings.Join(a.Names, ", ")+")")
	}
	return strings.Join(lines, "\n")
}

func TestEditingATierTellsFirstWhoLosesWhat(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, _ := crowdedShop(t, m)
	spared := m.Override(m.Shop("spared", "growth"), tier.Override{Effect: tier.Grant, Key: "bulk"})
	edit := func(growth *tier.Tier) {
		growth.Price = 6000
		growth.Features = []access.Feature{access.Analytics}
		growth.Limits[access.Products] = new(int64(1))
		growth.PaymentLink = "https://pay.example.com/growth?locale=en"
	}

	preview, err := tier.PreviewEdit(t.Context(), m.Admin, "growth", func(growth *tier.Tier) error {
		edit(growth)
		return nil
	})
	shoptest.Check(t, err)
	shoptest.Equal(t, "sellers", preview.Sellers, 2)
	shoptest.Equal(t, "losses", sentences(preview.Losses), `1 seller would lose Bulk import and export. (Shop shop)
2 sellers would lose Promotions. (Shop shop, Shop spared)
1 seller would be over the limit of 1 product. (Shop shop)`)
	shoptest.Equal(t, "prices", sentences(preview.PriceChanges),
		"2 sellers would pay $60.00 a month instead of $50.00. (Shop shop, Shop spared)")
	shoptest.Equal(t, "a preview changes nothing", m.Again(actor).Has(access.Bulk), true)

	m.EditTier("growth", atOnce, edit)
	shoptest.Equal(t, "the version after the same edit again", m.EditTier("growth", atOnce, edit).Version, 2)
	audited := dbtest.Value[int](t, m.Database, "SELECT count(*) FROM audit_log WHERE action = 'tier.edited'")
	shoptest.Equal(t, "audited", audited, 1)
	o := review(t, m, actor)
	shoptest.Equal(t, "features", cmp.Diff(o.Features, []access.Feature{access.Analytics}), "")
	shoptest.Equal(t, "granted", m.Again(spared).Has(access.Bulk), true)
	shoptest.Equal(t, "price", o.Payment.Price, 6000)
	shoptest.Equal(t, "link", o.Current.PaymentLinkFor(o.SellerID),
		"https://pay.example.com/growth?client_reference_id="+o.SellerID.String()+"&locale=en")
	shoptest.Equal(t, "on sale", afterSweep(t, m), "D")
	pastPrice := dbtest.Value[int](t, m.Database, `SELECT p.price FROM tier_versions v,
		price_at($1, v.for_everyone_at - interval '1 microsecond') p WHERE v.version = 2`, o.SellerID)
	shoptest.Equal(t, "the price before the edit", pastPrice, 5000)

	m.EditTier("growth", atOnce, func(growth *tier.Tier) { growth.Features = nil })
	shoptest.Equal(t, "features left", len(m.Again(actor).Features), 0)
}

func TestWrongEditNamesItsField(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for _, c := range []struct {
		key, field string
		edit       func(*tier.Tier)
	}{
		{"basic", "price", func(t *tier.Tier) { t.Price = 1 }},
		{"basic", "listed", func(t *tier.Tier) { t.Listed = false }},
		{"basic", "level", func(t *tier.Tier) { t.Level = 5 }},
		{"growth", "price", func(t *tier.Tier) { t.Price = -1 }},
		{"growth", "payment_link", func(t *tier.Tier) { t.PaymentLink = "pay here" }},
		{"growth", "members", func(t *tier.Tier) { t.Limits[access.Members] = new(int64(0)) }},
		{"growth", "level", func(t *tier.Tier) { t.Level = 100 }},
		{"growth", "name", func(t *tier.Tier) { t.Name = "scale" }},
		{"growth", "key", func(t *tier.Tier) { t.Key = "gold" }},
		{"growth", "features", func(t *tier.Tier) { t.Features = []access.Feature{"flying"} }},
		{"growth", "quotas", func(t *tier.Tier) { t.Limits["shoes"] = nil }},
	} {
		_, err := tier.Edit(t.Context(), m.Admin, c.key, atOnce, func(edited *tier.Tier) error {
			c.edit(edited)
			return nil
		})
		shoptest.Equal(t, c.field+" is refused", shoptest.Refused(t, err, fault.Invalid).Fields[c.field] != "", true)
	}
	_, err := tier.Edit(t.Context(), m.Admin, "gold", atOnce, func(*tier.Tier) error { return nil })
	shoptest.Refused(t, err, fault.NotFound)
}

func TestOwnersHearOfAnEditOnlyIfItIsForThem(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	early := m.Shop("early", "growth")
	other := m.Shop("other", "scale")
	m.EditTier("growth", tier.Rollout{}, func(growth *tier.Tier) { growth.Price = 7000 })
	late := m.Shop("late", "growth")
	m.EditTier("growth", tier.Rollout{Everyone: true, From: *inDays(30)}, func(*tier.Tier) {})

	shoptest.Eventually(t, "the notice is queued", func() bool { return m.Mailed(early.Email, "Growth changes") == 1 })
	said := dbtest.Value[string](t, m.Database, "SELECT paragraphs[2] FROM mails WHERE subject LIKE 'Growth changes%'")
	shoptest.Equal(t, "the notice", said, "The price for a month goes from $50.00 to $70.00.")
	shoptest.Equal(t, "to others", m.Mailed(late.Email, "changes")+m.Mailed(other.Email, "changes"), 0)
	shoptest.Equal(t, "the price until then", review(t, m, early).Payment.Price, 5000)

	shoptest.Check(t, tier.CancelRollout(t.Context(), m.Admin, "growth", 2))
	shoptest.Eventually(t, "it is called off", func() bool { return m.Mailed(early.Email, "stays as it is") == 1 })
	shoptest.Refused(t, tier.CancelRollout(t.Context(), m.Admin, "growth", 2), fault.Conflict)
}

func TestUnlistedTierKeepsItsSellersAndIsOfferedToNoOne(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	added, err := tier.Add(t.Context(), m.Admin, func(added *tier.Tier) error {
		added.Name = "Studio Plus"
		added.Price = 2000
		added.Features = []access.Feature{access.Analytics}
		return nil
	})
	shoptest.Check(t, err)
	shoptest.Equal(t, "its key", added.Key, "studio-plus")
	shoptest.Equal(t, "its products, as the free tier's", *added.Limits[access.Products], 100)
	free := m.Shop("free", "basic")
	shoptest.Equal(t, "the cheapest with analytics", free.Unlock(access.Analytics).Key, "studio-plus")

	subscriber := m.Shop("subscriber", added.Key)
	m.EditTier(added.Key, tier.Rollout{}, func(edited *tier.Tier) { edited.Listed = false })
	shoptest.Equal(t, "its seller", m.Again(subscriber).Tier, added.Key)
	shoptest.Equal(t, "the cheapest now", m.Again(free).Unlock(access.Analytics).Key, "scale")
	shoptest.Equal(t, "the offer", review(t, m, free).Offer(access.Analytics, "", 1).Key, "scale")
	shoptest.Refused(t, billing.RequestUpgrade(t.Context(), free, billing.Ask{Tier: added.Key}), fault.Invalid)
	shoptest.Refused(t, billing.StartTrial(t.Context(), free, added.Key), fault.Conflict)
	shoptest.Equal(t, "given by an admin", m.SetTier(free, billing.Change{Tier: added.Key}).Tier, added.Key)
}

func TestTiersChangePlacesAboveTheFreeOne(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	shoptest.Check(t, tier.Move(t.Context(), m.Admin, "scale", tier.Lower))
	shoptest.Refused(t, tier.Move(t.Context(), m.Admin, "scale", tier.Lower), fault.Conflict)
	shoptest.Refused(t, tier.Move(t.Context(), m.Admin, "basic", tier.Higher), fault.Conflict)
	order := dbtest.Value[string](t, m.Database, "SELECT string_agg(key, ' ' ORDER BY level) FROM tiers")
	shoptest.Equal(t, "order", order, "basic scale growth")
}

func TestNoticeNamesOnlyThePriceThatASellerPays(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	m.EditTier("scale", tier.Rollout{}, func(scale *tier.Tier) { scale.YearlyPrice = new(10 * scale.Price) })
	yearly := m.SetTier(m.Shop("yearly", "basic"), billing.Change{Tier: "scale", Interval: tier.Year})
	direct := m.Shop("direct", "basic")
	shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "direct", billing.DirectMark{Direct: true}))
	overdue := m.SetTier(m.Shop("overdue", "scale"), billing.Change{Tier: "scale", Status: billing.PastDue})

	m.EditTier("scale", atOnce, func(scale *tier.Tier) { scale.Price = 11000 })
	shoptest.Eventually(t, "the seller who is past due is told", func() bool {
		return m.Mailed(overdue.Email, "Scale has changed") == 1
	})
	shoptest.Equal(t, "to the yearly payer", m.Mailed(yearly.Email, "has changed"), 0)
	shoptest.Equal(t, "to the direct seller", m.Mailed(direct.Email, "has changed"), 0)
}

func TestPlanPageShowsTheVersionsThatTheSellerWillGet(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "growth"))
	m.EditTier("growth", tier.Rollout{}, func(growth *tier.Tier) { growth.Price = 9000 })
	m.EditTier("scale", tier.Rollout{Everyone: true, From: *inDays(10)}, func(scale *tier.Tier) { scale.Price = 12000 })

	o, advised, err := advice.Read(t.Context(), actor)
	shoptest.Check(t, err)
	shoptest.Equal(t, "Growth, as agreed", o.Choices().Get("growth").Price, 5000)
	shoptest.Equal(t, "edits to come", len(advised.Edits), 1)
	shoptest.Equal(t, "the edit", strings.Join(advised.Edits[0].Changes, " "),
		"The price for a month goes from $100.00 to $120.00.")
}

func TestFeatureWithAQuotaOfZeroIsPointedOut(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	basic := m.EditTier("basic", atOnce, func(basic *tier.Tier) { basic.Features = []access.Feature{access.Bulk} })
	shoptest.Equal(t, "empty quotas", cmp.Diff(basic.EmptyQuotas(), []access.Quota{access.ImportRows}), "")
}

package billing_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

func review(t *testing.T, m *shoptest.Market, actor access.Actor) billing.Overview {
	t.Helper()
	o, err := billing.Review(t.Context(), m.Again(actor), access.ViewPlan)
	shoptest.Check(t, err)
	return o
}

func TestOwnerStartsOneTrialOfTheLengthThatIsSet(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	shoptest.Check(t, console.SaveSettings(t.Context(), m.Admin, console.Settings{TrialDays: 0}))
	shoptest.Refused(t, billing.StartTrial(t.Context(), actor, "scale"), fault.Conflict)
	shoptest.Check(t, console.SaveSettings(t.Context(), m.Admin, console.Settings{TrialDays: 5}))
	shoptest.Refused(t, billing.StartTrial(t.Context(), actor, "growth"), fault.Conflict)
	admin := actor
	admin.Role = access.ShopAdmin
	shoptest.Refused(t, billing.StartTrial(t.Context(), admin, "scale"), fault.Forbidden)

	shoptest.Check(t, billing.StartTrial(t.Context(), actor, "scale"))
	actor = m.Wait(actor, 4)
	shoptest.Equal(t, "trying Scale on the last day", actor.Trial && actor.Tier == "scale", true)
	actor = m.Wait(actor, 1)
	shoptest.Equal(t, "afterwards", actor.Tier, "growth")
	shoptest.Refused(t, billing.StartTrial(t.Context(), actor, "scale"), fault.Conflict)
}

func TestOwnerSchedulesADowngradeAndTakesItBack(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	actor := m.Shop("shop", "basic")
	m.AddAdmin("admin@example.com")
	for _, tier := range []string{"growth", "basic"} {
		actor = m.SetTier(actor, billing.Change{Tier: "scale"})
		shoptest.Refused(t, billing.KeepTier(t.Context(), actor), fault.Conflict)
		shoptest.Refused(t, billing.ScheduleDowngrade(t.Context(), actor, "scale"), fault.Conflict)
		renewal := review(t, m, actor).Renewal()
		shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, tier))
		o := review(t, m, actor)
		shoptest.Equal(t, "Scale lasts until the renewal", o.Tier == "scale" && o.ExpiresAt.Equal(*renewal), true)
		shoptest.Equal(t, "afterwards", strings.ToLower(o.Afterwards()), tier)
		shoptest.Refused(t, billing.ScheduleDowngrade(t.Context(), actor, tier), fault.Conflict)

		shoptest.Check(t, billing.KeepTier(t.Context(), actor))
		shoptest.Equal(t, "taken back", m.Wait(actor, 40).Tier, "scale")
		shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, tier))
		shoptest.Equal(t, "left to happen", m.Wait(actor, 32).Tier, tier)
		shoptest.Refused(t, billing.KeepTier(t.Context(), actor), fault.Conflict)
	}
	shoptest.Eventually(t, "the admins have been told", func() bool {
		return m.Mailed("admin@example.com", "moves to") == 4 && m.Mailed("admin@example.com", "stays on Scale") == 2
	})
}

func TestOwnerCannotTakeBackWhatAnAdminScheduled(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.SetTier(m.Shop("shop", "scale"), billing.Change{Tier: "growth", StartsAt: *inDays(10)})
	shoptest.Refused(t, billing.KeepTier(t.Context(), actor), fault.Conflict)

	actor = m.SetTier(actor, billing.Change{Tier: "scale"})
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "growth"))
	m.SetTier(actor, billing.Change{Tier: "basic", StartsAt: *inDays(60)})
	shoptest.Refused(t, billing.KeepTier(t.Context(), actor), fault.Conflict)
	shoptest.Equal(t, "in the end", m.Wait(actor, 61).Tier, "basic")
}

func TestExtendingATrialKeepsThePaidPeriodBehindIt(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	shoptest.Refused(t, billing.Extend(t.Context(), m.Admin, "shop", 5, ""), fault.Conflict)
	shoptest.Check(t, billing.StartTrial(t.Context(), actor, "scale"))
	shoptest.Refused(t, billing.Extend(t.Context(), m.Admin, "shop", 0, ""), fault.Invalid)
	shoptest.Check(t, billing.Extend(t.Context(), m.Admin, "shop", 5, ""))
	shoptest.Equal(t, "still a trial", m.Wait(actor, 18).Trial, true)
	shoptest.Equal(t, "afterwards", m.Wait(actor, 1).Tier, "growth")
}

func TestManySellersChangeTogetherOrNotAtAll(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	a, b := m.Shop("aaa", "basic"), m.Shop("bbb", "basic")
	shoptest.Refused(t, billing.SetTiers(t.Context(), m.Admin, []string{"aaa", "bbb", "zzz"}, billing.Change{Tier: "scale"}), fault.NotFound)
	shoptest.Equal(t, "after a refusal", m.Again(a).Tier+" "+m.Again(b).Tier, "basic basic")
	shoptest.Equal(t, "mails after a refusal", m.Mailed(a.Email, "is now on"), 0)
	shoptest.Check(t, billing.SetTiers(t.Context(), m.Admin, []string{"bbb", "aaa", "bbb"}, billing.Change{Tier: "scale"}))
	shoptest.Equal(t, "tiers", m.Again(a).Tier+" "+m.Again(b).Tier, "scale scale")
	shoptest.Equal(t, "mails", m.Mailed(b.Email, "is now on Scale"), 1)
}

func TestDenyBeatsGrantBeatsTier(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	grant, deny := tier.Override{Effect: tier.Grant, Key: "analytics"}, tier.Override{Effect: tier.Deny, Key: "analytics", ExpiresAt: inDays(1)}
	actor := m.Override(m.Shop("shop", "basic"), grant)
	shoptest.Check(t, actor.Check(access.ViewAnalytics))
	actor = m.Override(actor, deny)
	shoptest.Equal(t, "tier offered when denied", shoptest.Refused(t, actor.Check(access.ViewAnalytics), fault.TierRequired).Tier.Required, "")
	shoptest.Equal(t, "offer when denied", review(t, m, actor).Offer(access.Analytics, "", 0), nil)
	shoptest.Equal(t, "denied on Scale", m.SetTier(actor, billing.Change{Tier: "scale"}).Has(access.Analytics), false)

	m.Exec(t, "UPDATE overrides SET expires_at = now() WHERE effect = 'deny'")
	shoptest.Equal(t, "once the denial has ended", m.SetTier(actor, billing.Change{Tier: "basic"}).Has(access.Analytics), true)
	shoptest.Refused(t, tier.RemoveOverride(t.Context(), m.Admin, "shop", deny), fault.Conflict)
	shoptest.Check(t, tier.RemoveOverride(t.Context(), m.Admin, "shop", grant))
	shoptest.Equal(t, "without the grant", m.Again(actor).Has(access.Analytics), false)

	for field, wrong := range map[string]tier.Override{
		"override_reason": grant,
		"override":        {Effect: tier.Grant, Key: "products", Reason: "x"},
		"limit":           {Effect: tier.Limit, Key: "products", Limit: new(int64(-1)), Reason: "x"},
		"override_end":    {Effect: tier.Deny, Key: "bulk", ExpiresAt: inDays(-1), Reason: "x"},
	} {
		refusal := shoptest.Refused(t, tier.SetOverride(t.Context(), m.Admin, "shop", wrong), fault.Invalid)
		shoptest.Equal(t, field+" is refused", refusal.Fields[field] != "", true)
	}
}

func TestOverrideChangesAQuotaUntilItEnds(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("basic", access.Products, 1)
	actor := m.Override(m.Shop("shop", "basic"), tier.Override{Effect: tier.Limit, Key: "products", Limit: new(int64(2))})
	m.Create(actor, shoptest.Simple("A", 1))
	m.Create(actor, shoptest.Simple("B", 1))
	_, err := catalog.Create(t.Context(), actor, shoptest.Simple("C", 1))
	shoptest.Equal(t, "limit", shoptest.Refused(t, err, fault.QuotaExceeded).Quota.Limit, 2)
	m.Create(m.Override(actor, tier.Override{Effect: tier.Limit, Key: "products"}), shoptest.Simple("C", 1))
	shoptest.Equal(t, "with no limit", afterSweep(t, m), "A B C")
	m.Exec(t, "UPDATE overrides SET expires_at = now()")
	shoptest.Equal(t, "once it has ended", afterSweep(t, m), "A")
}

func TestEditingATierTellsFirstWhoLosesWhat(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, _ := crowdedShop(t, m)
	spared := m.Override(m.Shop("spared", "growth"), tier.Override{Effect: tier.Grant, Key: "bulk"})
	edited := review(t, m, actor).Current()
	edited.Price, edited.Features, edited.Limits[access.Products] = 6000, []access.Feature{access.Analytics}, new(int64(1))
	edited.PaymentLink = "https://pay.example.com/growth?locale=en"
	sellers, losses, err := tier.PreviewEdit(t.Context(), m.Admin, edited)
	shoptest.Check(t, err)
	shoptest.Equal(t, "sellers", sellers, 2)
	shoptest.Equal(t, "losses", strings.Join(losses, " "),
		"1 seller would lose Bulk import and export. 2 sellers would lose Promotions. 1 seller would be over the limit of 1 product.")
	shoptest.Equal(t, "weighing changes nothing", m.Again(actor).Has(access.Bulk), true)

	shoptest.Check(t, tier.EditTier(t.Context(), m.Admin, edited))
	shoptest.Check(t, tier.EditTier(t.Context(), m.Admin, edited))
	shoptest.Equal(t, "audited", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM audit_log WHERE action = 'tier.edited'"), 1)
	o := review(t, m, actor)
	shoptest.Equal(t, "features", slices.Equal(o.Features, edited.Features), true)
	shoptest.Equal(t, "granted", m.Again(spared).Has(access.Bulk), true)
	shoptest.Equal(t, "price", o.Current().Price, 6000)
	shoptest.Equal(t, "link", o.Current().PaymentLinkFor(o.SellerID), "https://pay.example.com/growth?client_reference_id="+o.SellerID.String()+"&locale=en")
	shoptest.Equal(t, "on sale", afterSweep(t, m), "D")

	edited.Features = nil
	shoptest.Check(t, tier.EditTier(t.Context(), m.Admin, edited))
	shoptest.Equal(t, "features left", len(m.Again(actor).Features), 0)
	for _, wrong := range []tier.Tier{
		{Key: "basic", Price: 1}, {Key: "growth", Price: -1}, {Key: "growth", PaymentLink: "pay here"}, {Key: "gold"},
		{Key: "growth", Limits: map[access.Quota]*int64{access.Members: new(int64(0))}},
	} {
		shoptest.Refused(t, tier.EditTier(t.Context(), m.Admin, wrong), fault.Invalid)
	}
}

func TestTimelineTellsWhatGrantsEachThingAndWhoChangedIt(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	why := func(name string) string {
		timeline := review(t, m, actor).Timeline()
		e := timeline[slices.IndexFunc(timeline, func(e billing.Explanation) bool { return e.Name == name })]
		return strings.Join([]string{e.Value, e.Source, e.By, map[bool]string{true: "ends", false: "lasts"}[e.Until != nil]}, "|")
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
	shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "shop", true, ""))
	shoptest.Equal(t, "direct", why("Analytics"), "Yes|Scale tier, as a direct seller|command line|lasts")
}

func TestAdviceNamesTheCheapestTierThatCoversRealUse(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("basic", access.Products, 1)
	actor := m.SetTier(m.Shop("shop", "basic"), billing.Change{Tier: "scale", ExpiresAt: inDays(9)})
	advise := func() billing.Advice {
		_, advice, err := billing.Advise(t.Context(), actor)
		shoptest.Check(t, err)
		return advice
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

func TestMeterForecastsOnlyWithinTheMonth(t *testing.T) {
	t.Parallel()
	now := time.Date(2030, time.April, 11, 0, 0, 0, 0, time.UTC)
	for used, want := range map[int64]string{0: "", 30: "", 40: "2030-04-26", 50: "2030-04-21", 100: ""} {
		got := ""
		if at := (access.Meter{Quota: access.APICalls, Used: used, Limit: new(int64(100))}).RunsOut(now); at != nil {
			got = at.Format(time.DateOnly)
		}
		shoptest.Equal(t, "runs out", got, want)
	}
	shoptest.Equal(t, "not monthly", access.Meter{Quota: access.Products, Used: 90, Limit: new(int64(100))}.RunsOut(now), nil)
	shoptest.Equal(t, "no limit", access.Meter{Quota: access.APICalls, Used: 90}.RunsOut(now), nil)
}

func TestEachReminderGoesOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("growth", access.Products, 5)
	actor := m.Shop("shop", "basic")
	expect := func(words string, want int) {
		t.Helper()
		for range 2 {
			shoptest.Check(t, billing.Remind(t.Context(), m.DB))
		}
		shoptest.Equal(t, words, m.Mailed(actor.Email, words), want)
	}
	shoptest.Check(t, billing.StartTrial(t.Context(), actor, "growth"))
	for _, title := range []string{"A", "B", "C", "D"} {
		expect("has used", 0)
		m.Create(actor, shoptest.Simple(title, 1))
	}
	expect("has used 80% of its products", 1)
	m.Create(actor, shoptest.Simple("E", 1))
	expect("has used all of its products", 1)

	expect("ends within", 0)
	m.Wait(actor, 7)
	expect("Growth trial ends within 7 days", 1)
	m.Wait(actor, 6)
	expect("Growth trial ends within 1 day", 1)
	m.Wait(actor, 1)
	expect("is now on Basic", 1)

	m.SetTier(actor, billing.Change{Tier: "growth"})
	m.SetTier(actor, billing.Change{Tier: "scale"})
	expect("is now on Scale", 1)
}

func TestExpiryThatWasOvertakenIsNotAnnounced(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Wait(m.SetTier(m.Shop("shop", "basic"), billing.Change{Tier: "growth", ExpiresAt: inDays(1)}), 1)
	m.SetTier(actor, billing.Change{Tier: "scale"})
	shoptest.Check(t, billing.Remind(t.Context(), m.DB))
	shoptest.Equal(t, "mails that name the wrong tier", m.Mailed(actor.Email, "is now on Basic"), 0)
}

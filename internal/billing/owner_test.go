package billing_test

import (
	"strings"
	"testing"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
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
		shoptest.Equal(t, "afterwards", strings.ToLower(o.Following().Name), tier)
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
	shoptest.Refused(
		t,
		billing.SetTiers(t.Context(), m.Admin, []string{"aaa", "bbb", "zzz"}, billing.Change{Tier: "scale"}),
		fault.NotFound,
	)
	shoptest.Equal(t, "after a refusal", m.Again(a).Tier+" "+m.Again(b).Tier, "basic basic")
	shoptest.Equal(t, "mails after a refusal", m.Mailed(a.Email, "is now on"), 0)
	shoptest.Check(
		t,
		billing.SetTiers(t.Context(), m.Admin, []string{"bbb", "aaa", "bbb"}, billing.Change{Tier: "scale"}),
	)
	shoptest.Equal(t, "tiers", m.Again(a).Tier+" "+m.Again(b).Tier, "scale scale")
	shoptest.Equal(t, "mails", m.Mailed(b.Email, "is now on Scale"), 1)
}

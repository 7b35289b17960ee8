package billing_test

import (
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

func report(t *testing.T, m *shoptest.Market, actor access.Actor, change billing.Change) access.Actor {
	t.Helper()
	shoptest.Check(t, billing.Report(t.Context(), m.Admin, actor.Slug, change))
	return m.Again(actor)
}

func changesAudited(t *testing.T, m *shoptest.Market) int {
	t.Helper()
	return dbtest.Value[int](t, m.Database, "SELECT count(*) FROM audit_log WHERE action = 'subscription.changed'")
}

func TestRepeatKeepsTheOwnersCancellationUntilItTakesEffect(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := report(t, m, m.Shop("shop", "basic"), billing.Change{Tier: "growth", Reason: "Invoice 1"})
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"))
	audited := changesAudited(t, m)

	again := billing.Change{Tier: "Growth", Status: billing.Active, StartsAt: *inDays(-1), Reason: "Invoice 2"}
	report(t, m, actor, again)
	shoptest.Equal(t, "to come", upcoming(review(t, m, actor)), "Basic")
	shoptest.Equal(t, "changes audited", changesAudited(t, m), audited)

	shoptest.Equal(t, "after the renewal", m.Wait(actor, 32).Tier, "basic")
	shoptest.Equal(t, "billed all the same", report(t, m, actor, again).Tier, "growth")
}

func TestRepeatKeepsTheOwnersTrialWhateverItsStatus(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for slug, change := range map[string]billing.Change{
		"active":    {Tier: "growth"},
		"past-due":  {Tier: "growth", Status: billing.PastDue},
		"cancelled": {Tier: "growth", Status: billing.Cancelled, ExpiresAt: inDays(-1)},
		"free":      {Tier: "basic"},
	} {
		actor := report(t, m, m.Shop(slug, "basic"), change)
		shoptest.Check(t, billing.StartTrial(t.Context(), actor, "scale"))
		actor = report(t, m, actor, change)
		shoptest.Equal(t, slug+" is still trying Scale", actor.Trial && actor.Tier == "scale", true)
	}
}

func TestAdminUndoesAnOwnersChoiceAndMakesTheLastCallNewsAgain(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := report(t, m, m.Shop("shop", "basic"), billing.Change{Tier: "growth"})
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"))
	m.SetTier(actor, billing.Change{Tier: "growth"})
	shoptest.Equal(t, "to come", upcoming(review(t, m, actor)), "")

	m.SetTier(actor, billing.Change{Tier: "scale"})
	shoptest.Equal(t, "the same call again", report(t, m, actor, billing.Change{Tier: "growth"}).Tier, "growth")
}

func TestRenewalsAreTheAnchorPlusWholeIntervals(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		anchor, after, want string
		interval            tier.Interval
	}{
		{"2027-01-31", "2027-01-31", "2027-02-28", tier.Month},
		{"2027-01-31", "2027-02-28", "2027-03-31", tier.Month},
		{"2027-01-31", "2028-02-01", "2028-02-29", tier.Month},
		{"2027-01-31", "2031-12-31", "2032-01-31", tier.Month},
		{"2026-12-21", "2027-01-01", "2027-01-21", tier.Month},
		{"2027-03-01", "2027-01-15", "2027-03-01", tier.Month},
		{"2028-02-29", "2028-03-01", "2029-02-28", tier.Year},
		{"2028-02-29", "2031-03-01", "2032-02-29", tier.Year},
	} {
		anchor, err := time.Parse(time.DateOnly, c.anchor)
		shoptest.Check(t, err)
		after, err := time.Parse(time.DateOnly, c.after)
		shoptest.Check(t, err)
		got := billing.Terms{Anchor: anchor, Interval: c.interval}.RenewalAfter(after)
		shoptest.Equal(t, c.anchor+" after "+c.after, got.Format(time.DateOnly), c.want)
	}
}

func TestAnchorSurvivesAChangeOfTierAndASpellOfPastDue(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	anchor := time.Date(2026, time.January, 31, 9, 0, 0, 0, time.UTC)
	actor := report(t, m, m.Shop("shop", "basic"), billing.Change{Tier: "scale", StartsAt: anchor})
	report(t, m, actor, billing.Change{Tier: "growth"})
	report(t, m, actor, billing.Change{Tier: "growth", Status: billing.PastDue})
	shoptest.Equal(t, "renewal while past due", review(t, m, actor).Renewal(), nil)
	report(t, m, actor, billing.Change{Tier: "growth"})

	dayAfter := review(t, m, actor).Renewal().AddDate(0, 0, 1)
	shoptest.Equal(t, "the day after a renewal", dayAfter.Format("2 15:04"), "1 09:00")

	report(t, m, actor, billing.Change{Tier: "growth", Status: billing.Cancelled})
	report(t, m, actor, billing.Change{Tier: "growth", StartsAt: anchor.AddDate(0, 0, 10)})
	shoptest.Equal(t, "a new subscription's renewal", review(t, m, actor).Renewal().Day(), 10)
}

func TestLongTrialDoesNotPostponeACancellation(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	renewal := *review(t, m, actor).Renewal()
	actor = m.SetTier(actor, billing.Change{Tier: "scale", Status: billing.Trialing, ExpiresAt: inDays(40)})
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"))

	shoptest.Equal(t, "cancelled at the first renewal", review(t, m, actor).Scheduled().At.Equal(renewal), true)
	shoptest.Equal(t, "the trial goes on", m.Wait(actor, 39).Tier, "scale")
	shoptest.Equal(t, "after it", m.Wait(actor, 2).Tier, "basic")
}

func TestYearlySubscriptionNeedsAYearlyPrice(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	err := billing.Report(t.Context(), m.Admin, "shop", billing.Change{Tier: "growth", Interval: tier.Year})
	refusal := shoptest.Refused(t, err, fault.Invalid)
	shoptest.Equal(
		t,
		"the cause",
		refusal.Fields["interval"],
		"Growth has no yearly price. Give it one, or choose month.",
	)
}

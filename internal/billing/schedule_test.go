package billing_test

import (
	"strings"
	"testing"

	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func upcoming(o billing.Overview) string {
	var names []string
	for _, step := range o.Upcoming() {
		names = append(names, step.Tier.Name)
	}
	return strings.Join(names, ", ")
}

func TestExtendingKeepsWhatTheOwnerScheduled(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "growth"))
	end := *review(t, m, actor).ExpiresAt
	shoptest.Check(t, billing.Extend(t.Context(), m.Admin, "shop", 7, ""))
	o := review(t, m, actor)
	shoptest.Equal(t, "to come", upcoming(o), "Growth")
	shoptest.Equal(t, "a week later", o.Upcoming()[0].At.Equal(end.UTC().AddDate(0, 0, 7)), true)
	shoptest.Check(t, billing.KeepTier(t.Context(), actor))
	shoptest.Equal(t, "once taken back", upcoming(review(t, m, actor)), "")
}

func TestTrialMovesNoRenewalAndAsksNoSecondPayment(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Wait(m.Shop("shop", "growth"), 2)
	renewal := *review(t, m, actor).Renewal()
	shoptest.Check(t, billing.StartTrial(t.Context(), actor, "scale"))
	shoptest.Check(t, billing.Extend(t.Context(), m.Admin, "shop", 1, ""))
	actor = m.Again(actor)
	shoptest.Refused(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}), fault.Conflict)
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale"}))
	d, err := billing.PreviewDowngrade(t.Context(), actor, "basic")
	shoptest.Check(t, err)
	shoptest.Equal(t, "kept until then", d.From.Name, "Growth")
	shoptest.Equal(t, "at the old renewal", d.At.Equal(renewal), true)
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"))
	shoptest.Equal(t, "to come", upcoming(review(t, m, actor)), "Growth, Basic")
}

func TestScheduledUpgradeIsToldAndCannotBeCancelledToWhatTheShopHas(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.SetTier(m.Shop("shop", "basic"), billing.Change{Tier: "growth", StartsAt: *inDays(20)})
	shoptest.Equal(t, "to come", upcoming(review(t, m, actor)), "Growth")
	shoptest.Equal(t, "mails", m.Mailed(actor.Email, "is scheduled"), 1)
	shoptest.Refused(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"), fault.Conflict)
}

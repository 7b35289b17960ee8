package billing_test

import (
	"testing"

	"stratos/internal/billing"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestRequestIsAnsweredOnlyOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	ask := func() billing.Request {
		for range 2 {
			shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}))
		}
		queue, err := billing.ReadQueue(t.Context(), m.Admin)
		shoptest.Check(t, err)
		shoptest.Equal(t, "waiting", len(queue.Waiting), 1)
		return queue.Waiting[0].Request
	}
	withdrawn := ask()
	shoptest.Check(t, billing.WithdrawRequest(t.Context(), actor))
	shoptest.Refused(t, billing.Approve(t.Context(), m.Admin, "shop", withdrawn.ID, "", billing.Undecided),
		fault.Conflict)

	shoptest.Check(t, billing.Decline(t.Context(), m.Admin, "shop", ask().ID, "Not yet"))
	shoptest.Equal(t, "after the decline", m.Again(actor).Tier, "basic")

	approved := ask()
	shoptest.Check(t, billing.Approve(t.Context(), m.Admin, "shop", approved.ID, "", billing.Undecided))
	shoptest.Refused(t, billing.Decline(t.Context(), m.Admin, "shop", approved.ID, ""), fault.Conflict)
	shoptest.Equal(t, "after the approval", m.Again(actor).Tier, "growth")
	shoptest.Refused(
		t,
		billing.RequestUpgrade(t.Context(), m.Again(actor), billing.Ask{Tier: "growth"}),
		fault.Conflict,
	)
}

func TestHigherTierSettlesAPendingRequest(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}))
	for _, step := range []struct {
		status  billing.Status
		waiting int
	}{{billing.Trialing, 1}, {billing.Active, 0}} {
		m.SetTier(actor, billing.Change{Tier: "scale", Status: step.status})
		queue, err := billing.ReadQueue(t.Context(), m.Admin)
		shoptest.Check(t, err)
		shoptest.Equal(t, "waiting after "+string(step.status), len(queue.Waiting), step.waiting)
	}
}

func TestRequestForAnotherTierReplacesThePendingOne(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}))
	first := review(t, m, actor).Pending()
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale"}))

	shoptest.Equal(t, "pending", review(t, m, actor).Pending().Tier, "scale")
	shoptest.Refused(t, billing.Approve(t.Context(), m.Admin, "shop", first.ID, "", billing.Undecided), fault.Conflict)
}

func TestApprovingAnOldRequestNeverLowersATier(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for slug, c := range map[string]struct {
		meanwhile     billing.Change
		now, upcoming string
	}{
		"reached":    {billing.Change{StartsAt: *inDays(1)}, "scale", ""},
		"for-a-time": {billing.Change{StartsAt: *inDays(1), ExpiresAt: inDays(30)}, "scale", "Growth"},
		"on-trial":   {billing.Change{Status: billing.Trialing}, "scale", "Growth"},
		"scheduled":  {billing.Change{StartsAt: *inDays(10), ExpiresAt: inDays(30)}, "growth", "Scale, Growth"},
	} {
		actor := m.Shop(slug, "basic")
		shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}))
		c.meanwhile.Tier = "scale"
		m.Wait(m.SetTier(actor, c.meanwhile), 2)

		pending := review(t, m, actor).Pending()
		shoptest.Check(t, billing.Approve(t.Context(), m.Admin, slug, pending.ID, "", billing.Undecided))
		o := review(t, m, actor)
		shoptest.Equal(t, slug+" now", o.Tier, c.now)
		shoptest.Equal(t, slug+" later", upcoming(o), c.upcoming)
		shoptest.Equal(t, slug+" pending", o.Pending(), nil)
	}
}

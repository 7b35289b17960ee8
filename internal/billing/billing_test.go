package billing_test

import (
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func inDays(n int) *time.Time { return new(time.Now().Add(time.Duration(n) * 24 * time.Hour)) }

func TestExpiredTrialLosesBulkImport(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.SetTier(m.Shop("shop", "basic"), billing.Change{Tier: "growth", Status: billing.Trialing})
	actor = m.Wait(actor, billing.TrialDays-1)
	shoptest.Check(t, actor.Check(access.Import))
	refusal := shoptest.Refused(t, m.Wait(actor, 1).Check(access.Import), fault.TierRequired)
	shoptest.Equal(t, "refusal", *refusal.Tier, fault.Tier{Feature: "bulk", Has: "basic", Required: "growth"})
}

func TestPaidPeriodResumesAfterATrialButNotAfterAChange(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for status, afterwards := range map[billing.Status]string{billing.Trialing: "growth", billing.Active: "basic"} {
		actor := m.SetTier(m.Shop(string(status), "basic"), billing.Change{Tier: "growth", ExpiresAt: inDays(30)})
		actor = m.SetTier(actor, billing.Change{Tier: "scale", Status: status, ExpiresAt: inDays(7)})
		shoptest.Equal(t, "at first", actor.Tier, "scale")
		shoptest.Equal(t, "after "+string(status), m.Wait(actor, 8).Tier, afterwards)
		shoptest.Equal(t, "in the end", m.Wait(actor, 23).Tier, "basic")
	}
}

func TestScheduledChangeWaitsForItsStart(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.SetTier(m.Shop("shop", "scale"), billing.Change{Tier: "growth", StartsAt: *inDays(10)})
	shoptest.Equal(t, "now", actor.Tier, "scale")
	shoptest.Equal(t, "later", m.Wait(actor, 11).Tier, "growth")
}

func TestOnlyActiveAndTrialingGiveTheTier(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	for status, want := range map[billing.Status]string{
		billing.Active:    "scale",
		billing.Trialing:  "scale",
		billing.PastDue:   "basic",
		billing.Cancelled: "basic",
		billing.Expired:   "basic",
	} {
		shoptest.Equal(t, string(status), m.SetTier(actor, billing.Change{Tier: "scale", Status: status}).Tier, want)
	}
}

func TestDirectSellerIsScaleAndKeepsTheirSubscription(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	for _, step := range []struct {
		direct bool
		tier   string
		source access.Source
	}{{true, "scale", access.FromDirect}, {false, "growth", access.FromSubscription}} {
		shoptest.Check(
			t,
			billing.SetDirect(t.Context(), m.Admin, "shop", billing.DirectMark{Direct: step.direct, Reason: "why"}),
		)
		actor = m.Again(actor)
		shoptest.Equal(t, "tier", actor.Tier, step.tier)
		shoptest.Equal(t, "source", actor.Source, step.source)
	}
}

func TestChangeIsAuditedOnceAndBadOnesNotAtAll(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	end := time.Date(2099, 1, 1, 0, 0, 0, 0, time.UTC)
	for range 2 {
		m.SetTier(actor, billing.Change{Tier: "growth", ExpiresAt: &end, Reason: "Paid by invoice"})
	}
	for field, change := range map[string]billing.Change{
		"tier":       {Tier: "gold"},
		"expires_at": {Tier: "scale", ExpiresAt: inDays(-1)},
		"status":     {Tier: "basic", Status: billing.Trialing},
	} {
		_, err := billing.SetTier(t.Context(), m.Admin, "shop", change)
		if shoptest.Refused(t, err, fault.Invalid).Fields[field] == "" {
			t.Errorf("%v does not name %s", err, field)
		}
	}
	profile, err := seller.ReadProfile(t.Context(), m.Admin, "shop", 0)
	shoptest.Check(t, err)
	shoptest.Equal(t, "entries, with the sign-up", len(profile.History.Entries), 2)
	got := profile.History.Entries[0]
	want := audit.Entry{
		ID:       got.ID,
		At:       got.At,
		SellerID: &actor.SellerID,
		By:       audit.CommandLine,
		Action:   audit.TierChanged,
		Reason:   "Paid by invoice",
		Before: audit.State{
			"tier": "basic",
		},
		After: audit.State{"tier": "growth", "status": "active", "expires_at": "2099-01-01T00:00:00Z"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestParallelChangesLeaveOneCurrentPeriod(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Shop("shop", "basic")
	var admins sync.WaitGroup
	for i := range 20 {
		admins.Go(func() {
			if _, err := billing.SetTier(
				t.Context(),
				m.Admin,
				"shop",
				billing.Change{Tier: "growth", ExpiresAt: inDays(1 + i)},
			); err != nil {
				t.Error(err)
			}
		})
	}
	admins.Wait()
	const count = "SELECT count(*) FROM tier_periods WHERE kind = 'subscription'"
	shoptest.Equal(t, "periods kept", dbtest.Value[int](t, m.Database, count), 20)
	shoptest.Equal(t, "periods still running", dbtest.Value[int](t, m.Database, count+" AND expires_at > now()"), 1)
}

func TestDirectSellerCanBeGivenAnotherTier(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "shop", billing.DirectMark{Direct: true, Tier: "growth"}))
	shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "shop", billing.DirectMark{Direct: true}))

	o := review(t, m, actor)
	shoptest.Equal(t, "tier", o.Tier, "growth")
	shoptest.Equal(t, "offer", o.Offer(access.Analytics, "", 1), nil)
	shoptest.Equal(t, "payment", o.Payment, nil)
	shoptest.Refused(t, billing.RequestUpgrade(t.Context(), m.Again(actor), billing.Ask{Tier: "scale"}), fault.Conflict)
}

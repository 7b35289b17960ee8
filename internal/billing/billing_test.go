package billing_test

import (
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/audit"
	"stratos/internal/billing"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func inDays(n int) *time.Time { return new(time.Now().Add(time.Duration(n) * 24 * time.Hour)) }

func TestDefaultPriceList(t *testing.T) {
	t.Parallel()
	tiers, err := tier.PriceList(t.Context(), dbtest.New(t).DB)
	shoptest.Check(t, err)
	type limits = map[access.Quota]*int64
	n := func(n int64) *int64 { return &n }
	want := tier.Tiers{
		{Key: "basic", Name: "Basic", Features: []access.Feature{}, Limits: limits{"products": n(100), "members": n(2), "import_rows": n(0), "promotions": n(0), "api_calls": n(0)}},
		{
			Key: "growth", Name: "Growth", Level: 50, Price: 5000, Features: []access.Feature{"bulk", "promotions"},
			Limits: limits{"products": n(10_000), "members": n(5), "import_rows": n(100_000), "promotions": n(5), "api_calls": n(0)},
		},
		{
			Key: "scale", Name: "Scale", Level: 100, Price: 10000, Features: []access.Feature{"account_manager", "analytics", "api_keys", "branding", "bulk", "promotions"},
			Limits: limits{"products": n(1_000_000), "members": n(25), "import_rows": nil, "promotions": n(25), "api_calls": n(1_000_000)},
		},
	}
	if diff := cmp.Diff(want, tiers, cmpopts.IgnoreUnexported(tier.Tier{})); diff != "" {
		t.Error(diff)
	}
}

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
	for status, want := range map[billing.Status]string{billing.Active: "scale", billing.Trialing: "scale", billing.PastDue: "basic", billing.Cancelled: "basic", billing.Expired: "basic"} {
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
		shoptest.Check(t, billing.SetDirect(t.Context(), m.Admin, "shop", step.direct, "why"))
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
		"tier": {Tier: "gold"}, "expires_at": {Tier: "scale", ExpiresAt: inDays(-1)}, "status": {Tier: "basic", Status: billing.Trialing},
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
		ID: got.ID, At: got.At, SellerID: &actor.SellerID, By: audit.CommandLine, Action: audit.TierChanged, Reason: "Paid by invoice",
		Before: audit.State{"tier": "basic"}, After: audit.State{"tier": "growth", "status": "active", "expires_at": "2099-01-01T00:00:00Z"},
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
			if _, err := billing.SetTier(t.Context(), m.Admin, "shop", billing.Change{Tier: "growth", ExpiresAt: inDays(1 + i)}); err != nil {
				t.Error(err)
			}
		})
	}
	admins.Wait()
	shoptest.Equal(t, "periods kept", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM subscriptions"), 20)
	shoptest.Equal(t, "periods still running", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM subscriptions WHERE expires_at > now()"), 1)
}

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
	shoptest.Refused(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale"}), fault.Conflict)
	shoptest.Check(t, billing.WithdrawRequest(t.Context(), actor))
	shoptest.Refused(t, billing.Approve(t.Context(), m.Admin, "shop", withdrawn.ID, ""), fault.Conflict)

	shoptest.Check(t, billing.Decline(t.Context(), m.Admin, "shop", ask().ID, "Not yet"))
	shoptest.Equal(t, "after the decline", m.Again(actor).Tier, "basic")

	approved := ask()
	shoptest.Check(t, billing.Approve(t.Context(), m.Admin, "shop", approved.ID, ""))
	shoptest.Refused(t, billing.Decline(t.Context(), m.Admin, "shop", approved.ID, ""), fault.Conflict)
	shoptest.Equal(t, "after the approval", m.Again(actor).Tier, "growth")
	shoptest.Refused(t, billing.RequestUpgrade(t.Context(), m.Again(actor), billing.Ask{Tier: "growth"}), fault.Conflict)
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

func TestMembersQuotaIsChargedByTheDatabase(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, other := m.Shop("shop", "basic"), m.Shop("other", "basic")
	m.Join(actor, access.Staff)
	_, err := m.Connect(t).Exec(t.Context(), "INSERT INTO members (seller_id, user_id, role) VALUES ($1, $2, 'staff')", actor.SellerID, other.UserID)
	if err == nil || m.Used(actor, access.Members) != 2 {
		t.Errorf("a third member gave %v, and %d are counted", err, m.Used(actor, access.Members))
	}
}

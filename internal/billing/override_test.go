package billing_test

import (
	"testing"
	"time"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

func TestDenyBeatsGrantBeatsTier(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	grant := tier.Override{Effect: tier.Grant, Key: "analytics"}
	deny := tier.Override{Effect: tier.Deny, Key: "analytics", ExpiresAt: inDays(1)}
	actor := m.Override(m.Shop("shop", "basic"), grant)
	shoptest.Check(t, actor.Check(access.ViewAnalytics))
	actor = m.Override(actor, deny)
	denial := shoptest.Refused(t, actor.Check(access.ViewAnalytics), fault.TierRequired)
	shoptest.Equal(t, "tier offered when denied", denial.Tier.Required, "")
	shoptest.Equal(t, "offer when denied", review(t, m, actor).Offer(access.Analytics, "", 0), nil)
	shoptest.Equal(t, "denied on Scale", m.SetTier(actor, billing.Change{Tier: "scale"}).Has(access.Analytics), false)

	m.Exec(t, "UPDATE overrides SET expires_at = now() WHERE effect = 'deny'")
	actor = m.SetTier(actor, billing.Change{Tier: "basic"})
	shoptest.Equal(t, "once the denial has ended", actor.Has(access.Analytics), true)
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
	actor := m.Override(
		m.Shop("shop", "basic"),
		tier.Override{Effect: tier.Limit, Key: "products", Limit: new(int64(2))},
	)
	m.Create(actor, shoptest.Simple("A", 1))
	m.Create(actor, shoptest.Simple("B", 1))
	_, err := catalog.Create(t.Context(), actor, shoptest.Simple("C", 1))
	shoptest.Equal(t, "limit", shoptest.Refused(t, err, fault.QuotaExceeded).Quota.Limit, 2)
	m.Create(m.Override(actor, tier.Override{Effect: tier.Limit, Key: "products"}), shoptest.Simple("C", 1))
	shoptest.Equal(t, "with no limit", afterSweep(t, m), "A B C")
	m.Exec(t, "UPDATE overrides SET expires_at = now()")
	shoptest.Equal(t, "once it has ended", afterSweep(t, m), "A")
}

func TestMembersQuotaIsChargedByTheDatabase(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, other := m.Shop("shop", "basic"), m.Shop("other", "basic")
	m.Join(actor, access.Staff)
	_, err := m.Connect(t).Exec(t.Context(), "INSERT INTO members (seller_id, user_id, role) VALUES ($1, $2, 'staff')",
		actor.SellerID, other.UserID)
	refusal := shoptest.Refused(t, access.Explain(err), fault.QuotaExceeded)
	shoptest.Equal(t, "the quota", *refusal.Quota, fault.Quota{Key: "members", Used: 2, Limit: 2, Wanted: 1})
	shoptest.Equal(t, "members counted", m.Used(actor, access.Members), 2)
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
	shoptest.Equal(
		t,
		"not monthly",
		access.Meter{Quota: access.Products, Used: 90, Limit: new(int64(100))}.RunsOut(now),
		nil,
	)
	shoptest.Equal(t, "no limit", access.Meter{Quota: access.APICalls, Used: 90}.RunsOut(now), nil)
}

package billing_test

import (
	"testing"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/reminder"
	"stratos/internal/shoptest"
)

func TestEachReminderGoesOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("growth", access.Products, 5)
	actor := m.Shop("shop", "basic")
	expect := func(words string, want int) {
		t.Helper()
		for range 2 {
			shoptest.Check(t, reminder.Send(t.Context(), m.DB))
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
	shoptest.Check(t, reminder.Send(t.Context(), m.DB))
	shoptest.Equal(t, "mails that name the wrong tier", m.Mailed(actor.Email, "is now on Basic"), 0)
}

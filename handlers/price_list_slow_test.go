//go:build slow

package handlers_test

import (
	"net/http"
	"testing"

	"stratos/handlers/sitetest"
	"stratos/internal/tier"
)

func TestPriceListPagesAreSoundWithTwoTiersAndWithSeven(t *testing.T) {
	s := sitetest.New(t)
	admin := s.SignInAdmin()
	s.Shop("corner", "growth")
	s.EditTier("scale", tier.Rollout{}, func(t *tier.Tier) { t.Listed = false })
	i := s.Inspector(sitetest.AllLooks)
	i.Visit("two tiers pricing", "/pricing")

	s.EditTier("scale", tier.Rollout{}, func(t *tier.Tier) { t.Listed = true })
	for _, added := range [][3]string{
		{"Studio", "149.90", "1499"},
		{"Wholesale and distribution", "300", ""},
		{"Business", "600", "6000"},
		{"Enterprise", "2500", "25000"},
	} {
		admin.Post("/admin/tiers/new", "name", added[0], "price", added[1], "yearly_price", added[2],
			"feature", "bulk", "feature", "analytics", "members", "50").Expect(http.StatusSeeOther)
	}
	i.Visit("seven tiers pricing", "/pricing?interval=year")
	i.Visit("sign-up with a tier", "/signup?tier=studio&interval=year")
	i.SignIn("admin@example.com")
	i.Visit("seven tiers console", "/admin/tiers")
	i.Visit("seven tiers overview", "/admin")
	i.Open("/admin/tiers/growth")
	i.Submit("Save Growth", "price", "60", "members", "3")
	i.Inspect("review of an edit", "Shop corner")

	i.Open("/admin/tiers/currency")
	typed := []string{"currency", "KWD"}
	for _, key := range []string{"growth", "scale", "studio", "wholesale-and-distribution", "business", "enterprise"} {
		typed = append(typed, tier.PriceField(key, tier.Month), "1250.125")
	}
	i.Submit("Review the change", typed...)
	i.Inspect("review of a currency", "Shop corner")
	i.Submit("Change to KWD")
	i.Visit("three decimals overview", "/admin")
	i.Visit("three decimals pricing", "/pricing")
}

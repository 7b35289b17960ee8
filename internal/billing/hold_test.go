package billing_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/branding"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/shoptest"
	"stratos/internal/storefront"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
)

// crowdedShop is on Growth with a draft and then A to D, of which D sells best. Basic has room for two.
func crowdedShop(t *testing.T, m *shoptest.Market) (access.Actor, map[string]product.Product) {
	t.Helper()
	m.Limit("basic", access.Products, 2)
	actor, products := m.Shop("shop", "growth"), map[string]product.Product{}
	for _, title := range []string{"Draft", "A", "B", "C", "D"} {
		p := shoptest.Simple(title, 100)
		if title == "Draft" {
			p.Status = product.Draft
		}
		products[title] = m.Create(actor, p)
	}
	_, err := order.Update(t.Context(), actor, m.Buy(actor, products["D"], 3).ID, order.Change{Status: order.Paid})
	shoptest.Check(t, err)
	return actor, products
}

func onSale(t *testing.T, m *shoptest.Market) string {
	t.Helper()
	_, shelf, err := storefront.ReadShop(t.Context(), m.DB, "shop", storefront.Search{})
	shoptest.Check(t, err)
	var titles []string
	for _, card := range shelf.Cards {
		titles = append(titles, card.Title)
	}
	slices.Sort(titles)
	return strings.Join(titles, " ")
}

func afterSweep(t *testing.T, m *shoptest.Market) string {
	t.Helper()
	shoptest.Check(t, tier.HoldJob{}.Work(t.Context(), m.DB))
	return onSale(t, m)
}

func TestEveryWayDownHoldsTheSameProductsAndAnUpgradeRestoresThem(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, _ := crowdedShop(t, m)
	before := m.Products(actor)
	for way, down := range map[string]func(){
		"downgrade": func() { m.SetTier(actor, billing.Change{Tier: "basic"}) },
		"cancellation": func() {
			shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), actor, "basic"))
			shoptest.Equal(t, "before the period ends", afterSweep(t, m), "A B C D")
			m.Wait(actor, 32)
		},
		"expiry": func() { m.Wait(m.SetTier(actor, billing.Change{Tier: "growth", ExpiresAt: inDays(3)}), 4) },
	} {
		down()
		shoptest.Equal(t, "after the "+way, afterSweep(t, m), "A D")
		m.SetTier(actor, billing.Change{Tier: "growth"})
		shoptest.Equal(t, "upgraded after the "+way, afterSweep(t, m), "A B C D")
		if diff := cmp.Diff(before, m.Products(actor)); diff != "" {
			t.Error(way, diff)
		}
	}
}

func TestChangeOfTierQueuesItsOwnHolds(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	actor, products := crowdedShop(t, m)
	m.SetTier(actor, billing.Change{Tier: "basic"})
	shoptest.Eventually(t, "both changes have had their job", func() bool {
		return dbtest.Value[int](
			t,
			m.Database,
			"SELECT count(*) FROM river.river_job WHERE kind = 'holds' AND state = 'completed'",
		) == 2
	})
	shoptest.Equal(t, "on sale", onSale(t, m), "A D")
	_, _, err := storefront.ReadProduct(t.Context(), m.DB, "shop", products["B"].Handle)
	shoptest.Refused(t, err, fault.NotFound)
	err = order.Place(
		t.Context(),
		m.DB,
		order.NewToken(actor.SellerID),
		shoptest.Buyer,
		shoptest.Cart(products["B"], 1),
	)
	shoptest.Equal[error](t, "ordering what is held", err, order.ErrCartChanged)
}

func TestSellerChoosesWhatStaysOnSale(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, products := crowdedShop(t, m)
	actor = m.SetTier(actor, billing.Change{Tier: "basic"})
	only := func(title string) []uuid.UUID { return []uuid.UUID{products[title].ID} }
	shoptest.Check(t, catalog.Prefer(t.Context(), actor, only("C"), true))
	shoptest.Equal(t, "keeping C", onSale(t, m), "C D")
	shoptest.Check(t, catalog.Prefer(t.Context(), actor, only("D"), false))
	shoptest.Equal(t, "letting D go", onSale(t, m), "A C")

	m.Edit(actor, products["B"], func(p *product.Product) { p.Description = "Still editable" })
	shoptest.Equal(t, "editing what is held", onSale(t, m), "A C")
	_, err := catalog.SetStatus(t.Context(), actor, only("A"), product.Archived)
	shoptest.Check(t, err)
	shoptest.Equal(t, "archiving A", afterSweep(t, m), "B C")
	_, err = catalog.SetStatus(t.Context(), actor, only("C"), product.Draft)
	shoptest.Check(t, err)
	shoptest.Equal(t, "making C a draft", afterSweep(t, m), "B D")
}

func TestDowngradeTellsBeforehandWhatWillPause(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor, products := crowdedShop(t, m)
	actor = m.SetTier(actor, billing.Change{Tier: "scale"})
	m.Join(actor, access.Staff)
	m.Join(actor, access.ShopAdmin)
	m.Promote(actor, products["A"])
	m.Exec(
		t,
		"UPDATE promotions SET starts_at = starts_at + interval '10 days', ends_at = ends_at + interval '10 days'",
	) // past the renewal
	_, err := apikey.Create(t.Context(), actor, apikey.Spec{Name: "Sync", Scopes: access.Scopes})
	shoptest.Check(t, err)
	_, err = branding.Update(t.Context(), actor, func(b *branding.Branding) { b.Tagline = "Mugs" })
	shoptest.Check(t, err)

	for tier, want := range map[string]billing.Impact{
		"basic": {
			Features:     access.Features,
			Keys:         []string{"Sync"},
			Promotions:   []string{"A"},
			Branding:     true,
			ProductsOver: 3,
			MembersOver:  1,
		},
		"growth": {
			Features: []access.Feature{access.Analytics, access.Branding, access.APIKeys, access.AccountManager},
			Keys:     []string{"Sync"},
			Branding: true,
		},
	} {
		forAdmin, err := billing.PreviewChange(t.Context(), m.Admin, "shop", billing.ProposedChange{Tier: tier})
		shoptest.Check(t, err)
		forOwner, err := billing.PreviewDowngrade(t.Context(), actor, tier)
		shoptest.Check(t, err)
		if diff := cmp.Diff(
			[][]string{want.Lines(), want.Lines()},
			[][]string{forAdmin.Lines(), forOwner.Lines()},
		); diff != "" {
			t.Error(tier, diff)
		}
	}
	denied, err := billing.PreviewChange(
		t.Context(),
		m.Admin,
		"shop",
		billing.ProposedChange{Set: &tier.Override{Effect: tier.Deny, Key: "api_keys"}},
	)
	shoptest.Check(t, err)
	shoptest.Equal(
		t,
		"denying keys",
		strings.Join(denied.Lines(), " "),
		"These close: API keys. These API keys pause: Sync.",
	)
	same, err := billing.PreviewChange(t.Context(), m.Admin, "shop", billing.ProposedChange{Tier: "scale"})
	shoptest.Check(t, err)
	shoptest.Equal(t, "lines for no change", len(same.Lines()), 0)
}

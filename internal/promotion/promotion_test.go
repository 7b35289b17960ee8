package promotion_test

import (
	"fmt"
	"testing"
	"time"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog/product"
	"stratos/internal/promotion"
	"stratos/internal/shoptest"
	"stratos/internal/storefront"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func promoted(t *testing.T, m *shoptest.Market, search storefront.Search) []storefront.Card {
	t.Helper()
	market, err := storefront.Browse(t.Context(), m.DB, search)
	shoptest.Check(t, err)
	return market.Promoted
}

func TestPromotionShowsOnlyWhileActiveAndSaysWhyNot(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	mug := m.Create(actor, shoptest.Stocked("Mug", 1))
	p, err := promotion.Create(t.Context(), actor, promotion.Spec{
		ProductID: mug.ID,
		StartsAt:  new(time.Now().Add(time.Hour)),
		Days:      7,
	})
	shoptest.Check(t, err)
	edit := func(status product.Status, stock int32) func() {
		return func() {
			m.Edit(actor, mug, func(p *product.Product) {
				p.Status = status
				p.Variants[0].Stock = &stock
			})
		}
	}
	for _, step := range []struct {
		do   func()
		want string
	}{
		{func() {}, "scheduled  0"},
		{func() { m.Exec(t, "UPDATE promotions SET starts_at = now()") }, "active  1"},
		{edit(product.Active, 0), "paused out_of_stock 0"},
		{edit(product.Draft, 1), "paused not_listed 0"},
		{edit(product.Active, 1), "active  1"},
		{func() { m.SetTier(actor, billing.Change{Tier: "basic"}) }, "paused tier 0"},
		{func() { m.SetTier(actor, billing.Change{Tier: "growth"}) }, "active  1"},
		{func() { shoptest.Check(t, promotion.Stop(t.Context(), m.Admin, "shop", p.ID, "Misleading")) }, "ended  0"},
		{func() { m.Exec(t, "UPDATE promotions SET ends_at = now() + '1 day'") }, "ended  0"},
	} {
		step.do()
		page, err := promotion.ListAll(t.Context(), m.Admin, "", 1)
		shoptest.Check(t, err)
		listed := page.Promotions[0]
		places := len(promoted(t, m, storefront.Search{}))
		shoptest.Equal(t, "state and places", fmt.Sprintf("%s %s %d", listed.Status, listed.Pause, places), step.want)
	}
}

func TestPromotionsComeFromTheMonthlyQuota(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	mug := m.Create(actor, shoptest.Stocked("Mug", 1))
	create := func(days int) error {
		_, err := promotion.Create(t.Context(), actor, promotion.Spec{ProductID: mug.ID, Days: days})
		return err
	}
	shoptest.Refused(t, create(31), fault.Invalid)
	for n := 1; n <= 5; n++ {
		p := m.Promote(actor, mug)
		shoptest.Refused(t, create(1), fault.Conflict)
		shoptest.Check(t, promotion.End(t.Context(), actor, p.ID))
		shoptest.Equal(t, "used", m.Used(actor, access.PromotionsStarted), int64(n))
	}
	shoptest.Refused(t, create(1), fault.QuotaExceeded)
}

func TestPlacesRotateEvenlyAmongSellersHoweverManyPromotionsEachRuns(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	for n := range 8 {
		actor := m.Shop(fmt.Sprint("shop", n), "scale")
		promotions := 1
		if n == 7 {
			promotions = 10
		}
		for i := range promotions {
			m.Promote(actor, m.Create(actor, shoptest.Stocked(fmt.Sprint("Thing ", n, "-", i), 1)))
		}
	}
	shown := map[string]int{}
	for range 400 {
		for _, card := range promoted(t, m, storefront.Search{}) {
			shown[card.Shop.Slug]++
		}
	}
	shoptest.Equal(t, "sellers shown", len(shown), 8)
	for slug, n := range shown {
		if n < 135 || n > 265 { // 200, give or take 6.5 standard deviations
			t.Errorf("%s was shown %d times in 400", slug, n)
		}
	}
	if found := promoted(t, m, storefront.Search{Text: "thing 3-0"}); len(found) != 1 || found[0].Shop.Slug != "shop3" {
		t.Errorf("a search was given %+v", found)
	}
}

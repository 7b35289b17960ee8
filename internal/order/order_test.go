package order_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/analytics"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/order"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func shopWithMugs(t *testing.T) (*shoptest.Market, access.Actor, product.Product) {
	t.Helper()
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	return m, actor, m.Create(actor, shoptest.Stocked("Mug", 10))
}

// totals is the mugs in stock, then the figures of the last days.
func totals(t *testing.T, m *shoptest.Market, actor access.Actor) string {
	t.Helper()
	r, err := analytics.Read(t.Context(), actor, analytics.Query{}, 1)
	shoptest.Check(t, err)
	f := r.Totals.Now
	return fmt.Sprintf("stock %d, orders %d, gross %d, refunds %d, buyers %d",
		*m.Products(actor)[0].Variants[0].Stock, f.Orders, f.Gross, f.Refunds, r.NewBuyers)
}

func TestFiftyBuyersRacingForTheLastTenGetTen(t *testing.T) {
	m, actor, mug := shopWithMugs(t)
	var sold atomic.Int32
	var buyers sync.WaitGroup
	for range 50 {
		buyers.Go(func() {
			err := order.Place(t.Context(), m.DB, order.NewToken(actor.SellerID), shoptest.Buyer, shoptest.Cart(mug, 1))
			if err == nil {
				sold.Add(1)
			} else if !errors.Is(err, order.ErrCartChanged) {
				t.Error(err)
			}
		})
	}
	buyers.Wait()
	shoptest.Equal(t, "sold", sold.Load(), 10)
	shoptest.Equal(t, "totals", totals(t, m, actor), "stock 0, orders 10, gross 10000, refunds 0, buyers 1")
}

func TestOneFormSentManyTimesMakesOneOrder(t *testing.T) {
	m, actor, mug := shopWithMugs(t)
	token := order.NewToken(actor.SellerID)
	var clicks sync.WaitGroup
	for range 8 {
		clicks.Go(func() {
			if err := order.Place(t.Context(), m.DB, token, shoptest.Buyer, shoptest.Cart(mug, 10)); err != nil {
				t.Error(err)
			}
		})
	}
	clicks.Wait()
	shoptest.Equal(t, "totals", totals(t, m, actor), "stock 0, orders 1, gross 10000, refunds 0, buyers 1")
}

func TestOrderIsRefusedUnlessAllOfItIsAvailableAsSeen(t *testing.T) {
	m, actor, mug := shopWithMugs(t)
	cheap := shoptest.Cart(mug, 1)
	cheap[0].Price = 1
	draft := m.Edit(actor, m.Create(actor, shoptest.Stocked("Draft", 1)), func(p *product.Product) {
		p.Status = product.Draft
	})
	for name, cart := range map[string][]order.CartItem{
		"another price":         cheap,
		"empty":                 nil,
		"a negative quantity":   shoptest.Cart(mug, -1),
		"too many in two lines": slices.Concat(shoptest.Cart(mug, 6), shoptest.Cart(mug, 6)),
		"a draft":               slices.Concat(shoptest.Cart(mug, 1), shoptest.Cart(draft, 1)),
		"another shop's":        shoptest.Cart(m.Create(m.Shop("other", "basic"), shoptest.Stocked("Theirs", 1)), 1),
	} {
		err := order.Place(t.Context(), m.DB, order.NewToken(actor.SellerID), shoptest.Buyer, cart)
		shoptest.Equal(t, name, err, error(order.ErrCartChanged))
	}
	err := order.Place(t.Context(), m.DB, order.NewToken(actor.SellerID), order.Buyer{Email: "nobody"},
		shoptest.Cart(mug, 1))
	shoptest.Equal(t, "fields to fill in", len(shoptest.Refused(t, err, fault.Invalid).Fields), 4)
	shoptest.Equal(t, "totals", totals(t, m, actor), "stock 10, orders 0, gross 0, refunds 0, buyers 0")

	m.Exec(t, "UPDATE sellers SET suspended_at = now()")
	err = order.Place(t.Context(), m.DB, order.NewToken(actor.SellerID), shoptest.Buyer, shoptest.Cart(mug, 1))
	shoptest.Equal(t, "a suspended shop", err, error(order.ErrCartChanged))
}

func TestStatusesRefundsAndCancellingKeepStockAndSalesRight(t *testing.T) {
	m, actor, mug := shopWithMugs(t)
	first := m.Buy(actor, mug, 2).ID
	second := m.Buy(actor, mug, 3).ID
	refunded := func(a money.Amount) order.Change { return order.Change{Refunded: &a, Restock: true} }
	for i, step := range []struct {
		id     uuid.UUID
		change order.Change
		want   string
	}{
		{first, refunded(500), "conflict"},
		{first, order.Change{Status: order.Paid}, "paid: stock 5, orders 2, gross 5000, refunds 0, buyers 1"},
		{first, order.Change{Status: order.Shipped, Version: 1}, "conflict"},
		{first, refunded(500), "paid: stock 5, orders 2, gross 5000, refunds 500, buyers 1"},
		{first, refunded(500), "paid: stock 5, orders 2, gross 5000, refunds 500, buyers 1"},
		{first, refunded(400), "invalid"},
		{first, refunded(2001), "invalid"},
		{first, order.Change{Status: order.Cancelled}, "cancelled: stock 7, orders 1, gross 3000, refunds 0, buyers 1"},
		{first, order.Change{Status: order.Cancelled}, "cancelled: stock 7, orders 1, gross 3000, refunds 0, buyers 1"},
		{first, order.Change{Status: order.Paid}, "conflict"},
		{
			second,
			order.Change{Status: order.Shipped, Tracking: new("T1")},
			"shipped: stock 7, orders 1, gross 3000, refunds 0, buyers 1",
		},
		{second, order.Change{Status: order.Cancelled}, "conflict"},
		{second, refunded(3000), "refunded: stock 10, orders 1, gross 3000, refunds 3000, buyers 1"},
		{second, refunded(3000), "refunded: stock 10, orders 1, gross 3000, refunds 3000, buyers 1"},
	} {
		o, err := order.Update(t.Context(), actor, step.id, step.change)
		got := string(o.Status) + ": " + totals(t, m, actor)
		if refusal := fault.As(err); refusal != nil {
			got = string(refusal.Code)
		} else {
			shoptest.Check(t, err)
		}
		shoptest.Equal(t, fmt.Sprint("step ", i), got, step.want)
	}
}

func TestOrderKeepsItsTitlesAndPricesWhenTheProductGoes(t *testing.T) {
	m, actor, mug := shopWithMugs(t)
	id := m.Buy(actor, mug, 2).ID
	m.Edit(actor, mug, func(p *product.Product) {
		p.Title = "Cup"
		p.Variants[0].Price = new(money.Amount(1))
	})
	_, err := catalog.Delete(t.Context(), actor, []uuid.UUID{mug.ID})
	shoptest.Check(t, err)
	o, err := order.Update(t.Context(), actor, id, order.Change{Status: order.Cancelled})
	shoptest.Check(t, err)
	shoptest.Equal(t, "line", fmt.Sprint(o.Lines[0].Title, o.Lines[0].UnitPrice, o.Total), "Mug1000 2000")
}

func TestRecordedOrdersAreAllOrNoneAndKnownOnesAreSkipped(t *testing.T) {
	m, actor, _ := shopWithMugs(t)
	sale := func(id, sku string, quantity int32) order.Order {
		return order.Order{
			ExternalID: id,
			Buyer:      order.Buyer{Country: "de"},
			Lines:      []order.Line{{SKU: sku, Quantity: quantity, UnitPrice: 100}},
		}
	}
	_, err := order.Record(t.Context(), m.Admin, actor.Entitlements, []order.Order{
		sale("A", "Mug", 1),
		sale("", "Mug", 1),
	}, true)
	if shoptest.Refused(t, err, fault.Invalid).Fields["orders[1].external_id"] == "" {
		t.Errorf("got %v", err)
	}
	for _, want := range []int{2, 0} {
		added, err := order.Record(t.Context(), m.Admin, actor.Entitlements, []order.Order{
			sale("A", "Mug", 12),
			sale("B", "Unknown", 1),
			sale("A", "Mug", 1),
		}, true)
		shoptest.Check(t, err)
		shoptest.Equal(t, "added", added, want)
	}
	shoptest.Equal(t, "totals", totals(t, m, actor), "stock -2, orders 2, gross 1300, refunds 0, buyers 0")

	var found []string
	for cursor := ""; len(found) == 0 || cursor != ""; {
		page, err := order.List(t.Context(), actor, order.Filter{Status: order.Open}, cursor, 1)
		shoptest.Check(t, err)
		found = append(found, page.Orders[0].ExternalID+" "+page.Orders[0].Country)
		cursor = page.Next
	}
	shoptest.Equal(t, "listed", strings.Join(found, ", "), "B Germany, A Germany")
	page, err := order.List(t.Context(), actor, order.Filter{Search: "#1002 unkn"}, "", 9)
	shoptest.Check(t, err)
	shoptest.Equal(t, "found", len(page.Orders), 1)
}

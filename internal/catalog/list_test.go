package catalog_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
)

func page(t *testing.T, actor access.Actor, filter catalog.Filter, cursor string) (p catalog.Page) {
	t.Helper()
	shoptest.Check(t, actor.Do(t.Context(), access.EditProducts, func(tx *db.Tx) (err error) {
		p, err = catalog.ReadPage(t.Context(), tx, filter, cursor, 7)
		return err
	}))
	return p
}

func titles(rows []catalog.Row) (out []string) {
	for _, row := range rows {
		out = append(out, row.Title)
	}
	return out
}

func TestEveryOrderPagesForwardsAndBackThroughTiesAndNulls(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	random := rand.New(rand.NewPCG(1, 2))
	var products []product.Product
	for i := range 30 {
		p := product.Product{
			Title:    fmt.Sprintf("%c%02d", "aBcD"[random.IntN(4)], i),
			Status:   product.Draft,
			Variants: []product.Variant{{}},
		}
		if random.IntN(4) > 0 {
			p.Variants[0] = product.Variant{Price: new(money.Amount(random.IntN(3))), Stock: new(random.Int32N(3) - 1)}
		}
		products = append(products, m.Create(actor, p))
	}
	products[3] = m.Edit(actor, products[3], func(p *product.Product) { p.Brand = "Edited" })
	price := func(p product.Product) money.Amount { return *cmp.Or(p.Variants[0].Price, new(money.Amount(-1))) }
	stock := func(p product.Product) int32 { return *cmp.Or(p.Variants[0].Stock, new(int32(math.MaxInt32))) }
	for sort, compare := range map[catalog.Sort]func(a, b product.Product) int{
		"created": func(_, _ product.Product) int { return 0 },
		"updated": func(a, b product.Product) int { return a.UpdatedAt.Compare(b.UpdatedAt) },
		"title": func(a, b product.Product) int {
			return cmp.Compare(strings.ToLower(a.Title), strings.ToLower(b.Title))
		},
		"price": func(a, b product.Product) int { return cmp.Compare(price(a), price(b)) },
		"stock": func(a, b product.Product) int { return cmp.Compare(stock(a), stock(b)) },
	} {
		var want []string
		for _, p := range slices.SortedStableFunc(slices.Values(products), compare) {
			want = append(want, p.Title)
		}
		for _, filter := range []catalog.Filter{{Sort: sort}, {Sort: "-" + sort}} {
			at := page(t, actor, filter, "")
			forwards := titles(at.Rows)
			for at.Next != "" {
				at = page(t, actor, filter, at.Next)
				forwards = append(forwards, titles(at.Rows)...)
			}
			backwards := titles(at.Rows)
			for at.Previous != "" {
				at = page(t, actor, filter, at.Previous)
				backwards = append(titles(at.Rows), backwards...)
			}
			if !slices.Equal(forwards, want) || !slices.Equal(backwards, want) {
				t.Errorf("%s:\nforwards  %v\nbackwards %v\nwant      %v", filter.Sort, forwards, backwards, want)
			}
			slices.Reverse(want)
		}
	}
}

func TestSearchAndFilters(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	add := func(title, category, sku string, status product.Status, stock *int32) {
		p := shoptest.Simple(title, 100)
		p.Category = category
		p.Status = status
		p.Variants[0].SKU = sku
		p.Variants[0].Stock = stock
		m.Create(actor, p)
	}
	add("Crème Mug", "Cups", "MUG-0042", product.Active, new(int32(3)))
	add("100% wool hat", "Hats", "H_1", product.Draft, new(int32(-2)))
	add("Чайник", "Cups", "HX1", product.Archived, nil)
	add("Tall mug", "", "", product.Active, new(int32(40)))
	m.Create(m.Shop("other", "basic"), shoptest.Simple("Their mug", 100))
	for filter, want := range map[catalog.Filter]string{
		{Search: "MUG"}:                          "Crème Mug|Tall mug",
		{Search: " mug  creme "}:                 "Crème Mug",
		{Search: "004"}:                          "Crème Mug",
		{Search: "%"}:                            "100% wool hat",
		{Search: "h_1"}:                          "100% wool hat",
		{Search: "ЧАЙ"}:                          "Чайник",
		{Search: "\x00\\'"}:                      "",
		{Status: product.Archived}:               "Чайник",
		{Category: "Cups", Status: "active"}:     "Crème Mug",
		{Stock: catalog.InStock}:                 "Crème Mug|Tall mug",
		{Stock: catalog.RunningLow}:              "Crème Mug",
		{Stock: catalog.OutOfStock}:              "100% wool hat",
		{Stock: catalog.Untracked, Search: "hx"}: "Чайник",
	} {
		shoptest.Equal(t, fmt.Sprintf("%+v", filter), strings.Join(titles(page(t, actor, filter, "").Rows), "|"), want)
	}
	list, err := catalog.List(t.Context(), actor, catalog.Filter{}, "")
	shoptest.Check(t, err)
	shoptest.Equal(t, "categories", strings.Join(list.Categories, "|"), "Cups|Hats")

	_, err = catalog.List(t.Context(), actor, catalog.Filter{}, "not a cursor")
	shoptest.Equal(t, "a wrong cursor", err, catalog.ErrCursor)
	_, err = catalog.List(t.Context(), actor, catalog.Filter{Sort: "id; DROP"}, "")
	shoptest.Equal(t, "names the sort", shoptest.Refused(t, err, fault.Invalid).Fields["sort"] != "", true)
}

package bulk_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/bulk"
	"stratos/internal/bulk/edit"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

var tenPercentMore = edit.Form{Field: edit.Price, Method: edit.AddPercent, Value: "10"}

func previewEdit(t *testing.T, m *shoptest.Market, actor access.Actor, target bulk.Target, f edit.Form) bulk.Import {
	t.Helper()
	return m.Settled(actor)(bulk.StartEdit(t.Context(), actor, target, f))
}

func applyValid(t *testing.T, m *shoptest.Market, actor access.Actor, i bulk.Import) bulk.Import {
	t.Helper()
	return m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, i.Revision, true))
}

func firstPrices(products []product.Product) string {
	var prices []string
	for _, p := range products {
		prices = append(prices, fmt.Sprint(*p.Variants[0].Price))
	}
	return strings.Join(prices, " ")
}

func TestEditChangesOnlyTheSelectedProductsAndIsUndone(t *testing.T) {
	m, actor := growthShop(t)
	m.Import(actor, "handle,title,sku,price,compare_at_price,stock,tags\n"+
		"a,Mug,SAME,10,30,1,x\nb,Mug,SAME,10,30,1,x\nc,Mug,,10,30,1,x\nd,Mug,,10,30,1,x\n", atOnce)
	before := m.Products(actor)
	other := m.Shop("other", "growth")
	foreign := m.Create(other, shoptest.Simple("Mug", 1000))

	ids := []uuid.UUID{before[1].ID, before[2].ID, before[1].ID, foreign.ID}
	i := previewEdit(t, m, actor, bulk.Target{Selected: true, IDs: ids}, tenPercentMore)
	expect(t, i, "previewed +0 ~2 =0 !0")
	shoptest.Equal(t, "warnings, for the product that was not found", i.WarningCount, 1)
	shoptest.Equal(t, "prices after the preview", firstPrices(m.Products(actor)), "1000 1000 1000 1000")

	expect(t, applyValid(t, m, actor, i), "applied +0 ~2 =0 !0")
	after := m.Products(actor)
	shoptest.Equal(t, "prices", firstPrices(after), "1000 1100 1100 1000")
	shoptest.Equal(t, "the other shop's price", firstPrices(m.Products(other)), "1000")
	shoptest.Equal(t, "import rows", m.Used(actor, access.ImportRows), 4+2)
	for n, p := range after {
		p.Variants[0].Price = before[n].Variants[0].Price
		shoptest.Equal(t, "all else is the same", p.Equal(before[n]), true)
	}

	expect(t, m.Settled(actor)(bulk.Undo(t.Context(), actor, i.ID)), "undone +0 ~2 =0 !0")
	shoptest.Equal(t, "prices after the undo", firstPrices(m.Products(actor)), "1000 1000 1000 1000")
}

func TestEditReachesEveryPageOfAFilter(t *testing.T) {
	m, actor := growthShop(t)
	file := "title,price,category\n" + strings.Repeat("Mug,10,Cups\nHat,10,Hats\n", 600)
	m.Import(actor, file, atOnce)
	cups := bulk.Target{Filter: catalog.Filter{Category: "Cups", Sort: "-price"}}
	i := previewEdit(t, m, actor, cups, edit.Form{Field: edit.Category, Method: edit.Set, Value: "Mugs"})

	late := shoptest.Simple("Late cup", 1000)
	late.Category = "Cups"
	m.Create(actor, late)
	expect(t, applyValid(t, m, actor, i), "applied +0 ~600 =0 !0")
	expect(t, previewEdit(t, m, actor, cups, tenPercentMore), "previewed +0 ~1 =0 !0")
}

func TestStaleEditIsPreviewedAgainFromTheNewValues(t *testing.T) {
	m, actor := growthShop(t)
	mug := m.Create(actor, shoptest.Stocked("Mug", 5))
	i := previewEdit(t, m, actor, bulk.Target{}, edit.Form{Field: edit.Stock, Method: edit.Add, Value: "10"})
	m.Buy(actor, mug, 2)
	i = applyValid(t, m, actor, i)
	expect(t, i, "previewed +0 ~1 =0 !0")
	expect(t, applyValid(t, m, actor, i), "applied +0 ~1 =0 !0")
	shoptest.Equal(t, "stock", *m.Products(actor)[0].Variants[0].Stock, 13)
}

func TestEditIsRefusedAsAnImportIs(t *testing.T) {
	m, actor := growthShop(t)
	ctx := t.Context()
	m.Import(actor, twoProducts, atOnce)
	_, err := bulk.StartEdit(ctx, m.Shop("basic", "basic"), bulk.Target{}, tenPercentMore)
	shoptest.Refused(t, err, fault.TierRequired)
	_, err = bulk.StartEdit(ctx, actor, bulk.Target{Selected: true}, tenPercentMore)
	shoptest.Refused(t, err, fault.Invalid)

	i := previewEdit(t, m, actor, bulk.Target{}, edit.Form{Field: edit.Price, Method: edit.Remove, Value: "6"})
	expect(t, i, "previewed +0 ~1 =0 !1")
	_, err = bulk.Apply(ctx, actor, i.ID, i.Revision, false)
	shoptest.Refused(t, err, fault.Conflict)
	shoptest.Refused(t, bulk.ExportFailed(ctx, actor, i.ID, io.Discard), fault.NotFound)
	shoptest.Equal(t, "can be read again as a file", i.CanReread(), false)

	m.Limit("growth", access.ImportRows, 4)
	_, err = bulk.Apply(ctx, actor, i.ID, i.Revision, true)
	shoptest.Refused(t, err, fault.QuotaExceeded)
}

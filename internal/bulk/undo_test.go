package bulk_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/google/uuid"

	"stratos/internal/access"
	"stratos/internal/bulk"
	"stratos/internal/bulk/export"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
)

func TestUndoKeepsAndListsWhatWasChangedSince(t *testing.T) {
	m, actor := growthShop(t)
	m.Import(actor, "handle,title,price,stock\na,A,1,1\nb,B,1,1\nc,C,1,1\n", atOnce)
	i := m.Import(actor, "handle,title,price,stock\na,A,2,2\nb,B,2,2\nc,C,2,2\nd,D,2,2\ne,E,2,2\n", atOnce)
	p := m.Products(actor)
	m.Edit(actor, p[0], func(p *product.Product) { p.Title = "Renamed" })
	m.Edit(actor, p[1], func(p *product.Product) { p.Variants[0].Stock = new(int32(9)) })
	_, err := catalog.Delete(t.Context(), actor, []uuid.UUID{p[2].ID})
	shoptest.Check(t, err)
	m.Edit(actor, p[3], func(p *product.Product) { p.Brand = "Mine" })

	expect(t, m.Settled(actor)(bulk.Undo(t.Context(), actor, i.ID)), "undone +2 ~3 =0 !0")
	var shop []string
	for _, p := range m.Products(actor) {
		shop = append(shop, fmt.Sprint(p.Title, " ", money.USD.Decimal(*p.Variants[0].Price), " ",
			*p.Variants[0].Stock))
	}
	shoptest.Equal(t, "the shop", strings.Join(shop, ", "), "Renamed 1.00 1, B 1.00 9, D 2.00 2")
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 3)

	review, err := bulk.ReadReview(t.Context(), actor, i.ID, bulk.KeptPart, "")
	shoptest.Check(t, err)
	var kept []string
	for _, c := range review.Page {
		kept = append(kept, c.After.Title+": "+c.Kept)
	}
	want := []string{
		"B: Changed since, and kept: Stock.", "C: It has been deleted since, and stays deleted.",
		"D: It was not removed, because this has changed since: Brand.",
	}
	if diff := cmp.Diff(want, kept); diff != "" {
		t.Error(diff)
	}
}

func TestUndoKeepsWhatWasSold(t *testing.T) {
	m, actor := growthShop(t)
	const header = "handle,title,option1_name,option1_value,price\n"
	m.Import(actor, header+"tee,Tee,Size,S,1\n", atOnce)
	i := m.Import(actor, header+"tee,Tee,Size,S,2\ntee,,,M,2\ntee,,,L,2\nmug,Mug,,,2\n", atOnce)
	tee, mug := m.Products(actor)[0], m.Products(actor)[1]
	tee.Variants = tee.Variants[1:]
	m.Buy(actor, tee, 1)
	m.Buy(actor, mug, 1)
	shoptest.Equal(t, "kept", m.Settled(actor)(bulk.Undo(t.Context(), actor, i.ID)).Kept, 2)
	p := m.Products(actor)
	shoptest.Equal(t, "left", fmt.Sprintf("%d %d %d %s", len(p), len(p[0].Variants), *p[0].Variants[0].Price,
		p[0].Variants[1].Name()), "2 2 100 M")
}

func TestSaleVoidsOnlyAPreviewThatChangesStock(t *testing.T) {
	m, actor := growthShop(t)
	m.Import(actor, "sku,title,price,stock\nM,Mug,1,10\n", atOnce)
	for _, step := range []struct{ file, want string }{
		{"sku,price\nM,2\n", "applied 200 9"},
		{"sku,stock\nM,50\n", "previewed 200 8"},
	} {
		i := m.Import(actor, step.file, bulk.Upload{DryRun: true})
		m.Buy(actor, m.Products(actor)[0], 1)
		i = m.Settled(actor)(bulk.Apply(t.Context(), actor, i.ID, i.Revision, false))
		v := m.Products(actor)[0].Variants[0]
		shoptest.Equal(t, step.file, fmt.Sprint(i.Status, " ", *v.Price, " ", *v.Stock), step.want)
	}
}

// randomFile draws from few handles and sizes, so that files overlap.
func randomFile(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	file := "handle,title,status,brand,tags,option1_name,option1_value,sku,price,compare_at_price,stock\n"
	for _, n := range random.Perm(8)[:5] {
		own := fmt.Sprintf("%s,%s,%s,%s,Size", pick("Tee", "=1+1", `"Tee, ""big"""`, "'Tis"),
			pick("active", "draft", "archived"), pick("", "Ünï"), pick("", `"a, b"`))
		for _, size := range random.Perm(4)[:1+random.IntN(3)] {
			file += fmt.Sprintf("p%d,%s,%d,%s,%s,%s,%s\n", n, own, size, pick("", "007", "-A"), pick("0", "9.99"),
				pick("", "20"), pick("", "0", "-3"))
			own = ",,,,"
		}
	}
	return file
}

func TestExportsChangeNothingAndUndoingImportsRestoresEachEarlierState(t *testing.T) {
	m, actor := growthShop(t)
	random := rand.New(rand.NewPCG(7, 7))
	var states [][]product.Product
	var imports []bulk.Import
	for round := range 9 {
		states = append(states, m.Products(actor))
		i := m.Import(actor, randomFile(random), atOnce)
		shoptest.Equal(t, "status", i.Status, bulk.Applied)
		imports = append(imports, i)

		var file bytes.Buffer
		shoptest.Check(t, bulk.Export(t.Context(), actor, catalog.Filter{},
			[]export.Format{export.CSV, export.XLSX, export.Shopify}[round%3], "https://shop.test", &file))
		expect(t, m.Import(actor, file.String(), atOnce), fmt.Sprintf("applied +0 ~0 =%d !0", len(m.Products(actor))))
	}
	type plain product.Product // without its Equal, which leaves out the ids
	for n := len(imports) - 1; n >= 0; n-- {
		undone := m.Settled(actor)(bulk.Undo(t.Context(), actor, imports[n].ID))
		shoptest.Equal(t, "kept", undone.Kept, 0)
		asPlain := cmp.Transformer("", func(p product.Product) plain { return plain(p) })
		ignoreVersions := cmpopts.IgnoreFields(plain{}, "Version", "UpdatedAt")
		if diff := cmp.Diff(states[n], m.Products(actor), asPlain, ignoreVersions); diff != "" {
			t.Fatalf("after undoing import %d:\n%s", n, diff)
		}
	}
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 0)
}

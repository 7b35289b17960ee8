package catalog_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestThreeHundredCreatesAtOnceLeaveExactlyTheQuota(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	full := fault.Quota{Key: "products", Used: 100, Limit: 100, Wanted: 1}
	var created, refused atomic.Int32
	var writers sync.WaitGroup
	for i := range 300 {
		writers.Go(func() {
			title := string(rune('A' + i%26)) // shared titles race for their handles too
			_, err := catalog.Create(t.Context(), actor, shoptest.Simple(title, 100))
			refusal := fault.As(err)
			switch {
			case err == nil:
				created.Add(1)
			case refusal != nil && refusal.Quota != nil && *refusal.Quota == full:
				refused.Add(1)
			default:
				t.Error(err)
			}
		})
	}
	writers.Wait()
	shoptest.Equal(t, "created", created.Load(), 100)
	shoptest.Equal(t, "refused", refused.Load(), 200)
	shoptest.Equal(t, "stored", len(m.Products(actor)), 100)
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 100)
}

func TestSellerOverTheQuotaCanEditArchiveAndDeleteButNotAdd(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	m.Limit("basic", access.Products, 2)
	actor := m.Shop("shop", "growth")
	var ids []uuid.UUID
	for range 4 {
		ids = append(ids, m.Create(actor, shoptest.Simple("Mug", 100)).ID)
	}
	actor = m.SetTier(actor, billing.Change{Tier: "basic"})
	shoptest.Equal(t, "after the downgrade", len(m.Products(actor)), 4)

	m.Edit(actor, m.Products(actor)[0], func(p *product.Product) {
		p.Title = "Cup"
		p.Status = product.Draft
	})
	_, err := catalog.SetStatus(t.Context(), actor, ids[:1], product.Archived)
	shoptest.Check(t, err)
	_, err = catalog.Delete(t.Context(), actor, ids[1:2])
	shoptest.Check(t, err)

	_, err = catalog.Create(t.Context(), actor, shoptest.Simple("One more", 100))
	shoptest.Refused(t, err, fault.QuotaExceeded)
	_, err = catalog.SetStatus(t.Context(), actor, ids[:1], product.Active)
	shoptest.Refused(t, err, fault.QuotaExceeded)
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 2)

	_, err = catalog.Delete(t.Context(), actor, ids[:1])
	shoptest.Check(t, err)
	shoptest.Equal(t, "counted after deleting an archived one", m.Used(actor, access.Products), 2)
}

func TestOnlyOneOfManyEditsToAVersionIsStored(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	p := m.Create(actor, shoptest.Simple("Mug", 100))
	var stored atomic.Int32
	var editors sync.WaitGroup
	for i := range int32(10) {
		editors.Go(func() {
			_, err := catalog.Update(t.Context(), actor, p.ID, p.Version, func(p *product.Product) error {
				p.Variants[0].Stock = &i
				return nil
			})
			if err == nil {
				stored.Add(1)
			} else if !fault.Is(err, fault.Conflict) {
				t.Error(err)
			}
		})
	}
	editors.Wait()
	shoptest.Equal(t, "edits stored", stored.Load(), 1)
}

func TestVariantsKeepTheirIDsAndOrderThroughAnEdit(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	size := func(value string) product.Variant { return product.Variant{Options: []string{value}} }
	p := m.Create(actor, product.Product{
		Title:    "Tee",
		Status:   product.Draft,
		Options:  []string{"Size"},
		Variants: []product.Variant{size("S"), size("M"), size("L")},
	})
	madeUp := size("XL")
	madeUp.ID = uuid.New()
	edited := m.Edit(actor, p, func(p *product.Product) {
		p.Variants = []product.Variant{p.Variants[2], madeUp, p.Variants[0]}
	})
	v := edited.Variants
	if len(v) != 3 || v[0].ID != p.Variants[2].ID || v[1].Name() != "XL" || v[1].ID == madeUp.ID ||
		v[2].ID != p.Variants[0].ID {
		t.Errorf("got %+v", v)
	}
	shoptest.Equal(t, "version after saving the same again", m.Edit(actor, edited, func(*product.Product) {}).Version,
		edited.Version)

	_, err := catalog.SetStatus(t.Context(), actor, []uuid.UUID{p.ID}, product.Active)
	refusal := shoptest.Refused(t, err, fault.Invalid)
	shoptest.Equal(t, "it has no prices", strings.Contains(refusal.Message, "Enter a price"), true)
}

func TestHandlesAreNumberedUnlessChosen(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	for _, want := range []string{"blue-mug", "blue-mug-2", "blue-mug-3", "blue-mug-4", "blue-mug-5"} {
		shoptest.Equal(t, "handle", m.Create(actor, shoptest.Simple("Blue Mug!", 100)).Handle, want)
	}
	chosen := shoptest.Simple("Other", 100)
	chosen.Handle = "blue-mug"
	_, err := catalog.Create(t.Context(), actor, chosen)
	shoptest.Refused(t, err, fault.Conflict)
	shoptest.Equal(t, "counted", m.Used(actor, access.Products), 5)
	shoptest.Equal(t, "in another shop", m.Create(m.Shop("other", "basic"), chosen).Handle, "blue-mug")
}

func TestCurrencyIsFixedOnceThereArePrices(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "basic")
	shoptest.Check(t, seller.UpdateSettings(t.Context(), actor, seller.Settings{Name: "Shop", Currency: "jpy"}))
	m.Create(m.Again(actor), shoptest.Simple("Mug", 900))
	err := seller.UpdateSettings(t.Context(), actor, seller.Settings{Name: "Shop", Currency: "USD"})
	refusal := shoptest.Refused(t, err, fault.Invalid)
	shoptest.Equal(t, "says why", strings.Contains(refusal.Fields["currency"], "has no products"), true)
	shoptest.Equal(t, "currency", m.Again(actor).Currency, "JPY")
}

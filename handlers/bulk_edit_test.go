package handlers_test

import (
	"net/http"
	"testing"

	"stratos/handlers/sitetest"
	"stratos/internal/shoptest"
)

func TestManyProductsAreChangedWithoutScripts(t *testing.T) {
	s := sitetest.New(t)
	owner := s.Shop("shop", "growth")
	s.Create(owner, shoptest.Simple("Blue mug", 2000))
	s.Create(owner, shoptest.Simple("Red mug", 2000))
	s.Create(owner, shoptest.Simple("Hat", 2000))
	seller := s.Browser().WithoutScripts().SignIn(owner.Email)

	seller.Open("/seller/products")
	seller.Click("Select Red mug")
	seller.Click("Change price, stock")
	seller.WaitForText("1 selected product")
	seller.Submit("Preview", "value", "ten", "rounding", ".99")
	seller.WaitForText("1 selected product", "Write a percentage")
	seller.Submit("Preview", "value", "10")
	seller.WaitForText("Raise prices by 10%, rounded to end in .99", "$21.99")
	seller.Click("Change 1 product")
	seller.WaitForText("Changed on")

	seller.Open("/seller/products?q=mug")
	seller.Click("Change all found")
	seller.Click("Tags")
	seller.WaitForText("the search “mug”", "Other tags stay")
	seller.Submit("Preview", "value", "kitchen")
	seller.Click("Change 2 products")
	seller.WaitForText("Changed on")

	products := s.Products(owner)
	shoptest.Equal(t, "prices", *products[0].Variants[0].Price+*products[1].Variants[0].Price, 2000+2199)
	shoptest.Equal(t, "the hat's tags", len(products[2].Tags), 0)
}

func TestPagesOfAnEditAreSound(t *testing.T) {
	s := sitetest.New(t)
	owner := s.Shop("shop", "growth")
	s.Create(owner, shoptest.Simple("Blue mug", 2000))
	s.Create(owner, shoptest.Simple("Sticker", 100))
	s.Create(owner, shoptest.Simple("Pin", 500))
	i := s.Inspector(sitetest.PhoneLook)
	i.SignIn(owner.Email)
	i.Open("/seller/products")
	i.Click("Select Pin")
	i.Inspect("products selected", "Change price, stock")
	for _, field := range []string{"stock", "status", "category", "tags", "price"} {
		i.Visit("edit "+field, "/seller/bulk/edit?field="+field, "All of your products")
	}
	i.Submit("Preview", "method", "remove", "value", "5")
	i.Inspect("edit preview", "1 product cannot be changed", "Sticker: Its price of $1.00 would go below zero.")
	i.Click("Change 2 valid products")
	i.Inspect("edit applied", "Changed on")
}

func TestEditNeedsBulkAndAnEmptySelectionIsNotEverything(t *testing.T) {
	s := sitetest.New(t)
	basic := s.SignIn(s.Shop("basic", "basic").Email)
	prompt := basic.Get("/seller/bulk/edit").Expect(http.StatusSeeOther).Location()
	shoptest.Equal(t, "the prompt", prompt, "/seller/upgrade?feature=bulk")

	growth := s.SignIn(s.Shop("growth", "growth").Email)
	growth.Get("/seller/bulk/edit?selected=true").Follow().Contains("Select from 1 to 250 products first.")
	growth.Post("/seller/bulk/edit?selected=true", "field", "status", "value", "draft").
		Follow().Contains("Select from 1 to 250 products first.")
}

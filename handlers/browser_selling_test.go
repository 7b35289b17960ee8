package handlers_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"stratos/handlers/sitetest"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
)

func TestBuyerOrdersWithoutScriptsAndFollowsTheOrderToItsRefund(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "scale")
	s.Create(actor, product.Product{Title: "Linen shirt", Options: []string{"Size"}, Variants: []product.Variant{
		{Options: []string{"Small"}, Price: new(money.Amount(4000))},
		{Options: []string{"Large"}, Price: new(money.Amount(4500)), Stock: new(int32(3))},
	}})
	seller := s.Browser().SignIn(actor.Email)
	seller.Click("Settings")
	seller.Fill("how_to_pay", "By transfer to 12-34")
	seller.Click("Save settings")
	seller.WaitForText("Settings saved")

	buyer := s.Browser().WithoutScripts()
	buyer.Open("/")
	buyer.Fill("q", "shirt\r")
	buyer.WaitForText("Results")
	buyer.Click("Linen shirt")
	buyer.Click("Large")
	buyer.WaitForText("$45.00", "Only 3 left")
	buyer.Fill("quantity", "2")
	buyer.Click("Add to cart")
	buyer.Click("Check out")
	buyer.Fill("name", "Jo Buyer", "email", "jo@example.com", "address", "1 Road")
	buyer.Do(chromedp.SendKeys(chromedp.CSS("[name=country]"), "Kenya"))
	buyer.Click("Place order")
	buyer.WaitForText("How to pay $90.00", "By transfer to 12-34")

	seller.Click("Orders")
	seller.Click("#1001")
	seller.Click("Mark as paid")
	seller.WaitForText("Marked as paid")
	seller.Click("Mark as shipped")
	seller.Fill("tracking_number", "TRK-9\r")
	seller.WaitForText("Marked as shipped")
	seller.Click("Refund")
	seller.Fill("amount", "15\r")
	seller.WaitForText("Partly refunded")
	buyer.Do(chromedp.Reload())
	buyer.WaitForText("on its way", "TRK-9", "Refunded -$15.00")

	seller.Click("Analytics")
	seller.WaitForText("Net sales $75.00", "Kenya", "1 new")
	seller.Click("Units sold")
	seller.WaitForText("Units sold by day")
	at := sitetest.Evaluate[[2]float64](seller,
		`(() => { const box = [...document.querySelectorAll(".hover-area")].at(-1).getBoundingClientRect();
			return [box.x + 5, box.y + 5] })()`)
	seller.Do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	seller.WaitUntil(
		`[...document.querySelectorAll(".tooltip")]
			.some((e) => getComputedStyle(e).display !== "none" && e.textContent.endsWith(": 2 (before: 0)"))`)
}

func TestBrandingIsPreviewedLiveSavedAndReset(t *testing.T) {
	s := sitetest.New(t)
	b := s.Browser().SignIn(s.Shop("shop", "scale").Email)
	const inYellow = `(({color, backgroundColor}) => color + backgroundColor)(
		getComputedStyle(document.querySelector(".logo"))) === "rgb(0, 0, 0)rgb(255, 238, 0)"`
	b.Click("Branding")
	b.Fill("tagline", "Bells <for> all")
	b.ChooseFile(saved(t, "logo.png", smallPNG(t)))
	sitetest.Evaluate[bool](b,
		`Object.assign(document.querySelector("[name=primary_color]"), {value: "#ffee00"})
			.dispatchEvent(new Event("input", {bubbles: true}))`)
	shows := func() {
		b.WaitForText("Bells <for> all")
		b.WaitUntil(inYellow + ` && document.querySelector(".logo img").naturalWidth === 8`)
	}
	shows()
	b.Click("Save branding")
	b.WaitForText("Branding saved")
	b.Click("View shop")
	b.WaitForText("Cart")
	shows()

	b.Open("/seller/branding")
	b.Click("Reset")
	b.WaitUntil(`!!document.querySelector("dialog[open]")`)
	b.Click("Reset")
	b.WaitForText("default look again")
	s.Visitor().Get("/shops/shop").Omits("Bells")
}

func TestPromotionIsStartedShownAndStoppedWithAReason(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	s.Create(actor, shoptest.Stocked("Brass bell", 4))
	s.SignInAdmin()
	b := s.Browser().SignIn(actor.Email)
	b.Click("Promotions")
	b.Click("Promote a product")
	b.Click("Brass bell")
	b.Click("Start promotion")
	b.WaitForText("Active", "Impressions", "1 of 5")
	b.Open("/?q=bell")
	b.WaitForText("Promoted")

	b.SignIn("admin@example.com").Click("Promotions")
	b.Click("Stop")
	b.Fill("reason", "The picture is of another bell")
	b.Click("Stop")
	b.WaitForText("Stopped")
	b.SignIn(actor.Email).Click("Promotions")
	b.WaitForText("The marketplace stopped it: “The picture is of another bell”")
}

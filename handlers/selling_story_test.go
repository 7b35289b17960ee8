package handlers_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
	"stratos/internal/support/money"
)

func TestBuyerOrdersWithoutScriptsAndFollowsTheOrderToItsRefund(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "scale")
	s.Create(actor, product.Product{Title: "Linen shirt", Options: []string{"Size"}, Variants: []product.Variant{
		{Options: []string{"Small"}, Price: new(money.Amount(4000))}, {Options: []string{"Large"}, Price: new(money.Amount(4500)), Stock: new(int32(3))},
	}})
	seller := s.browser().signIn(actor.Email)
	seller.press("Settings")
	seller.fill("how_to_pay", "By transfer to 12-34")
	seller.press("Save settings")
	seller.sees("Settings saved")

	buyer := s.browser().withoutScripts()
	buyer.open("/")
	buyer.fill("q", "shirt\r")
	buyer.sees("Results")
	buyer.press("Linen shirt")
	buyer.press("Large")
	buyer.sees("$45.00", "Only 3 left")
	buyer.fill("quantity", "2")
	buyer.press("Add to cart")
	buyer.press("Check out")
	buyer.fill("name", "Jo Buyer", "email", "jo@example.com", "address", "1 Road")
	buyer.do(chromedp.SendKeys(chromedp.CSS("[name=country]"), "Kenya"))
	buyer.press("Place order")
	buyer.sees("How to pay $90.00", "By transfer to 12-34")

	seller.press("Orders")
	seller.press("#1001")
	seller.press("Mark as paid")
	seller.sees("Marked as paid")
	seller.press("Mark as shipped")
	seller.fill("tracking_number", "TRK-9\r")
	seller.sees("Marked as shipped")
	seller.press("Refund")
	seller.fill("amount", "15\r")
	seller.sees("Partly refunded")
	buyer.do(chromedp.Reload())
	buyer.sees("on its way", "TRK-9", "Refunded -$15.00")

	seller.press("Analytics")
	seller.sees("Net sales $75.00", "Kenya", "1 new")
	seller.press("Units sold")
	seller.sees("Units sold by day")
	at := evaluate[[2]float64](seller, `(() => { const box = [...document.querySelectorAll(".hover-area")].at(-1).getBoundingClientRect(); return [box.x + 5, box.y + 5] })()`)
	seller.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	seller.until(`[...document.querySelectorAll(".tooltip")].some((e) => getComputedStyle(e).display !== "none" && e.textContent.endsWith(": 2 (before: 0)"))`)
}

func TestBrandingIsPreviewedLiveSavedAndReset(t *testing.T) {
	s := newSite(t)
	b := s.browser().signIn(s.Shop("shop", "scale").Email)
	const inYellow = `(({color, backgroundColor}) => color + backgroundColor)(getComputedStyle(document.querySelector(".logo"))) === "rgb(0, 0, 0)rgb(255, 238, 0)"`
	b.press("Branding")
	b.fill("tagline", "Bells <for> all")
	b.choose(saved(t, "logo.png", smallPNG(t)))
	evaluate[bool](b, `Object.assign(document.querySelector("[name=primary_color]"), {value: "#ffee00"}).dispatchEvent(new Event("input", {bubbles: true}))`)
	shows := func() {
		b.sees("Bells <for> all")
		b.until(inYellow + ` && document.querySelector(".logo img").naturalWidth === 8`)
	}
	shows()
	b.press("Save branding")
	b.sees("Branding saved")
	b.press("View shop")
	b.sees("Cart")
	shows()

	b.open("/seller/branding")
	b.press("Reset")
	b.until(`!!document.querySelector("dialog[open]")`)
	b.press("Reset")
	b.sees("default look again")
	s.visitor().get("/shops/shop").omits("Bells")
}

func TestPromotionIsStartedShownAndStoppedWithAReason(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "growth")
	s.Create(actor, shoptest.Stocked("Brass bell", 4))
	s.admin()
	b := s.browser().signIn(actor.Email)
	b.press("Promotions")
	b.press("Promote a product")
	b.press("Brass bell")
	b.press("Start promotion")
	b.sees("Active", "Impressions", "1 of 5")
	b.open("/?q=bell")
	b.sees("Promoted")

	b.signIn("admin@example.com").press("Promotions")
	b.press("Stop")
	b.fill("reason", "The picture is of another bell")
	b.press("Stop")
	b.sees("Stopped")
	b.signIn(actor.Email).press("Promotions")
	b.sees("The marketplace stopped it: “The picture is of another bell”")
}

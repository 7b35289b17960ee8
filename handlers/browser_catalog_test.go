package handlers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdp "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"stratos/handlers/sitetest"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
)

// shopifyExport has 60 products in two sizes, with what such files have: HTML
// over several lines, an apostrophe before the SKU, and rows with only a picture.
func shopifyExport() string {
	var file strings.Builder
	file.WriteString(
		"Handle,Title,Body (HTML),Vendor,Type,Tags,Published,Option1 Name,Option1 Value," +
			"Variant SKU,Variant Grams,Variant Inventory Tracker,Variant Inventory Qty,Variant Price,Image Src\n")
	for i := range 60 {
		fmt.Fprintf(&file,
			"bell-%[1]d,Brass bell %02[1]d,\"<p>Rings.</p>\n<p>Loudly.</p>\",Acme,Bells,"+
				"\"brass, loud\",true,Size,Small,'0%[1]d1,80,shopify,4,12.50,https://pictures.invalid/%[1]d.jpg\n", i)
		fmt.Fprintf(&file,
			"bell-%[1]d,,,,,,,,Large,'0%[1]d2,120,shopify,-1,15.00,\n"+
				"bell-%[1]d,,,,,,,,,,,,,,https://pictures.invalid/%[1]d-side.jpg\n", i)
	}
	return file.String()
}

func saved(t *testing.T, name, contents string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	shoptest.Check(t, os.WriteFile(path, []byte(contents), 0o600))
	return path
}

func TestFromSignUpThroughUpgradeToImportAndExport(t *testing.T) {
	s := sitetest.New(t)
	s.SignInAdmin()
	seller := s.Browser()
	seller.Open("/signup")
	seller.Fill("shop_name", "Bell Works", "email", "bells@example.com", "password", shoptest.Password)
	seller.Click("Open my shop")
	seller.WaitForText("Get started", "Basic", "0 of 100")
	seller.Click("Bulk import")
	seller.WaitForText("comes with Growth", "$50")
	seller.Click("Request upgrade")
	seller.WaitForText("Your request for Growth is pending")

	admin := s.Browser().SignIn("admin@example.com")
	admin.Click("Requests")
	admin.WaitForText("Bell Works", "for Bulk import and export")
	admin.Click("Approve")
	admin.WaitForText("Nothing is waiting")

	seller.Click("Bulk import")
	seller.WaitForText("Drop a file here")
	seller.ChooseFile(saved(t, "products_export.csv", shopifyExport()))
	seller.WaitForText("Read as a Shopify file", "Uses 60 products (of 10,000 left) and 120 import rows")
	seller.Click("Import 60 products")
	seller.Click("View products")
	seller.WaitForText("60 of the 10,000", "50 products on this page", "Brass bell 59", "$12.50 – $15.00")
	seller.WaitUntil(`!document.querySelector("tbody tr:first-child img")`) // the placeholder shows
	seller.Click("Next")
	seller.WaitForText("10 products on this page", "Brass bell 00")

	downloads := t.TempDir()
	_, err := chromedp.CallBrowser(seller.Ctx, cdp.SetDownloadBehavior,
		cdp.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads})
	shoptest.Check(t, err)
	seller.Click("Export")
	seller.Click("Download")
	var files []string
	shoptest.Eventually(t, "the download ends", func() bool {
		files, _ = filepath.Glob(filepath.Join(downloads, "bell-works-products-*.csv"))
		return len(files) == 1
	})
	seller.Open("/seller/bulk")
	seller.ChooseFile(files[0])
	seller.WaitForText("already match this file", "Unchanged 60")
}

func TestProductCanBeMadeAndArchivedWithAndWithoutScripts(t *testing.T) {
	s := sitetest.New(t)
	for slug, b := range map[string]sitetest.Browser{"scripts": s.Browser(), "none": s.Browser().WithoutScripts()} {
		actor := s.Shop(slug, "basic")
		b.SignIn(actor.Email)
		b.Click("Add product")
		b.Fill("title", "Linen shirt", "price", "40", "new_option", "Size", "new_option_values", "S, M, L")
		b.Click("Create variants")
		b.WaitForText("3 variants")
		b.Click("Remove the variant M")
		b.WaitForText("2 variants")
		b.ChooseFile(saved(t, "front.png", smallPNG(t)))
		if slug == "scripts" {
			b.WaitForText("Cover")
		}
		b.Click("Save product")
		b.WaitForText("Product saved")
		b.WaitUntil(`document.querySelector(".gallery img").naturalWidth === 8`)
		p := s.Products(actor)[0]
		shoptest.Equal(t, slug, fmt.Sprint(len(p.Images), " ", p.Variants[1].Name(), " ", *p.Variants[1].Price),
			"1 L 4000")

		b.Open("/seller/products")
		b.Click("Select Linen shirt")
		b.Click("Archive")
		b.WaitForText("1 product set to archived", "0 of the 100")
	}
}

func TestImportCanBeMatchedAppliedAndUndoneWithoutScripts(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	b := s.Browser().WithoutScripts().SignIn(actor.Email)
	b.Open("/seller/bulk")
	b.ChooseFile(saved(t, "stock.csv", "Name;Ask\nMug;4,50\n"))
	b.Click("Upload and preview")
	b.Click("Change columns")
	b.WaitForText("4,50")
	b.Do(chromedp.SendKeys(chromedp.CSS(`[aria-label="Read Ask as"]`), "Price"))
	b.Click("Update the preview")
	b.WaitForText("$4.50")
	b.Click("Import 1 product")
	b.Click("Undo")
	b.Click("Undo import")
	b.WaitForText("as it was before")
	shoptest.Equal(t, "products", len(s.Products(actor)), 0)
}

func TestNoPageScrollsSidewaysOnAPhone(t *testing.T) {
	s := sitetest.New(t)
	actor := s.SetTier(s.Shop("shop", "basic"), billing.Change{Tier: "scale", Status: billing.Trialing})
	long := strings.Repeat("Unbreakable", 9)
	s.Exec(t, "UPDATE sellers SET name = $1", long)
	s.Exec(t, "UPDATE users SET is_admin = true")
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale", Note: long}))
	s.Import(actor, strings.ReplaceAll(shopifyExport(), "Brass bell", long), bulk.Upload{})
	review := "/seller/bulk/imports/" + s.Import(actor,
		"handle,title,price,"+long+"\nbell-1,New,1,x\nnew,"+long+",x"+long+",x\n",
		bulk.Upload{DryRun: true, Name: long}).ID.String()
	paths := []string{
		review, review + "/columns", "/seller/products/" + s.Products(actor)[0].ID.String(), "/admin/sellers/shop",
	}
	listed := s.Products(actor)[1]
	s.Promote(actor, listed)
	bought := s.Buy(actor, listed, 1)
	paths = append(paths, "/shops/shop", "/shops/shop/products/"+listed.Handle, "/orders/"+string(bought.Token),
		"/seller/orders/"+bought.ID.String())
	owner := s.SignIn(actor.Email)
	for _, route := range s.Server.Routes() {
		if route.Method == "GET" && !strings.ContainsAny(route.Path, ":*") &&
			strings.HasPrefix(owner.Get(route.Path).Header.Get("Content-Type"), "text/html") {
			paths = append(paths, route.Path)
		}
	}
	b := s.Browser().SignIn(actor.Email)
	b.Do(chromedp.EmulateViewport(360, 740))
	for _, path := range paths {
		b.Open(path)
		shoptest.Equal(t, "headings of "+path, sitetest.Evaluate[int](b, `document.querySelectorAll("h1").length`), 1)
		shoptest.Equal(t, "width of "+path,
			sitetest.Evaluate[bool](b, "document.documentElement.scrollWidth <= innerWidth"), true)
	}
	b.Open("/seller/dashboard")
	b.Click("Menu")
	b.Click("Settings")
	b.WaitForText("Currency and time zone")
}

func TestImportAsksBeforeItOffersToApply(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "growth")
	b := s.Browser().WithoutScripts().SignIn(actor.Email)
	i := s.Import(actor, "Name,Price net,Price gross\nMug,10.00,11.90\n", previewOnly)
	page := "/seller/bulk/imports/" + i.ID.String()
	if strings.Contains(s.SignIn(actor.Email).Get(page).Body, `id="apply"`) {
		t.Error("the preview offers to apply before its question is answered")
	}
	b.Open(page)
	b.WaitForText("Which column is the price", "10.00", "$11.90")
	b.Do(chromedp.Click(chromedp.CSS(`[value="column-1"]`)))
	b.Click("Confirm answers")
	b.WaitForText("$10.00", "Read with your 1 answer")
	b.Click("Import 1 product")
	b.WaitForText("Imported on")
}

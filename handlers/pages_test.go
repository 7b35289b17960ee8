package handlers_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

var previewOnly = bulk.Upload{DryRun: true}

func TestSignInReturnsOnlyToLocalPaths(t *testing.T) {
	s := sitetest.New(t)
	email := s.Shop("shop", "basic").Email
	shoptest.Equal(t, "signed out", s.Visitor().Get("/seller/products?q=mug").Location(),
		"/login?next=%2Fseller%2Fproducts%3Fq%3Dmug")
	const home = "/seller/dashboard"
	for next, want := range map[string]string{
		"/seller/products?q=mug": "/seller/products?q=mug",
		"":                       home,
		"https://evil.example":   home,
		"//evil.example":         home,
		`/\evil.example`:         home,
		"/\t/evil.example":       home,
		"/%2Fevil.example":       home,
		"javascript:alert(1)":    home,
	} {
		r := s.Visitor().Post("/login", "email", email, "password", shoptest.Password, "next", next)
		shoptest.Equal(t, next, r.Location(), want)
		if cookie := r.Header.Get("Set-Cookie"); !strings.Contains(cookie, "HttpOnly") ||
			!strings.Contains(cookie, "SameSite=Lax") {
			t.Errorf("cookie: %s", cookie)
		}
	}
}

func TestForwardedAddressIsNotBelievedWithoutAProxy(t *testing.T) {
	s := sitetest.New(t)
	for i := range 3 {
		s.Visitor().WithHeader("X-Forwarded-For", fmt.Sprint("192.0.2.", i)).
			Post("/login", "email", "a@example.com", "password", "x").Expect(http.StatusUnauthorized)
	}
	shoptest.Equal(t, "counters: one account and one address",
		dbtest.Value[int](t, s.Database, "SELECT count(*) FROM sign_in_failures"), 2)
}

func TestUpgradePromptNamesTheCauseAndTheCheapestTier(t *testing.T) {
	s := sitetest.New(t)
	s.Limit("basic", access.Products, 1)
	actor := s.Shop("shop", "basic")
	owner := s.SignIn(actor.Email)
	staff := s.SignIn(s.Join(actor, access.Staff))

	owner.Get("/seller/bulk").Follow().
		Contains("Bulk import and export comes with Growth", "$50", "undo it", "Request upgrade").Omits("$100")
	owner.Get("/seller/upgrade?feature=analytics").Contains("Analytics comes with Scale", "$100")
	staff.Get("/seller/bulk").Follow().Contains("Ask shop@example.com").Omits("Request upgrade")
	s.Create(actor, shoptest.Simple("Mug", 100))
	owner.Get("/seller/products/new").Follow().Contains("reached your limit of 1 product", "10,000 products", "$50")
	owner.Get("/seller/upgrade?quota=products&wanted=20000").Contains("Upgrade to Scale")

	owner.Post("/seller/upgrade", "tier", "growth", "back", "/seller/upgrade?feature=bulk").Follow().
		Contains("is pending", "Withdraw").Omits("Request upgrade")
	staff.Get("/seller/bulk").Follow().Contains("is pending").Omits("Withdraw")
	owner.Post("/seller/upgrade/withdraw").Follow().Contains("withdrawn").Omits("is pending")

	s.SetTier(actor, billing.Change{Tier: "growth"})
	shoptest.Equal(t, "with the feature", owner.Get("/seller/upgrade?feature=bulk").Location(), "/seller/bulk")
	owner.Get("/seller/dashboard").Contains("Growth", "Renews on", "1 of 10,000")
}

func TestConsoleRecordsTheAdminWhoIsSignedIn(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "growth")
	admin := s.SignInAdmin()
	owner := s.SignIn(actor.Email)
	admin.Get("/admin/sellers?q=SHOP@").Contains("Shop shop").Omits("Shop other")
	admin.Get("/admin/sellers?tier=growth").Contains("Shop other").Omits("Shop shop")

	owner.Post("/seller/upgrade", "tier", "scale")
	decline := admin.Get("/admin/requests").Page().Find("dialog form").AttrOr("action", "")
	admin.Post(decline, "reason", "Your invoice is open").Follow().Contains("Nothing is waiting")
	owner.Get("/seller/plan").Contains("declined", "Your invoice is open")

	refused := admin.Post("/admin/sellers/shop/tier", "tier", "scale", "last_day", "2001-01-01", "reason", "Typed").
		Expect(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "kept", refused.Form("form[action$=tier]").Get("reason"), "Typed")
	admin.Post("/admin/sellers/shop/tier", "tier", "scale", "last_day", "2099-01-31", "trial", "true", "reason",
		"A long look",
		"admin_id", actor.UserID.String(), "actor", "someone else").Follow().
		Contains("The trial ends on 31 Jan 2099", "A long look")
	shoptest.Equal(t, "audited", dbtest.Value[string](t, s.Database,
		"SELECT actor || ' ' || email || ' ' || (after ->> 'expires_at') "+
			"FROM audit_log a JOIN users u ON u.id = a.user_id ORDER BY a.id DESC LIMIT 1"),
		"admin@example.com admin@example.com 2099-02-01T00:00:00Z")

	admin.Post("/admin/sellers/shop/direct", "direct", "true", "reason", "Ours").Follow().
		Contains("Direct seller, with no subscription")
	owner.Get("/admin/no-such-page").Expect(http.StatusForbidden)
}

func smallPNG(t *testing.T) string {
	t.Helper()
	var file bytes.Buffer
	shoptest.Check(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 8, 8))))
	return file.String()
}

const editor = "form[data-editor]"

func TestRefusedProductFormKeepsWhatWasTypedAndUploaded(t *testing.T) {
	s := sitetest.New(t)
	s.Limit("basic", access.Products, 1)
	actor := s.Shop("shop", "basic")
	owner := s.SignIn(actor.Email)
	form := owner.Get("/seller/products/new").Form(editor)
	form.Set("title", `<b>"Mug"</b>`)
	form.Set("price", "9,5")
	refused := owner.Upload("/seller/products/new", form, "pictures", smallPNG(t)).
		Expect(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "beside the price",
		strings.TrimSpace(refused.Page().Find("[name=price][aria-invalid] + .field-error").Text()),
		"Write an amount in digits, such as 19.99.")

	form = refused.Form(editor)
	shoptest.Equal(t, "kept", form.Get("title")+form.Get("price"), `<b>"Mug"</b>9,5`)
	form.Set("price", "9.5")
	owner.Upload("/seller/products/new", form, "pictures", "not a picture").Expect(http.StatusUnprocessableEntity).
		Contains("upload.dat was not added")
	owner.Upload("/seller/products/new", form, "", "").Follow().Contains("Product saved", `<b>"Mug"</b>`)
	shoptest.Equal(t, "picture",
		owner.Get(s.Products(actor)[0].Cover()).Expect(http.StatusOK).Header.Get("Content-Type"), "image/jpeg")

	full := owner.Upload("/seller/products/new", form, "", "").Expect(http.StatusForbidden).
		Contains("allows 1 product", "See your options")
	shoptest.Equal(t, "kept at a full quota", full.Form(editor).Get("price"), "9.5")
}

func TestSecondEditorGetsAConflictAndNeitherChangeIsLost(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	path := "/seller/products/" + s.Create(actor, shoptest.Simple("Mug", 500)).ID.String()
	first := s.SignIn(actor.Email)
	second := s.SignIn(s.Join(actor, access.Staff))
	theirs := first.Get(path).Form(editor)
	mine := second.Get(path).Form(editor)
	theirs.Set("price", "6.00")
	mine.Set("title", "Big mug")
	first.Upload(path, theirs, "", "").Expect(http.StatusSeeOther)

	conflict := second.Upload(path, mine, "", "").Expect(http.StatusConflict).
		Contains("Someone else changed", "$5.00", "$6.00")
	shoptest.Equal(t, "title meanwhile", s.Products(actor)[0].Title, "Mug")
	second.Upload(path, conflict.Form(editor), "", "").Expect(http.StatusSeeOther)
	p := s.Products(actor)[0]
	shoptest.Equal(t, "in the end", fmt.Sprint(p.Title, " ", *p.Variants[0].Price), "Big mug 600")

	first.Post("/seller/products/delete", "id", p.ID.String()).Contains("Delete this product?", "Big mug")
	first.Post("/seller/products/delete", "id", p.ID.String(), "confirmed", "true", "back", path).Follow().
		Contains("1 product deleted")
	gone := second.Upload(path, mine, "", "").Expect(http.StatusConflict).Contains("was deleted while")
	shoptest.Equal(t, "saves as", gone.Page().Find(editor).AttrOr("action", ""),
		"/seller/products/new?shop="+actor.SellerID.String())
}

func TestProductWithTheMostVariantsCanBeSavedUnchanged(t *testing.T) {
	s := sitetest.New(t)
	actor := s.Shop("shop", "basic")
	p := product.Product{
		Title:       "Screw",
		Status:      product.Draft,
		Options:     []string{"A", "B", "C"},
		Tags:        []string{"a, b"},
		Description: "one\ntwo",
	}
	for i := range product.MaxVariants {
		p.Variants = append(p.Variants, product.Variant{Options: []string{fmt.Sprint(i), "b", "c"}})
	}
	p = s.Create(actor, p)
	owner := s.SignIn(actor.Email)
	path := "/seller/products/" + p.ID.String()
	owner.Upload(path, owner.Get(path).Form(editor), "", "").Expect(http.StatusSeeOther)
	shoptest.Equal(t, "version", s.Products(actor)[0].Version, p.Version)
}

func TestFailingDatabaseGrantsNothing(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Log = slog.New(slog.DiscardHandler) })
	owner := s.SignIn(s.Shop("shop", "scale").Email)
	owner.Get("/readyz").Expect(http.StatusOK)
	s.Exec(t, "REVOKE ALL ON sign_ins, tiers FROM stratos_platform, stratos_visitor")
	owner.Get("/seller/bulk").Expect(http.StatusInternalServerError).Omits("permission denied")
	owner.Get("/readyz").Expect(http.StatusServiceUnavailable)
	owner.Get("/healthz").Expect(http.StatusOK)
}

func TestExportThatFailsMidwayBreaksTheDownload(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.Log = slog.New(slog.DiscardHandler) })
	actor := s.Shop("shop", "growth")
	var file strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&file, "p%d,%s,1\n", i, strings.Repeat("long ", 40))
	}
	s.Import(actor, "handle,title,price\n"+file.String(), bulk.Upload{})
	s.Exec(t, "UPDATE products SET tags = '{NULL}' WHERE handle = 'p2999'") // cannot be read
	owner := s.SignIn(actor.Email)
	for _, path := range []string{"/seller/bulk/export", "/api/seller/products/bulk-export"} {
		response, err := owner.Client.Get(s.URL + path)
		if err == nil {
			_, err = io.Copy(io.Discard, response.Body)
			shoptest.Check(t, response.Body.Close())
		}
		if err == nil && response.StatusCode == http.StatusOK {
			t.Errorf("%s gave a short file that looks whole", path)
		}
	}
}

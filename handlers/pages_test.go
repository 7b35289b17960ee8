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
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/bulk"
	"stratos/internal/catalog/product"
	"stratos/internal/shoptest"
)

var previewOnly = bulk.Upload{DryRun: true}

func TestSignInReturnsOnlyToLocalPaths(t *testing.T) {
	s := newSite(t)
	email := s.Shop("shop", "basic").Email
	shoptest.Equal(t, "signed out", s.visitor().get("/seller/products?q=mug").location(), "/login?next=%2Fseller%2Fproducts%3Fq%3Dmug")
	const home = "/seller/dashboard"
	for next, want := range map[string]string{
		"/seller/products?q=mug": "/seller/products?q=mug", "": home, "https://evil.example": home, "//evil.example": home,
		`/\evil.example`: home, "/\t/evil.example": home, "/%2Fevil.example": home, "javascript:alert(1)": home,
	} {
		r := s.visitor().post("/login", "email", email, "password", shoptest.Password, "next", next)
		shoptest.Equal(t, next, r.location(), want)
		if cookie := r.header.Get("Set-Cookie"); !strings.Contains(cookie, "HttpOnly") || !strings.Contains(cookie, "SameSite=Lax") {
			t.Errorf("cookie: %s", cookie)
		}
	}
}

func TestForwardedAddressIsNotBelievedWithoutAProxy(t *testing.T) {
	s := newSite(t)
	for i := range 3 {
		s.visitor().with("X-Forwarded-For", fmt.Sprint("192.0.2.", i)).post("/login", "email", "a@example.com", "password", "x").is(http.StatusUnauthorized)
	}
	shoptest.Equal(t, "counters: one account and one address", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM sign_in_failures"), 2)
}

func TestUpgradePromptNamesTheCauseAndTheCheapestTier(t *testing.T) {
	s := newSite(t)
	s.Limit("basic", access.Products, 1)
	actor := s.Shop("shop", "basic")
	owner, staff := s.signIn(actor.Email), s.signIn(s.Join(actor, access.Staff))

	owner.get("/seller/bulk").follow().says("Bulk import and export comes with Growth", "$50", "undo it", "Request upgrade").omits("$100")
	owner.get("/seller/upgrade?feature=analytics").says("Analytics comes with Scale", "$100")
	staff.get("/seller/bulk").follow().says("Ask shop@example.com").omits("Request upgrade")
	s.Create(actor, shoptest.Simple("Mug", 100))
	owner.get("/seller/products/new").follow().says("reached your limit of 1 product", "10,000 products", "$50")
	owner.get("/seller/upgrade?quota=products&wanted=20000").says("Upgrade to Scale")

	owner.post("/seller/upgrade", "tier", "growth", "back", "/seller/upgrade?feature=bulk").follow().says("is pending", "Withdraw").omits("Request upgrade")
	staff.get("/seller/bulk").follow().says("is pending").omits("Withdraw")
	owner.post("/seller/upgrade/withdraw").follow().says("withdrawn").omits("is pending")

	s.SetTier(actor, billing.Change{Tier: "growth"})
	shoptest.Equal(t, "with the feature", owner.get("/seller/upgrade?feature=bulk").location(), "/seller/bulk")
	owner.get("/seller/dashboard").says("Growth", "Renews on", "1 of 10,000")
}

func TestConsoleRecordsTheAdminWhoIsSignedIn(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	s.Shop("other", "growth")
	admin, owner := s.admin(), s.signIn(actor.Email)
	admin.get("/admin/sellers?q=SHOP@").says("Shop shop").omits("Shop other")
	admin.get("/admin/sellers?tier=growth").says("Shop other").omits("Shop shop")

	owner.post("/seller/upgrade", "tier", "scale")
	decline := admin.get("/admin/requests").page().Find("dialog form").AttrOr("action", "")
	admin.post(decline, "reason", "Your invoice is open").follow().says("Nothing is waiting")
	owner.get("/seller/plan").says("declined", "Your invoice is open")

	refused := admin.post("/admin/sellers/shop/tier", "tier", "scale", "last_day", "2001-01-01", "reason", "Typed").is(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "kept", refused.form("form[action$=tier]").Get("reason"), "Typed")
	admin.post("/admin/sellers/shop/tier", "tier", "scale", "last_day", "2099-01-31", "trial", "true", "reason", "A long look",
		"admin_id", actor.UserID.String(), "actor", "someone else").follow().says("The trial ends on 31 Jan 2099", "A long look")
	shoptest.Equal(t, "audited", dbtest.Value[string](t, s.Database,
		"SELECT actor || ' ' || email || ' ' || (after ->> 'expires_at') FROM audit_log a JOIN users u ON u.id = a.user_id ORDER BY a.id DESC LIMIT 1"),
		"admin@example.com admin@example.com 2099-02-01T00:00:00Z")

	admin.post("/admin/sellers/shop/direct", "direct", "true", "reason", "Ours").follow().says("Direct seller, with no subscription")
	owner.get("/admin/no-such-page").is(http.StatusForbidden)
}

func smallPNG(t *testing.T) string {
	t.Helper()
	var file bytes.Buffer
	shoptest.Check(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 8, 8))))
	return file.String()
}

const editor = "form[data-editor]"

func TestRefusedProductFormKeepsWhatWasTypedAndUploaded(t *testing.T) {
	s := newSite(t)
	s.Limit("basic", access.Products, 1)
	actor := s.Shop("shop", "basic")
	owner := s.signIn(actor.Email)
	form := owner.get("/seller/products/new").form(editor)
	form.Set("title", `<b>"Mug"</b>`)
	form.Set("price", "9,5")
	refused := owner.upload("/seller/products/new", form, "pictures", smallPNG(t)).is(http.StatusUnprocessableEntity)
	shoptest.Equal(t, "beside the price", strings.TrimSpace(refused.page().Find("[name=price][aria-invalid] + .field-error").Text()), "Write an amount in digits, such as 19.99.")

	form = refused.form(editor)
	shoptest.Equal(t, "kept", form.Get("title")+form.Get("price"), `<b>"Mug"</b>9,5`)
	form.Set("price", "9.5")
	owner.upload("/seller/products/new", form, "pictures", "not a picture").is(http.StatusUnprocessableEntity).says("upload.dat was not added")
	owner.upload("/seller/products/new", form, "", "").follow().says("Product saved", `<b>"Mug"</b>`)
	shoptest.Equal(t, "picture", owner.get(s.Products(actor)[0].Cover()).is(http.StatusOK).header.Get("Content-Type"), "image/jpeg")

	full := owner.upload("/seller/products/new", form, "", "").is(http.StatusForbidden).says("allows 1 product", "See your options")
	shoptest.Equal(t, "kept at a full quota", full.form(editor).Get("price"), "9.5")
}

func TestSecondEditorGetsAConflictAndNeitherChangeIsLost(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	path := "/seller/products/" + s.Create(actor, shoptest.Simple("Mug", 500)).ID.String()
	first, second := s.signIn(actor.Email), s.signIn(s.Join(actor, access.Staff))
	theirs, mine := first.get(path).form(editor), second.get(path).form(editor)
	theirs.Set("price", "6.00")
	mine.Set("title", "Big mug")
	first.upload(path, theirs, "", "").is(http.StatusSeeOther)

	conflict := second.upload(path, mine, "", "").is(http.StatusConflict).says("Someone else changed", "$5.00", "$6.00")
	shoptest.Equal(t, "title meanwhile", s.Products(actor)[0].Title, "Mug")
	second.upload(path, conflict.form(editor), "", "").is(http.StatusSeeOther)
	p := s.Products(actor)[0]
	shoptest.Equal(t, "in the end", fmt.Sprint(p.Title, " ", *p.Variants[0].Price), "Big mug 600")

	first.post("/seller/products/delete", "id", p.ID.String()).says("Delete this product?", "Big mug")
	first.post("/seller/products/delete", "id", p.ID.String(), "confirmed", "true", "back", path).follow().says("1 product deleted")
	gone := second.upload(path, mine, "", "").is(http.StatusConflict).says("was deleted while")
	shoptest.Equal(t, "saves as", gone.page().Find(editor).AttrOr("action", ""), "/seller/products/new?shop="+actor.SellerID.String())
}

func TestProductWithTheMostVariantsCanBeSavedUnchanged(t *testing.T) {
	s := newSite(t)
	actor := s.Shop("shop", "basic")
	p := product.Product{Title: "Screw", Status: product.Draft, Options: []string{"A", "B", "C"}, Tags: []string{"a, b"}, Description: "one\ntwo"}
	for i := range product.MaxVariants {
		p.Variants = append(p.Variants, product.Variant{Options: []string{fmt.Sprint(i), "b", "c"}})
	}
	p = s.Create(actor, p)
	owner, path := s.signIn(actor.Email), "/seller/products/"+p.ID.String()
	owner.upload(path, owner.get(path).form(editor), "", "").is(http.StatusSeeOther)
	shoptest.Equal(t, "version", s.Products(actor)[0].Version, p.Version)
}

func TestFailingDatabaseGrantsNothing(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.Log = slog.New(slog.DiscardHandler) })
	owner := s.signIn(s.Shop("shop", "scale").Email)
	owner.get("/readyz").is(http.StatusOK)
	s.Exec(t, "REVOKE ALL ON sign_ins, tiers FROM stratos_platform, stratos_visitor")
	owner.get("/seller/bulk").is(http.StatusInternalServerError).omits("permission denied")
	owner.get("/readyz").is(http.StatusServiceUnavailable)
	owner.get("/healthz").is(http.StatusOK)
}

func TestExportThatFailsMidwayBreaksTheDownload(t *testing.T) {
	s := newSite(t, func(c *handlers.Config) { c.Log = slog.New(slog.DiscardHandler) })
	actor := s.Shop("shop", "growth")
	var file strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&file, "p%d,%s,1\n", i, strings.Repeat("long ", 40))
	}
	s.Import(actor, "handle,title,price\n"+file.String(), bulk.Upload{})
	s.Exec(t, "UPDATE products SET tags = '{NULL}' WHERE handle = 'p2999'") // cannot be read
	owner := s.signIn(actor.Email)
	for _, path := range []string{"/seller/bulk/export", "/api/seller/products/bulk-export"} {
		response, err := owner.client.Get(s.url + path)
		if err == nil {
			_, err = io.Copy(io.Discard, response.Body)
			shoptest.Check(t, response.Body.Close())
		}
		if err == nil && response.StatusCode == http.StatusOK {
			t.Errorf("%s gave a short file that looks whole", path)
		}
	}
}

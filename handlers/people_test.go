package handlers_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"github.com/pquerna/otp/totp"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
)

// linkFor is where the newest mail to an address leads.
func (s *site) linkFor(email string) string {
	s.t.Helper()
	return dbtest.Value[string](s.t, s.Database, "SELECT path FROM mails WHERE recipient = $1 ORDER BY created_at DESC LIMIT 1", email)
}

func TestInvitedPersonJoinsIsHandedTheShopAndRemovesItsFounder(t *testing.T) {
	s := newSite(t)
	founder := s.browser().signIn(s.Shop("shop", "basic").Email)
	founder.press("Team")
	founder.fill("email", "sam@example.com")
	founder.press("Send invitation")
	founder.sees("Invited as staff", "No more can join")

	sam, link := s.visitor(), s.linkFor("sam@example.com")
	sam.get(link).says("Join Shop shop")
	sam.post(link, "new", "true", "password", "short").is(http.StatusUnprocessableEntity)
	sam.post(link, "new", "true", "password", shoptest.Password).follow().says("How Shop shop stands")
	sam.get(link).is(http.StatusNotFound)

	founder.press("Team")
	founder.press("Transfer ownership")
	founder.sees("Transfer the shop to sam@example.com?")
	evaluate[bool](founder, `(document.querySelector("dialog[open] .primary").click(), true)`)
	founder.sees("you are an admin of it")
	remove := func(email string) reply {
		return sam.post(sam.get("/seller/team").page().Find(`[data-member="`+email+`"] form[action*=remove]`).AttrOr("action", ""))
	}
	remove("sam@example.com").follow().says("owner").omits("You have left")
	remove("shop@example.com").follow().says("no longer have access")
	founder.open("/seller/products")
	founder.sees("not a member of any shop")
}

func TestFormNeverSavesIntoAnotherShop(t *testing.T) {
	s := newSite(t)
	first := s.Shop("first", "scale")
	mug := s.Create(first, shoptest.Simple("Mug", 900))
	s.Promote(first, mug)
	s.key(first, "products:read")
	s.Join(first, access.Staff)
	order, preview := s.Buy(first, mug, 1), s.Import(first, "title,price\nBowl,5\n", previewOnly)
	me, actions := s.signIn(first.Email), map[string]bool{}
	for _, page := range []string{
		"products", "products/new", "products/" + mug.ID.String(), "orders/" + order.ID.String(), "bulk", "bulk/imports/" + preview.ID.String(),
		"bulk/imports/" + preview.ID.String() + "/columns", "promotions", "promotions/new", "branding", "api-keys", "api-keys/new",
		"account-manager", "team", "plan/downgrade?tier=basic", "settings",
	} {
		forms := me.get("/seller/" + page).is(http.StatusOK).page().Find("main form[method=post], main [formaction]")
		forms.Each(func(_ int, form *goquery.Selection) {
			actions[form.AttrOr("formaction", form.AttrOr("action", ""))] = true
		})
		shoptest.Equal(t, page+" has a form", forms.Length() > 0, true)
	}
	me.post("/account/shops", "shop_name", "Second").follow().says("How Second stands")
	_, err := billing.SetTier(t.Context(), s.Admin, "second", billing.Change{Tier: "scale"})
	shoptest.Check(t, err)
	for action := range actions {
		me.post(action, "shop_name", "Taken").is(http.StatusConflict).says("This form is for another shop")
	}
	me.post("/seller/settings", "shop_name", "Taken").is(http.StatusConflict).says("several shops")
	me.post("/account/shops/switch", "id", first.SellerID.String())
	me.post("/seller/settings?shop="+first.SellerID.String(), "shop_name", "Renamed").follow().says("Settings saved")
	me.get("/account/shops").says("Renamed", "Second").omits("Taken")
}

func TestSecondFactorGuardsSignInEvenAfterAReset(t *testing.T) {
	s := newSite(t)
	email := s.Shop("shop", "basic").Email
	me := s.signIn(email)
	secret := me.post("/account/second-factor", "current_password", shoptest.Password).follow().page().Find("code").Text()
	shoptest.Equal(t, "the picture", me.get("/account/second-factor/qr").header.Get("Content-Type"), "image/png")
	me.post("/account/second-factor/confirm", "code", "x").is(http.StatusUnprocessableEntity)
	code, err := totp.GenerateCode(secret, time.Now())
	shoptest.Check(t, err)
	recovery := strings.Fields(me.post("/account/second-factor/confirm", "code", code).page().Find("code").Text())

	other := s.visitor()
	other.post("/forgot", "email", email).follow().says("outbox")
	other.post(s.linkFor(email), "password", "another password").follow().says("Your password is set")
	shoptest.Equal(t, "the old sign-in", verdict(me.get("/account")), "sign in")
	other.post("/login", "email", email, "password", "another password", "next", "/seller/team").follow().says("One more step")
	shoptest.Equal(t, "without a code", verdict(other.get("/seller/team")), "sign in")
	other.post("/login/code", "code", code).is(http.StatusUnprocessableEntity)
	other.post("/login/code", "code", recovery[0], "next", "/seller/team").follow().says("Members")
}

func TestSignInCanBeRevokedOnlyByItsOwner(t *testing.T) {
	s := newSite(t)
	email := s.Shop("shop", "basic").Email
	s.Exec(t, "DELETE FROM sign_ins")
	here, there := s.signIn(email), s.signIn(email)
	revoke := here.get("/account").page().Find("[formaction$=revoke]").AttrOr("formaction", "")
	s.signIn(s.Shop("other", "basic").Email).post(revoke, "password", shoptest.Password)
	there.get("/account").is(http.StatusOK)
	here.post(revoke, "password", shoptest.Password).follow().says("has ended")
	shoptest.Equal(t, "revoked", verdict(there.get("/account")), "sign in")
}

func TestAdminWhoViewsAShopCanChangeNothing(t *testing.T) {
	s := newSite(t)
	s.Create(s.Shop("shop", "scale"), shoptest.Simple("Mug", 900))
	admin := s.admin()
	admin.post("/admin/sellers/shop/view").follow().says("You are viewing Shop shop")
	for _, route := range s.server.Routes() {
		path := regexp.MustCompile(`:\w+`).ReplaceAllString(route.Path, "0190a000-0000-7000-8000-000000000000")
		switch {
		case !strings.Contains(path, "/seller/"):
		case route.Method != http.MethodGet:
			admin.send(route.Method, path, "", "").is(http.StatusForbidden).says("only viewing")
		default:
			shoptest.Equal(t, path, verdict(admin.get(path)), "let in")
		}
	}
	admin.get("/admin/audit/export?action=seller.viewed").says("admin@example.com", "shop")
	admin.post("/account/stop-viewing")
	admin.get("/seller/products").is(http.StatusForbidden)
}

func TestOutboxShowsLinksOnlyWhileMailIsNotSent(t *testing.T) {
	for name, sends := range map[string]bool{"without SMTP": false, "with SMTP": true} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, func(c *handlers.Config) { c.SendsMail = sends })
			link := s.linkFor(s.Shop("shop", "basic").Email)
			s.admin().get("/admin/outbox").says("Confirm your e-mail address").mentions(!sends, []string{link, "not being sent"})
			s.visitor().post(link).follow().says("address is confirmed")
		})
	}
}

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
	"stratos/handlers/sitetest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
)

// invitationLink is where the newest mail to an address leads.
func invitationLink(s *sitetest.Site, email string) string {
	s.T.Helper()
	return dbtest.Value[string](s.T, s.Database,
		"SELECT path FROM mails WHERE recipient = $1 ORDER BY created_at DESC LIMIT 1", email)
}

func TestInvitedPersonJoinsIsHandedTheShopAndRemovesItsFounder(t *testing.T) {
	s := sitetest.New(t)
	founder := s.Browser().SignIn(s.Shop("shop", "basic").Email)
	founder.Click("Team")
	founder.Fill("email", "sam@example.com")
	founder.Click("Send invitation")
	founder.WaitForText("Invited as staff", "No more can join")

	sam := s.Visitor()
	link := invitationLink(s, "sam@example.com")
	sam.Get(link).Contains("Join Shop shop")
	sam.Post(link, "new", "true", "password", "short").Expect(http.StatusUnprocessableEntity)
	sam.Post(link, "new", "true", "password", shoptest.Password).Follow().Contains("An overview of Shop shop today")
	sam.Get(link).Expect(http.StatusNotFound)

	founder.Click("Team")
	founder.Click("Transfer ownership")
	founder.WaitForText("Transfer the shop to sam@example.com?")
	sitetest.Evaluate[bool](founder, `(document.querySelector("dialog[open] .primary").click(), true)`)
	founder.WaitForText("you are an admin of it")
	remove := func(email string) sitetest.Response {
		return sam.Post(
			sam.Get("/seller/team").Page().Find(`[data-member="`+email+`"] form[action*=remove]`).AttrOr("action", ""))
	}
	remove("sam@example.com").Follow().Contains("owner").Omits("You have left")
	remove("shop@example.com").Follow().Contains("no longer have access")
	founder.Open("/seller/products")
	founder.WaitForText("not a member of any shop")
}

func TestFormNeverSavesIntoAnotherShop(t *testing.T) {
	s := sitetest.New(t)
	first := s.Shop("first", "scale")
	mug := s.Create(first, shoptest.Simple("Mug", 900))
	s.Promote(first, mug)
	s.WithKey(first, "products:read")
	s.Join(first, access.Staff)
	order := s.Buy(first, mug, 1)
	preview := s.Import(first, "title,price\nBowl,5\n", previewOnly)
	me := s.SignIn(first.Email)
	actions := map[string]bool{}
	for _, page := range []string{
		"products", "products/new", "products/" + mug.ID.String(), "orders/" + order.ID.String(), "bulk",
		"bulk/imports/" + preview.ID.String(),
		"bulk/imports/" + preview.ID.String() + "/columns", "promotions", "promotions/new", "branding", "api-keys",
		"api-keys/new", "bulk/edit",
		"account-manager", "team", "plan/downgrade?tier=basic", "settings",
	} {
		forms := me.Get("/seller/" + page).Expect(http.StatusOK).Page().
			Find("main form[method=post], main [formaction]:not([formmethod=get])")
		forms.Each(func(_ int, form *goquery.Selection) {
			actions[form.AttrOr("formaction", form.AttrOr("action", ""))] = true
		})
		shoptest.Equal(t, page+" has a form", forms.Length() > 0, true)
	}
	me.Post("/account/shops", "shop_name", "Second").Follow().Contains("An overview of Second today")
	_, err := billing.SetTier(t.Context(), s.Admin, "second", billing.Change{Tier: "scale"})
	shoptest.Check(t, err)
	for action := range actions {
		me.Post(action, "shop_name", "Taken").Expect(http.StatusConflict).Contains("This form is for another shop")
	}
	me.Post("/seller/settings", "shop_name", "Taken").Expect(http.StatusConflict).Contains("several shops")
	me.Post("/account/shops/switch", "id", first.SellerID.String())
	me.Post("/seller/settings?shop="+first.SellerID.String(), "shop_name", "Renamed").Follow().
		Contains("Settings saved")
	me.Get("/account/shops").Contains("Renamed", "Second").Omits("Taken")
}

func TestSecondFactorGuardsSignInEvenAfterAReset(t *testing.T) {
	s := sitetest.New(t)
	email := s.Shop("shop", "basic").Email
	me := s.SignIn(email)
	secret := me.Post("/account/second-factor", "current_password", shoptest.Password).Follow().Page().Find("code").
		Text()
	shoptest.Equal(t, "the picture", me.Get("/account/second-factor/qr").Header.Get("Content-Type"), "image/png")
	me.Post("/account/second-factor/confirm", "code", "x").Expect(http.StatusUnprocessableEntity)
	code, err := totp.GenerateCode(secret, time.Now())
	shoptest.Check(t, err)
	recovery := strings.Fields(me.Post("/account/second-factor/confirm", "code", code).Page().Find("code").Text())

	other := s.Visitor()
	other.Post("/forgot", "email", email).Follow().Contains("outbox")
	other.Post(invitationLink(s, email), "password", "another password").Follow().Contains("Your password is set")
	shoptest.Equal(t, "the old sign-in", verdict(me.Get("/account")), "sign in")
	other.Post("/login", "email", email, "password", "another password", "next", "/seller/team").Follow().
		Contains("One more step")
	shoptest.Equal(t, "without a code", verdict(other.Get("/seller/team")), "sign in")
	other.Post("/login/code", "code", code).Expect(http.StatusUnprocessableEntity)
	other.Post("/login/code", "code", recovery[0], "next", "/seller/team").Follow().Contains("Members")
}

func TestSignInCanBeRevokedOnlyByItsOwner(t *testing.T) {
	s := sitetest.New(t)
	email := s.Shop("shop", "basic").Email
	s.Exec(t, "DELETE FROM sign_ins")
	here := s.SignIn(email)
	there := s.SignIn(email)
	revoke := here.Get("/account").Page().Find("[formaction$=revoke]").AttrOr("formaction", "")
	s.SignIn(s.Shop("other", "basic").Email).Post(revoke, "password", shoptest.Password)
	there.Get("/account").Expect(http.StatusOK)
	here.Post(revoke, "password", shoptest.Password).Follow().Contains("has ended")
	shoptest.Equal(t, "revoked", verdict(there.Get("/account")), "sign in")
}

func TestAdminWhoViewsAShopCanChangeNothing(t *testing.T) {
	s := sitetest.New(t)
	s.Server.Use(markReached)
	s.Create(s.Shop("shop", "scale"), shoptest.Simple("Mug", 900))
	admin := s.SignInAdmin()
	admin.Post("/admin/sellers/shop/view").Follow().Contains("You are viewing Shop shop")
	for _, route := range s.Server.Routes() {
		path := regexp.MustCompile(`:\w+`).ReplaceAllString(route.Path, "0190a000-0000-7000-8000-000000000000")
		switch {
		case !strings.Contains(path, "/seller/"):
		case route.Method != http.MethodGet, path == "/seller/plan/return": // which stores what Stripe says
			admin.Send(route.Method, path, "", "").Expect(http.StatusForbidden).Contains("only viewing")
		default:
			shoptest.Equal(t, path, verdict(admin.Get(path)), "let in")
		}
	}
	admin.Get("/admin/audit/export?action=seller.viewed").Contains("admin@example.com", "shop")
	admin.Post("/account/stop-viewing")
	admin.Get("/seller/products").Expect(http.StatusForbidden)
}

func TestOutboxShowsLinksOnlyWhileMailIsNotSent(t *testing.T) {
	for name, sends := range map[string]bool{"without SMTP": false, "with SMTP": true} {
		t.Run(name, func(t *testing.T) {
			s := sitetest.New(t, func(c *handlers.Config) { c.SendsMail = sends })
			link := invitationLink(s, s.Shop("shop", "basic").Email)
			outbox := s.SignInAdmin().Get("/admin/outbox").Contains("Confirm your e-mail address")
			if sends {
				outbox.Omits(link, "not being sent")
			} else {
				outbox.Contains(link, "not being sent")
			}
			s.Visitor().Post(link).Follow().Contains("address is confirmed")
		})
	}
}

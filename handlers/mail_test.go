package handlers_test

import (
	"net/http"
	"testing"

	"stratos/db/dbtest"
	"stratos/db/store"
	"stratos/handlers"
	"stratos/handlers/sitetest"
	"stratos/internal/console"
	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
)

func newestMail(s *sitetest.Site, recipient string) store.Mail {
	mails, _, err := console.Outbox(s.T.Context(), s.Admin, recipient, "")
	shoptest.Check(s.T, err)
	return mails[0].Mail
}

func TestMailedLinksOpenTheShopThatTheyAreAbout(t *testing.T) {
	s := sitetest.New(t)
	first := s.Shop("first", "basic")
	second := s.Shop("second", "growth")
	planLink := mail.Link("", newestMail(s, second.Email))
	s.Buy(second, s.Create(second, shoptest.Simple("Teapot", 900)), 1)
	orderLink := mail.Link("", newestMail(s, second.Email))

	me := s.SignIn(first.Email)
	me.Get(orderLink).Expect(http.StatusNotFound).Contains("not a member of that shop")
	s.Exec(t, "INSERT INTO members (seller_id, user_id, role) VALUES ($1, $2, 'owner')", second.SellerID, first.UserID)
	for _, link := range []string{orderLink, planLink} {
		me.Post("/account/shops/switch", "id", first.SellerID.String())
		me.Get(link).Expect(http.StatusOK)
		me.Get("/seller/orders").Contains(shoptest.Buyer.Name)
	}
	// A form that was opened before the link does not write to the other shop.
	me.Post("/seller/settings?shop="+first.SellerID.String(), "shop_name", "Wrong").Expect(http.StatusConflict)

	guest := s.Visitor()
	next := guest.Get(orderLink).Follow().Form("form").Get("next")
	guest.Post("/login", "email", first.Email, "password", shoptest.Password, "next", next).Follow().Contains("Teapot")
}

func TestAdminTestsResendsAndDiscardsMail(t *testing.T) {
	s := sitetest.New(t, func(c *handlers.Config) { c.SendsMail = true })
	admin := s.SignInAdmin()
	admin.Post("/admin/outbox/test", "email", "nobody").Follow().Contains("Enter an e-mail address")
	admin.Post("/admin/outbox/test").Follow().Contains("To admin@example.com", "Test mail", "Waiting")
	admin.Post("/admin/outbox/test", "email", "Ann@example.com").Follow().Contains("To ann@example.com")

	path := "/admin/outbox/" + newestMail(s, "ann@").ID.String()
	s.Exec(t, `UPDATE mails SET refused = true, due_at = NULL, last_error = '550 No such mailbox'
		WHERE recipient = 'ann@example.com'`)
	admin.Get("/admin/outbox").Contains("Refused", "550 No such mailbox", "Resend")
	admin.Post(path + "/resend").Follow().Contains("queued again").Omits("Refused")
	admin.Post(path + "/discard").Follow().Contains("is discarded").Omits("ann@example.com")
	admin.Post(path + "/resend").Follow().Contains("has been sent or discarded")

	s.Exec(t, "UPDATE mails SET created_at = now() - interval '2 hours'")
	admin.Get("/admin/outbox").Contains("Stale", "out of date")
	admin.Post("/admin/outbox/discard-stale").Follow().Contains("Discarded 1 stale mail.", "Nothing is waiting")
	admin.Get("/admin/audit").Contains("Sent a test mail", "Resent a mail", "Discarded mail")
}

func TestTestMailNeedsAServer(t *testing.T) {
	s := sitetest.New(t)
	s.SignInAdmin().Post("/admin/outbox/test").Follow().Contains("Set STRATOS_SMTP_URL first")
	shoptest.Equal(t, "mails", dbtest.Value[int](t, s.Database, "SELECT count(*) FROM mails"), 0)
}

package mail_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/uuid"

	"stratos/db"
	"stratos/db/dbtest"
	"stratos/db/store"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/console"
	"stratos/internal/order"
	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func send(t *testing.T, m *shoptest.Market, n mail.Notice, recipients ...string) {
	t.Helper()
	n.Paragraphs = []string{"News."}
	shoptest.Check(t, m.Platform(t.Context(), func(tx *db.Tx) error {
		return mail.Send(t.Context(), tx, n, recipients...)
	}))
}

func waiting(t *testing.T, m *shoptest.Market, recipient string) int {
	t.Helper()
	mails, _, err := console.Outbox(t.Context(), m.Admin, recipient, "")
	shoptest.Check(t, err)
	return len(mails)
}

func drain(t *testing.T, m *shoptest.Market) {
	t.Helper()
	shoptest.Eventually(t, "the outbox is empty", func() bool { return waiting(t, m, "") == 0 })
}

// firstAttempt waits until the only mail has been tried, and gives its status and error.
func firstAttempt(t *testing.T, m *shoptest.Market) (status, lastError string) {
	t.Helper()
	shoptest.Eventually(t, "there has been an attempt", func() bool {
		status = dbtest.Value[string](t, m.Database, "SELECT mail_status(m) FROM mails m")
		return status != "waiting" && status != "sending"
	})
	return status, dbtest.Value[string](t, m.Database, "SELECT last_error FROM mails")
}

func TestMailWaitsInTheOutboxUntilThereIsAServer(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	notice := mail.Notice{Key: "news", Subject: "Hello", Button: "Open", Path: "/orders/SECRET"}
	send(t, m, notice, "ann@example.com", "bob@example.com")
	send(t, m, notice, "ann@example.com")
	shoptest.Equal(t, "waiting", waiting(t, m, ""), 2)
	shoptest.Equal(t, "waiting for Ann", waiting(t, m, "ANN@"), 1)

	server := connect(t, m, "")
	drain(t, m.RunJobs())
	shoptest.Equal(t, "to Ann", server.count("To: <ann@example.com>"), 1)
	for _, part := range []string{"Subject: Hello", "Open: " + m.Mail.Origin + "/orders/SECRET", "<h1>Hello</h1>"} {
		shoptest.Equal(t, part, server.count(part), 2)
	}
	shoptest.Equal(t, "links kept", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM mails WHERE path <> ''"), 0)
	send(t, m, notice, "ann@example.com")
	shoptest.Equal(t, "the same notice after it was sent", m.Mailed("ann@example.com", "Hello"), 1)
}

func TestMailCommitsWithItsChange(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	failure := errors.New("the change failed")
	err := m.Platform(t.Context(), func(tx *db.Tx) error {
		shoptest.Check(t, mail.Send(t.Context(), tx, mail.Notice{Paragraphs: []string{"News."}}, "ann@example.com"))
		return failure
	})
	shoptest.Equal(t, "error", err, failure)
	shoptest.Equal(t, "mails", waiting(t, m, ""), 0)
}

func TestOrdersAndRequestsAreAnnouncedOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	actor := m.RunJobs().Shop("shop", "basic")
	m.AddAdmin("admin@example.com")
	staff := m.Join(actor, access.Staff)
	token := order.NewToken(actor.SellerID)
	cart := shoptest.Cart(m.Create(actor, shoptest.Simple("Mug", 900)), 2)
	for range 2 {
		shoptest.Check(t, order.Place(t.Context(), m.DB, token, shoptest.Buyer, cart))
		shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "growth"}))
	}
	queue, err := billing.ReadQueue(t.Context(), m.Admin)
	shoptest.Check(t, err)
	shoptest.Check(t, billing.Decline(t.Context(), m.Admin, "shop", queue.Waiting[0].Request.ID, "Not yet."))
	shoptest.Eventually(t, "the admin is told", func() bool {
		return m.Mailed("admin@example.com", "asks for Growth") > 0
	})
	drain(t, m)
	for _, words := range []string{
		"Subject: New order #",
		"Subject: Your order #",
		"We have your request",
		"Subject: Shop shop asks for Growth",
		"Not yet.",
		"Subject: Confirm your",
	} {
		shoptest.Equal(t, words, server.count(words), 1)
	}
	shoptest.Equal(t, "to the owner", m.Mailed(actor.Email, "for $18.00"), 1)
	shoptest.Equal(t, "to the buyer", m.Mailed(shoptest.Buyer.Email, "from Shop shop"), 1)
	shoptest.Equal(t, "to the staff", m.Mailed(staff, ""), 0)
}

func TestAnswersToAnOrdersMailsReachTheOtherSide(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	owner := m.Shop("shop", "basic")
	mug := m.Create(owner, shoptest.Simple("Mug", 900))
	m.Exec(t, "UPDATE sellers SET contact_email = ''")
	m.Buy(owner, mug, 1)
	m.Exec(t, "UPDATE sellers SET contact_email = 'help@example.com'")
	m.Buy(owner, mug, 1)
	drain(t, m.RunJobs())
	for _, c := range []struct{ subject, replyTo string }{
		{"Your order #1001", owner.Email},
		{"Your order #1002", "help@example.com"},
		{"New order #1001", shoptest.Buyer.Email},
	} {
		shoptest.Equal(t, c.subject, server.count("Subject: "+c.subject, "Reply-To: <"+c.replyTo+">"), 1)
	}
}

func TestLinksToASellersPagesNameTheShop(t *testing.T) {
	t.Parallel()
	seller := uuid.New()
	for path, want := range map[string]string{
		"/seller":                        "/seller?shop=" + seller.String(),
		"/seller/orders/1":               "/seller/orders/1?shop=" + seller.String(),
		"/seller/upgrade?quota=products": "/seller/upgrade?quota=products&shop=" + seller.String(),
		"/seller/plan?shop=other":        "/seller/plan?shop=other",
		"/orders/TOKEN":                  "/orders/TOKEN",
		"/admin/sellers/shop":            "/admin/sellers/shop",
	} {
		shoptest.Equal(t, path, mail.Link("", store.Mail{SellerID: &seller, Path: path}), want)
	}
}

func TestSubjectCannotAddAHeaderOrHideOne(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	send(t, m.RunJobs(), mail.Notice{Subject: "Hi\r\nBcc: b@example.com =?utf-8?q?=0D=0A?="}, "ann@example.com")
	drain(t, m)
	shoptest.Equal(t, "as one line of text",
		server.count("\r\nSubject: Hi Bcc: b@example.com = ?utf-8?q?=0D=0A?=\r\n"), 1)
}

func TestSenderRefusesWrongSettings(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ address, from, cause string }{
		{"localhost:25", "a@example.com", "must look like smtp://"},
		{"http://localhost", "a@example.com", "must look like smtp://"},
		{"smtp://localhost", "nobody", "must be an e-mail address"},
		{"smtp://localhost?ca=missing.pem", "a@example.com", "no such file"},
		{"smtp://localhost?ca=mail.go", "a@example.com", "no PEM certificate"},
	} {
		_, err := mail.NewSender(c.address, c.from)
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s from %s: got %v, want an error with %q", c.address, c.from, err, c.cause)
		}
	}
}

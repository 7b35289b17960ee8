package mail_test

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"stratos/db"
	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/console"
	"stratos/internal/order"
	"stratos/internal/shoptest"
	"stratos/internal/support/fault"
	"stratos/internal/support/mail"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// testServer is an SMTP server on loopback. While down it hangs up on everyone,
// and keeps its port.
type testServer struct {
	net.Listener
	down, refusing atomic.Bool
	encrypted      atomic.Bool // the latest session
	login          atomic.Value

	mu       sync.Mutex
	received []string
}

func (p *testServer) Accept() (net.Conn, error) {
	for {
		conn, err := p.Listener.Accept()
		if err != nil || !p.down.Load() {
			return conn, err
		}
		conn.Close()
	}
}

func (p *testServer) NewSession(c *smtp.Conn) (smtp.Session, error) {
	_, encrypted := c.TLSConnectionState()
	p.encrypted.Store(encrypted)
	return session{p}, nil
}

func (p *testServer) count(words string) (n int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, message := range p.received {
		if strings.Contains(message, words) {
			n++
		}
	}
	return n
}

type session struct{ server *testServer }

func (session) Reset()                               {}
func (session) Logout() error                        { return nil }
func (session) Mail(string, *smtp.MailOptions) error { return nil }

func (session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		s.server.login.Store(user + " " + password)
		return nil
	}), nil
}

func (s session) Rcpt(string, *smtp.RcptOptions) error {
	if s.server.refusing.Load() {
		return &smtp.SMTPError{Code: 550, Message: "No such mailbox"}
	}
	return nil
}

func (s session) Data(r io.Reader) error {
	message, err := io.ReadAll(r)
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.received = append(s.server.received, string(message))
	return err
}

// connect gives the market a sender, for the jobs that are started after it.
func connect(t *testing.T, m *shoptest.Market, login string) *testServer {
	t.Helper()
	server := startServer(t, listen(t), nil)
	setSender(t, m, "smtp://"+login+server.Addr().String())
	return server
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	shoptest.Check(t, err)
	return listener
}

// startServer offers STARTTLS if it is given a configuration for it.
func startServer(t *testing.T, listener net.Listener, startTLS *tls.Config) *testServer {
	server := &testServer{Listener: listener}
	smtpServer := smtp.NewServer(server)
	smtpServer.AllowInsecureAuth = true
	smtpServer.TLSConfig = startTLS
	smtpServer.ErrorLog = log.New(io.Discard, "", 0)
	go func() { _ = smtpServer.Serve(server) }()
	t.Cleanup(func() { smtpServer.Close() })
	return server
}

func setSender(t *testing.T, m *shoptest.Market, address string) {
	t.Helper()
	var err error
	m.Mail, err = mail.NewSender(address, "market@example.com")
	shoptest.Check(t, err)
	m.Mail.DB = m.DB
	m.Mail.Origin = "https://market.example.com"
	m.Mail.Render = func(_ context.Context, n mail.Notice, _ string) (string, error) {
		return "<h1>" + n.Subject + "</h1>", nil
	}
}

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

// firstAttempt waits for it, and gives its errors.
func firstAttempt(t *testing.T, m *shoptest.Market) string {
	t.Helper()
	shoptest.Eventually(t, "there has been an attempt", func() bool {
		return dbtest.Value[bool](t, m.Database,
			"SELECT errors IS NOT NULL OR state = 'completed' FROM river.river_job WHERE kind = 'mail'")
	})
	return dbtest.Value[string](t, m.Database,
		"SELECT coalesce(errors::text, '') FROM river.river_job WHERE kind = 'mail'")
}

func TestMailWaitsInTheOutboxUntilThereIsAServer(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	notice := mail.Notice{Key: "news", Subject: "Hello", Button: "Open", Path: "/reset/SECRET"}
	send(t, m, notice, "ann@example.com", "bob@example.com")
	send(t, m, notice, "ann@example.com")
	shoptest.Equal(t, "waiting", waiting(t, m, ""), 2)
	shoptest.Equal(t, "waiting for Ann", waiting(t, m, "ANN@"), 1)

	server := connect(t, m, "")
	drain(t, m.RunJobs())
	shoptest.Equal(t, "to Ann", server.count("To: <ann@example.com>"), 1)
	for _, part := range []string{"Subject: Hello", "Open: https://market.example.com/reset/SECRET", "<h1>Hello</h1>"} {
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
	shoptest.Equal(t, "jobs", dbtest.Value[int](t, m.Database, "SELECT count(*) FROM river.river_job"), 0)
}

func TestMailArrivesOnceWhenTheServerComesBack(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	server.down.Store(true)
	send(t, m.RunJobs(), mail.Notice{Subject: "Hello"}, "ann@example.com")
	shoptest.Eventually(t, "an attempt has failed", func() bool {
		return dbtest.Value[bool](t, m.Database, "SELECT errors IS NOT NULL FROM river.river_job WHERE kind = 'mail'")
	})
	shoptest.Equal(t, "waiting", waiting(t, m, ""), 1)
	server.down.Store(false)
	drain(t, m)
	shoptest.Equal(t, "received", server.count("Subject: Hello"), 1)
}

func TestSenderSignsInToALocalRelay(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "market:p%40ss@")
	send(t, m.RunJobs(), mail.Notice{Subject: "Hello"}, "ann@example.com")
	shoptest.Equal(t, "errors", firstAttempt(t, m), "")
	shoptest.Equal(t, "login", server.login.Load(), "market p@ss")
}

func TestRefusedMailIsAFailedJobThatCanBeRetried(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := connect(t, m, "")
	server.refusing.Store(true)
	send(t, m.RunJobs(), mail.Notice{Subject: "Hello"}, "ann@example.com")
	var failed []db.FailedJob
	shoptest.Eventually(t, "the job has failed", func() bool {
		var err error
		failed, err = console.FailedJobs(t.Context(), m.Admin)
		shoptest.Check(t, err)
		return len(failed) > 0
	})
	shoptest.Equal(t, "job", failed[0].Kind+" "+string(failed[0].State), "mail cancelled")
	shoptest.Equal(t, "it tells why", strings.Contains(failed[0].Errors[0].Error, "No such mailbox"), true)
	server.refusing.Store(false)
	shoptest.Check(t, console.RetryJob(t.Context(), m.Admin, failed[0].ID))
	drain(t, m)
	shoptest.Equal(t, "received", server.count("Subject: Hello"), 1)
	shoptest.Refused(t, console.RetryJob(t.Context(), m.Admin, failed[0].ID), fault.Conflict)
	shoptest.Refused(t, console.RetryJob(t.Context(), m.Admin, -1), fault.Conflict)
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

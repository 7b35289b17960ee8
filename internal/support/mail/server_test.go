package mail_test

import (
	"context"
	"crypto/hmac"
	"crypto/md5"
	"crypto/tls"
	"fmt"
	"io"
	"log"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
)

// testServer is an SMTP server on loopback.
type testServer struct {
	encrypted     atomic.Bool // the latest session
	login         atomic.Value
	failedSignIns atomic.Int32

	mu       sync.Mutex
	received []string
	script   script
}

// script is how a testServer behaves. The zero script takes every mail, and any password by PLAIN.
type script struct {
	offers  []string // mechanisms
	accepts string   // the one of them that works
	// at is EHLO, MAIL, RCPT or DATA, where do runs. At DATA the message has been received.
	at string
	do func(*smtp.Conn) error
}

func (p *testServer) follow(s script) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.script = s
}

func (p *testServer) NewSession(c *smtp.Conn) (smtp.Session, error) {
	_, encrypted := c.TLSConnectionState()
	p.encrypted.Store(encrypted)
	p.mu.Lock()
	s := session{p, c, p.script}
	p.mu.Unlock()
	if s.offers == nil {
		s.offers = []string{sasl.Plain}
		s.accepts = sasl.Plain
	}
	return s, s.reach("EHLO")
}

// count tells how many of the messages contain all of the phrases.
func (p *testServer) count(phrases ...string) (n int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, message := range p.received {
		if !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(message, phrase) }) {
			n++
		}
	}
	return n
}

type session struct {
	server *testServer
	conn   *smtp.Conn
	script
}

func (s session) reach(step string) error {
	if s.at != step {
		return nil
	}
	return s.do(s.conn)
}

func (session) Reset()                                 {}
func (session) Logout() error                          { return nil }
func (s session) Mail(string, *smtp.MailOptions) error { return s.reach("MAIL") }
func (s session) Rcpt(string, *smtp.RcptOptions) error { return s.reach("RCPT") }
func (s session) AuthMechanisms() []string             { return s.offers }

func (s session) Auth(mechanism string) (sasl.Server, error) {
	switch {
	case mechanism != s.accepts:
		s.server.failedSignIns.Add(1)
		return nil, smtp.ErrAuthFailed
	case mechanism == sasl.Plain:
		return sasl.NewPlainServer(func(_, user, password string) error {
			s.server.login.Store(user + " " + password)
			return nil
		}), nil
	case mechanism == sasl.Login:
		return &dialogue{challenges: []string{"Username:", "Password:"}, answers: []string{"market", "p@ss"}}, nil
	}
	digest := hmac.New(md5.New, []byte("p@ss"))
	digest.Write([]byte("<challenge>"))
	answer := fmt.Sprintf("market %x", digest.Sum(nil))
	return &dialogue{challenges: []string{"<challenge>"}, answers: []string{answer}}, nil
}

// dialogue is a mechanism in which each challenge has one right answer.
type dialogue struct {
	challenges, answers []string
	asked               int
}

func (d *dialogue) Next(answer []byte) (challenge []byte, done bool, err error) {
	if d.asked > 0 && string(answer) != d.answers[d.asked-1] {
		return nil, false, smtp.ErrAuthFailed
	}
	if d.asked == len(d.challenges) {
		return nil, true, nil
	}
	d.asked++
	return []byte(d.challenges[d.asked-1]), false, nil
}

func (s session) Data(r io.Reader) error {
	message, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	s.server.mu.Lock()
	s.server.received = append(s.server.received, string(message))
	s.server.mu.Unlock()
	return s.reach("DATA")
}

// answer replies with the code and exactly these words.
func answer(code int, words string) func(*smtp.Conn) error {
	return func(*smtp.Conn) error {
		return &smtp.SMTPError{Code: code, EnhancedCode: smtp.NoEnhancedCode, Message: words}
	}
}

func hangUp(c *smtp.Conn) error { return c.Conn().Close() }

// stall answers only when resume is called, or the test ends.
func stall(t *testing.T) (do func(*smtp.Conn) error, resume func()) {
	stalled, resume := context.WithCancel(t.Context())
	return func(*smtp.Conn) error {
		<-stalled.Done()
		return nil
	}, resume
}

// connect gives the market a sender, for the jobs that are started after it.
func connect(t *testing.T, m *shoptest.Market, login string) *testServer {
	t.Helper()
	listener := listen(t)
	setSender(t, m, "smtp://"+login+listener.Addr().String())
	return startServer(t, listener, nil)
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	shoptest.Check(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener
}

// startServer offers STARTTLS if it is given a configuration for it.
func startServer(t *testing.T, listener net.Listener, startTLS *tls.Config) *testServer {
	server := &testServer{}
	smtpServer := smtp.NewServer(server)
	smtpServer.AllowInsecureAuth = true
	smtpServer.TLSConfig = startTLS
	smtpServer.ErrorLog = log.New(io.Discard, "", 0)
	go func() { _ = smtpServer.Serve(listener) }()
	t.Cleanup(func() { smtpServer.Close() })
	return server
}

// setSender makes one that looks at the outbox often, and does not retry within a test unless told to.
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
	m.Mail.Timing.Poll = 20 * time.Millisecond
	m.Mail.Timing.Quit = 20 * time.Millisecond
	m.Mail.Timing.FirstRetry = time.Hour
}

package handlers_test

import (
	"io"
	"mime"
	"mime/multipart"
	"net"
	netmail "net/mail"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/PuerkitoBio/goquery"
	"github.com/emersion/go-smtp"

	"stratos/db/dbtest"
	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
	"stratos/views/email"
)

// mailbox is an SMTP server's one session, which keeps every message.
type mailbox struct {
	sync.Mutex
	messages []string
}

func (b *mailbox) NewSession(*smtp.Conn) (smtp.Session, error) { return b, nil }
func (*mailbox) Reset()                                        {}
func (*mailbox) Logout() error                                 { return nil }
func (*mailbox) Mail(string, *smtp.MailOptions) error          { return nil }
func (*mailbox) Rcpt(string, *smtp.RcptOptions) error          { return nil }

func (b *mailbox) Data(r io.Reader) error {
	message, err := io.ReadAll(r)
	b.Lock()
	defer b.Unlock()
	b.messages = append(b.messages, string(message))
	return err
}

// checkMail sends all that is in the outbox, and inspects it as it arrives. Some subject must have the words.
func (o *fixture) checkMail(words string) {
	t := o.T
	box := &mailbox{}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	shoptest.Check(t, err)
	server := smtp.NewServer(box)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	o.Mail, err = mail.NewSender("smtp://"+listener.Addr().String(), "market@example.com")
	shoptest.Check(t, err)
	o.Mail.DB = o.DB
	o.Mail.Origin = o.URL
	o.Mail.Render = email.Renderer("Test Market")
	o.RunJobs()
	shoptest.Eventually(t, "each mail has been tried", func() bool {
		return !dbtest.Value[bool](t, o.Database, `
			SELECT EXISTS (SELECT FROM river.river_job WHERE kind = 'mail_admins' AND finalized_at IS NULL)
				OR EXISTS (SELECT FROM mails m WHERE mail_status(m) IN ('waiting', 'sending'))`)
	})
	shoptest.Equal(t, "errors in sending", dbtest.Value[string](t, o.Database, "SELECT max(last_error) FROM mails"), "")

	box.Lock()
	defer box.Unlock()
	var subjects string
	for _, source := range box.messages {
		subjects += o.inspectMail(source)
	}
	shoptest.Equal(t, "a subject has "+words, strings.Contains(subjects, words), true)
}

func (o *fixture) inspectMail(source string) (subject string) {
	t := o.T
	message, err := netmail.ReadMessage(strings.NewReader(source))
	shoptest.Check(t, err)
	for name, values := range message.Header {
		if len(values) != 1 || !slices.Contains([]string{
			"Date",
			"From",
			"To",
			"Reply-To",
			"Subject",
			"Message-Id",
			"Mime-Version",
			"Content-Type",
			"User-Agent",
			"X-Mailer",
		}, name) {
			t.Errorf("a mail has the header %s: %q", name, values)
		}
	}
	to, err := message.Header.AddressList("To")
	shoptest.Check(t, err)
	subject, err = new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	if err != nil || len(to) != 1 || len(subject) > 900 || strings.ContainsFunc(subject, unicode.IsControl) {
		t.Errorf("a mail to %v has the subject %.200q", to, subject)
	}
	_, parameters, err := mime.ParseMediaType(message.Header.Get("Content-Type"))
	shoptest.Check(t, err)
	parts := multipart.NewReader(message.Body, parameters["boundary"])
	for _, kind := range []string{"text/plain", "text/html"} {
		part, err := parts.NextPart()
		shoptest.Check(t, err)
		shoptest.Equal(t, "the part is "+kind, strings.HasPrefix(part.Header.Get("Content-Type"), kind), true)
		if kind == "text/html" {
			html, err := io.ReadAll(part)
			shoptest.Check(t, err)
			page, err := goquery.NewDocumentFromReader(strings.NewReader(string(html)))
			shoptest.Check(t, err)
			shoptest.Equal(t, "the mail "+subject, injection(page, string(html)), "")
		}
	}
	return subject
}

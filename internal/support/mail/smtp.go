package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	smtp "github.com/wneessen/go-mail"

	"stratos/db"
	"stratos/db/store"
)

// Queue is worked only by a process that has a Sender.
const Queue = "mail"

// With NextRetry, a mail is tried for about two days.
const maxAttempts = 200

// Job sends one mail. If the process dies after the server has taken the mail
// and before that is recorded, it is sent again, under the same Message-ID.
type Job struct {
	SellerID uuid.UUID `json:"seller_id"` // uuid.Nil for the platform's
	MailID   uuid.UUID `json:"mail_id"`
}

// Kind names the job for River.
func (Job) Kind() string { return "mail" }

// Renderer renders a notice as HTML. Link is where its button leads.
type Renderer func(ctx context.Context, n Notice, link string) (string, error)

// Sender works the Queue.
type Sender struct {
	river.WorkerDefaults[Job]
	DB     *db.DB
	Render Renderer
	Origin string // starts the links

	from, host string
	options    []smtp.Option
}

// NewSender takes smtp://user:password@host:587, which must offer STARTTLS
// unless it is on loopback or has ?tls=off, or smtps:// for TLS from the start.
// With ?ca=FILE it trusts that authority alone, and uses TLS on loopback too.
func NewSender(address, from string) (*Sender, error) {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.Scheme != "smtp" && u.Scheme != "smtps" {
		return nil, errors.New("the SMTP address must look like smtp://user:password@mail.example.com:587")
	}
	if err := smtp.NewMsg().From(from); err != nil {
		return nil, fmt.Errorf("the sender %q must be an e-mail address", from)
	}
	s := &Sender{from: from, host: u.Hostname(), options: []smtp.Option{smtp.WithTimeout(20 * time.Second)}}
	port, _ := strconv.Atoi(u.Port())
	auth := smtp.SMTPAuthAutoDiscover // sends no password in the clear
	authority := u.Query().Get("ca")
	if authority != "" {
		config, err := tlsConfigTrusting(authority, s.host)
		if err != nil {
			return nil, err
		}
		s.options = append(s.options, smtp.WithTLSConfig(config))
	}
	switch {
	case u.Scheme == "smtps":
		s.options = append(s.options, smtp.WithSSL())
		port = cmp.Or(port, smtp.DefaultPortSSL)
	case authority != "": // STARTTLS, which is the default
	case s.host == "localhost", net.ParseIP(s.host).IsLoopback():
		s.options = append(s.options, smtp.WithTLSPolicy(smtp.NoTLS))
		auth = smtp.SMTPAuthPlainNoEnc
	case u.Query().Get("tls") == "off":
		s.options = append(s.options, smtp.WithTLSPolicy(smtp.NoTLS))
	}
	s.options = append(s.options, smtp.WithPort(cmp.Or(port, smtp.DefaultPortTLS)))
	if password, given := u.User.Password(); given {
		s.options = append(s.options, smtp.WithSMTPAuth(auth), smtp.WithUsername(u.User.Username()),
			smtp.WithPassword(password))
	}
	return s, nil
}

func tlsConfigTrusting(file, host string) (*tls.Config, error) {
	certificates, err := os.ReadFile(file)
	if err != nil {
		return nil, fmt.Errorf("the SMTP server's authority: %w", err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("the SMTP server's authority %s contains no PEM certificate", file)
	}
	return &tls.Config{RootCAs: roots, ServerName: host, MinVersion: tls.VersionTLS12}, nil
}

// NextRetry waits longer each time, up to a quarter of an hour.
func (*Sender) NextRetry(job *river.Job[Job]) time.Time {
	return time.Now().Add(min(time.Duration(job.Attempt*job.Attempt)*time.Second, 15*time.Minute))
}

// Work locks the mail's row while it sends, so that two jobs cannot both do so.
func (s *Sender) Work(ctx context.Context, job *river.Job[Job]) error {
	send := func(tx *db.Tx) error {
		m, err := tx.LockUnsentMail(ctx, job.Args.MailID)
		if db.NoRows(err) {
			return nil
		} else if err != nil {
			return err
		}
		if err := s.deliver(ctx, m); err != nil {
			return err
		}
		return tx.MarkSent(ctx, m.ID)
	}
	ctx = context.WithoutCancel(ctx) // stopping between the two would send it twice
	if job.Args.SellerID == uuid.Nil {
		return s.DB.Platform(ctx, send)
	}
	return s.DB.Seller(ctx, job.Args.SellerID, db.Short, send)
}

func (s *Sender) deliver(ctx context.Context, m store.Mail) error {
	link := s.Origin + m.Path
	html, err := s.Render(ctx, Notice{Subject: m.Subject, Paragraphs: m.Paragraphs, Button: m.Button}, link)
	if err != nil {
		return err
	}
	message := smtp.NewMsg()
	if err := errors.Join(message.From(s.from), message.To(m.Recipient)); err != nil {
		return river.JobCancel(err)
	}
	message.Subject(strings.ReplaceAll(m.Subject, "=?", "= ?")) // or a mail program would decode what a name contains
	message.SetMessageIDWithValue(m.ID.String() + "@" + s.host)
	message.SetBodyString(smtp.TypeTextPlain, strings.Join(m.Paragraphs, "\n\n")+"\n\n"+m.Button+": "+link+"\n")
	message.AddAlternativeString(smtp.TypeTextHTML, html)
	client, err := smtp.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(ctx, message)
	if message.IsDelivered() {
		return nil
	}
	refusal, ok := errors.AsType[*smtp.SendError](err)
	if ok && refusal.Reason == smtp.ErrSMTPRcptTo && !refusal.IsTemp() {
		return river.JobCancel(err)
	}
	return err
}

package mail

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	gomail "github.com/wneessen/go-mail"

	"stratos/db/store"
	"stratos/internal/support/text"
)

// envelope is a message as SMTP takes it. The addresses are in angle brackets.
type envelope struct {
	from, to string
	content  []byte
}

// compose writes the mail as plain text and as HTML.
func (s *Sender) compose(ctx context.Context, m store.Mail) (e envelope, err error) {
	message := gomail.NewMsg()
	if err := message.From(s.from); err != nil {
		return e, err
	}
	if err := message.To(m.Recipient); err != nil {
		return e, refusal{fmt.Errorf("the recipient is no e-mail address: %w", err)}
	}
	if text.IsEmail(m.ReplyTo) {
		if err := message.ReplyTo(m.ReplyTo); err != nil {
			return e, err
		}
	}
	message.Subject(strings.ReplaceAll(m.Subject, "=?", "= ?")) // or a mail program would decode what a name contains
	message.SetMessageIDWithValue(m.ID.String() + "@" + s.server.host)

	link := Link(s.Origin, m)
	plain := strings.Join(m.Paragraphs, "\n\n") + "\n"
	if m.Button != "" {
		plain += "\n" + m.Button + ": " + link + "\n"
	}
	html, err := s.Render(ctx, Notice{Subject: m.Subject, Paragraphs: m.Paragraphs, Button: m.Button}, link)
	if err != nil {
		return e, err
	}
	message.SetBodyString(gomail.TypeTextPlain, plain)
	message.AddAlternativeString(gomail.TypeTextHTML, html)
	return seal(message)
}

func seal(message *gomail.Msg) (envelope, error) {
	from, err := message.GetSender(false)
	if err != nil {
		return envelope{}, err
	}
	recipients, err := message.GetRecipients()
	if err != nil {
		return envelope{}, err
	}
	var content bytes.Buffer
	_, err = message.WriteTo(&content)
	return envelope{from: from, to: recipients[0], content: content.Bytes()}, err
}

package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/wneessen/go-mail/smtp"

	"stratos/db/store"
)

// session is one connection to the server. It gives the commands one by one,
// because go-mail's own client has a single deadline for all of them, and does
// not tell a server's refusal from a broken connection.
type session struct {
	conn   net.Conn
	client *smtp.Client
	timing Timing
	// keepOpen stops the connection from being closed when the context ends.
	keepOpen func() bool
}

// deliver returns nil once the server has taken the mail, and a refusal if it never will.
func (s *Sender) deliver(ctx context.Context, m store.Mail) error {
	e, err := s.compose(ctx, m)
	if err != nil {
		return err
	}
	session, err := s.signIn(ctx)
	if err != nil {
		return err
	}
	defer session.close()
	return session.send(ctx, e)
}

// connect gives a session that is as encrypted as it should be, and has not signed in.
func (s *Sender) connect(ctx context.Context) (*session, error) {
	dialer := net.Dialer{Timeout: s.Timing.Connect}
	conn, err := dialer.DialContext(ctx, "tcp", net.JoinHostPort(s.server.host, s.server.port))
	if err != nil {
		return nil, fmt.Errorf("connecting: %w", err)
	}
	c := &session{conn: conn, timing: s.Timing}
	c.keepOpen = context.AfterFunc(ctx, func() { conn.Close() })
	if err := c.greet(s.server); err != nil {
		c.keepOpen()
		conn.Close()
		return nil, err
	}
	return c, nil
}

func (c *session) greet(to *server) error {
	conn := c.conn
	if to.encryption == implicitTLS {
		conn = tls.Client(conn, to.tls)
	}
	err := c.step("the greeting", c.timing.Command, func() (err error) {
		c.client, err = smtp.NewClient(conn, to.host)
		return err
	})
	if err != nil {
		return err
	}
	hostname, _ := os.Hostname()
	err = c.step("EHLO", c.timing.Command, func() error { return c.client.Hello(cmp.Or(hostname, "localhost")) })
	if err != nil || to.encryption != startTLS {
		return err
	}
	if offered, _ := c.client.Extension("STARTTLS"); !offered {
		return errors.New("the server does not offer STARTTLS")
	}
	return c.step("STARTTLS", c.timing.Command, func() error { return c.client.StartTLS(to.tls) })
}

func (c *session) send(ctx context.Context, e envelope) error {
	err := c.step("MAIL FROM", c.timing.Command, func() error { return c.client.Mail(e.from) })
	if err != nil {
		return err
	}
	err = c.step("RCPT TO", c.timing.Command, func() error { return c.client.Rcpt(e.to) })
	if refusesRecipient(err, e.to) {
		return refusal{err}
	} else if err != nil {
		return err
	}
	err = c.sendContent(ctx, e.content)
	if refusesMessage(err) {
		return refusal{err}
	}
	return err
}

func (c *session) sendContent(ctx context.Context, content []byte) error {
	var data io.WriteCloser
	err := c.step("DATA", c.timing.DataStart, func() (err error) {
		data, err = c.client.Data()
		return err
	})
	if err != nil {
		return err
	}
	err = c.step("the message", c.timing.DataBlock, func() error {
		_, err := data.Write(content)
		return err
	})
	if err != nil {
		return err
	}
	// From here on the server may deliver the mail, and hanging up at once would have it sent twice.
	c.keepOpen()
	c.keepOpen = context.AfterFunc(ctx, func() { time.AfterFunc(c.timing.Shutdown, func() { c.conn.Close() }) })
	return c.step("the end of the message", c.timing.DataEnd, data.Close)
}

// step gives one exchange its time limit, and names it in its error.
func (c *session) step(name string, limit time.Duration, exchange func() error) error {
	err := c.conn.SetDeadline(time.Now().Add(limit))
	if err == nil {
		err = exchange()
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("at %s: no answer within %s: %w", name, limit, os.ErrDeadlineExceeded)
	case errors.Is(err, io.EOF):
		return fmt.Errorf("at %s: the server hung up", name)
	case errors.Is(err, net.ErrClosed):
		return fmt.Errorf("at %s: the attempt was stopped", name)
	}
	return fmt.Errorf("at %s: %w", name, err)
}

// close says goodbye. Whether the server answers changes nothing about the mail.
func (c *session) close() {
	_ = c.step("QUIT", c.timing.Quit, c.client.Quit)
	c.keepOpen()
	c.conn.Close()
}

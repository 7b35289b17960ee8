package mail

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/wneessen/go-mail/smtp"
)

// The ways of signing in, in the order that they are tried. The first two send the password itself. They lead
// because a server that stores only hashes of passwords may offer the others, and yet cannot check them.
var mechanisms = []string{
	"PLAIN", "LOGIN", "SCRAM-SHA-256-PLUS", "SCRAM-SHA-256", "SCRAM-SHA-1-PLUS", "SCRAM-SHA-1", "CRAM-MD5", "NTLM",
}

// signIn gives a session that is ready for a mail. It tries each mechanism that the
// server offers, on a connection of its own, because go-mail hangs up after a failure.
func (s *Sender) signIn(ctx context.Context) (*session, error) {
	c, err := s.connect(ctx)
	if err != nil || !s.server.signsIn {
		return c, err
	}
	_, offered := c.client.Extension("AUTH")
	candidates := s.server.usable(offered)
	if len(candidates) == 0 {
		c.close()
		return nil, fmt.Errorf("the server offers no way to sign in that keeps the password safe (AUTH %q)", offered)
	}
	var failures error
	for i, name := range candidates {
		if i > 0 {
			c, err = s.connect(ctx)
			if err != nil {
				return nil, errors.Join(failures, err)
			}
		}
		err = c.step("AUTH "+name, s.Timing.Command, func() error { return c.client.Auth(s.server.auth(name, c)) })
		if err == nil {
			s.server.mechanism.Store(&name)
			return c, nil
		}
		c.close()
		failures = errors.Join(failures, err)
		if errors.Is(err, os.ErrDeadlineExceeded) {
			break
		}
	}
	return nil, failures
}

// usable picks from the offered mechanisms, with the one that worked last in front.
// It never lets a password cross a network in the clear.
func (s *server) usable(offered string) (names []string) {
	encrypted := s.encryption != noTLS
	last := s.mechanism.Load()
	for _, name := range mechanisms {
		sendsPassword := name == "PLAIN" || name == "LOGIN"
		switch {
		case !slices.Contains(strings.Fields(strings.ToUpper(offered)), name):
		case sendsPassword && !encrypted && !s.loopback:
		case strings.HasSuffix(name, "-PLUS") && !encrypted:
		case last != nil && *last == name:
			names = slices.Insert(names, 0, name)
		default:
			names = append(names, name)
		}
	}
	return names
}

func (s *server) auth(mechanism string, c *session) smtp.Auth {
	state, _ := c.client.TLSConnectionState()
	switch mechanism {
	case "PLAIN":
		return smtp.PlainAuth("", s.user, s.password, s.host, s.loopback)
	case "LOGIN":
		return smtp.LoginAuth(s.user, s.password, s.host, s.loopback)
	case "SCRAM-SHA-256-PLUS":
		return smtp.ScramSHA256PlusAuth(s.user, s.password, &state)
	case "SCRAM-SHA-256":
		return smtp.ScramSHA256Auth(s.user, s.password)
	case "SCRAM-SHA-1-PLUS":
		return smtp.ScramSHA1PlusAuth(s.user, s.password, &state)
	case "SCRAM-SHA-1":
		return smtp.ScramSHA1Auth(s.user, s.password)
	case "CRAM-MD5":
		return smtp.CRAMMD5Auth(s.user, s.password)
	default:
		return smtp.NTLMAuth(s.user, s.password, "")
	}
}

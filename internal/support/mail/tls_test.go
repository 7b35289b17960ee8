package mail_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"stratos/internal/shoptest"
	"stratos/internal/support/mail"
)

// newCertificate makes a server's configuration for the address, and the query that trusts it.
func newCertificate(t *testing.T, ip string) (config *tls.Config, trust string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(rand.Reader)
	shoptest.Check(t, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.ParseIP(ip)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	shoptest.Check(t, err)
	file := filepath.Join(t.TempDir(), "ca.pem")
	encoded := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	shoptest.Check(t, os.WriteFile(file, encoded, 0o600))
	pair := tls.Certificate{Certificate: [][]byte{certificate}, PrivateKey: private}
	return &tls.Config{Certificates: []tls.Certificate{pair}}, "?ca=" + url.QueryEscape(file)
}

func TestMailAndPasswordTravelOnlyInsideVerifiedTLS(t *testing.T) {
	t.Parallel()
	good, trustGood := newCertificate(t, "127.0.0.1")
	misnamed, trustMisnamed := newCertificate(t, "192.0.2.1")
	for name, tc := range map[string]struct {
		scheme  string
		server  *tls.Config
		trust   string
		failure string
	}{
		"STARTTLS":                   {"smtp", good, trustGood, ""},
		"STARTTLS is not offered":    {"smtp", nil, trustGood, "STARTTLS"},
		"STARTTLS, other authority":  {"smtp", good, trustMisnamed, "certificate"},
		"STARTTLS, other name":       {"smtp", misnamed, trustMisnamed, "certificate"},
		"smtps":                      {"smtps", good, trustGood, ""},
		"smtps, no public authority": {"smtps", good, "", "certificate"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := shoptest.New(t)
			listener := listen(t)
			startTLS := tc.server
			if tc.scheme == "smtps" {
				listener = tls.NewListener(listener, tc.server)
				startTLS = nil
			}
			server := startServer(t, listener, startTLS)
			setSender(t, m, tc.scheme+"://market:secret@"+listener.Addr().String()+tc.trust)
			send(t, m.RunJobs(), mail.Notice{Subject: "Hello"}, "ann@example.com")
			_, errors := firstAttempt(t, m)
			works := tc.failure == ""
			if works != (errors == "") || !strings.Contains(errors, tc.failure) {
				t.Errorf("errors: got %q, want %q", errors, tc.failure)
			}
			shoptest.Equal(t, "the mail arrived", server.count("Subject: Hello") == 1, works)
			shoptest.Equal(t, "the password arrived", server.login.Load() != nil, works)
			shoptest.Equal(t, "encrypted", server.encrypted.Load(), works)
		})
	}
}

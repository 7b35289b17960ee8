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

// certify makes a server's configuration for the address, and the query that trusts it.
func certify(t *testing.T, ip string) (config *tls.Config, trust string) {
	t.Helper()
	public, private, err := ed25519.GenerateKey(rand.Reader)
	shoptest.Check(t, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.ParseIP(ip)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	shoptest.Check(t, err)
	file := filepath.Join(t.TempDir(), "ca.pem")
	shoptest.Check(t, os.WriteFile(file, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), 0o600))
	return &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: private}}}, "?ca=" + url.QueryEscape(file)
}

func TestMailAndPasswordTravelOnlyInsideVerifiedTLS(t *testing.T) {
	t.Parallel()
	good, trustGood := certify(t, "127.0.0.1")
	misnamed, trustMisnamed := certify(t, "192.0.2.1")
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
			m, listener, startTLS := shoptest.New(t), listen(t), tc.server
			if tc.scheme == "smtps" {
				listener, startTLS = tls.NewListener(listener, tc.server), nil
			}
			office := openOffice(t, listener, startTLS)
			address(t, m, tc.scheme+"://market:secret@"+listener.Addr().String()+tc.trust)
			send(t, m.RunJobs(), mail.Notice{Subject: "Hello"}, "ann@example.com")
			errors, works := firstAttempt(t, m), tc.failure == ""
			if works != (errors == "") || !strings.Contains(errors, tc.failure) {
				t.Errorf("errors: got %q, want %q", errors, tc.failure)
			}
			shoptest.Equal(t, "the mail arrived", office.count("Subject: Hello") == 1, works)
			shoptest.Equal(t, "the password arrived", office.login.Load() != nil, works)
			shoptest.Equal(t, "encrypted", office.encrypted.Load(), works)
		})
	}
}

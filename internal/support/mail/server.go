package mail

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"sync/atomic"
)

// encryption is when a connection turns to TLS.
type encryption int

const (
	startTLS encryption = iota
	implicitTLS
	noTLS
)

// server is the SMTP server, as its URL describes it.
type server struct {
	host, port     string
	loopback       bool
	encryption     encryption
	tls            *tls.Config
	signsIn        bool
	user, password string
	// mechanism is the way of signing in that worked last.
	mechanism atomic.Pointer[string]
}

func parseServer(address string) (*server, error) {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.Scheme != "smtp" && u.Scheme != "smtps" {
		return nil, errors.New("the SMTP address must look like smtp://user:password@mail.example.com:587")
	}
	host := u.Hostname()
	s := &server{
		host:     host,
		port:     cmp.Or(u.Port(), "587"),
		loopback: host == "localhost" || net.ParseIP(host).IsLoopback(),
		tls:      &tls.Config{ServerName: host, MinVersion: tls.VersionTLS12},
		user:     u.User.Username(),
	}
	s.password, s.signsIn = u.User.Password()
	authority := u.Query().Get("ca")
	if authority != "" {
		s.tls.RootCAs, err = readAuthority(authority)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case u.Scheme == "smtps":
		s.encryption = implicitTLS
		s.port = cmp.Or(u.Port(), "465")
	case authority == "" && (s.loopback || u.Query().Get("tls") == "off"):
		s.encryption = noTLS
	}
	return s, nil
}

func readAuthority(file string) (*x509.CertPool, error) {
	certificates, err := os.ReadFile(file)
	if err != nil {
		return nil, fmt.Errorf("the SMTP server's authority: %w", err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("the SMTP server's authority %s contains no PEM certificate", file)
	}
	return roots, nil
}

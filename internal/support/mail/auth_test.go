package mail

import (
	"strings"
	"testing"
)

func TestPasswordNeverCrossesANetworkInTheClear(t *testing.T) {
	for address, want := range map[string]string{
		"smtp://u:p@mail.example.com":         "PLAIN LOGIN SCRAM-SHA-1-PLUS CRAM-MD5",
		"smtp://u:p@mail.example.com?tls=off": "CRAM-MD5",
		"smtp://u:p@localhost":                "PLAIN LOGIN CRAM-MD5",
	} {
		s, err := parseServer(address)
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(s.usable("XOAUTH2 CRAM-MD5 SCRAM-SHA-1-PLUS login PLAIN"), " ")
		if got != want {
			t.Errorf("%s: got %q, want %q", address, got, want)
		}
	}
}

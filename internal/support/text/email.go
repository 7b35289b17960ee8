package text

import (
	"net/mail"
	"net/url"
	"strings"
)

// Email is the stored form of an e-mail address: trimmed and in lower case.
func Email(s string) string { return strings.ToLower(Line(s)) }

// IsEmail accepts a bare address, with no name or brackets around it. It refuses
// what could steer mail to another place than the address seems to name: a
// server's number in square brackets, and an encoded word.
func IsEmail(s string) bool {
	const longest = 254
	parsed, err := mail.ParseAddress(s)
	if err != nil || parsed.Address != s || len(s) > longest {
		return false
	}
	return !strings.Contains(s, "[") && !strings.Contains(s, "=?")
}

// IsLink accepts a web address on https.
func IsLink(s string) bool {
	const longest = 500
	u, ok := ParseWebAddress(s)
	return ok && u.Scheme == "https" && len(s) <= longest
}

// ParseWebAddress accepts a URL on http or https that has a host.
func ParseWebAddress(s string) (u *url.URL, ok bool) {
	u, err := url.Parse(s)
	if err != nil {
		return nil, false
	}
	return u, (u.Scheme == "https" || u.Scheme == "http") && u.Host != ""
}

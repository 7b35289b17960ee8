package text

import (
	"net/mail"
	"strings"
)

// Email is the stored form of an e-mail address: trimmed and in lower case.
func Email(s string) string { return strings.ToLower(Line(s)) }

// IsEmail accepts a bare address, with no name or brackets around it.
func IsEmail(s string) bool {
	const longest = 254
	parsed, err := mail.ParseAddress(s)
	return err == nil && parsed.Address == s && len(s) <= longest
}

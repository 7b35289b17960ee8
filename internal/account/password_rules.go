package account

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/trustelem/zxcvbn/frequency"

	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

// Bounds on a password, in characters.
const (
	MinPassword = 8
	maxPassword = 256
)

var (
	// commonPasswords is zxcvbn's list, in lower case.
	commonPasswords = frequency.FrequencyLists["passwords"]
	// obviousWords are the first that anyone would try on a marketplace.
	obviousWords = []string{"stratos", "market", "marketplace", "seller", "shop", "admin", "password"}
)

// checkPassword is for a password that someone chooses. Names are what others
// know them by: their e-mail address, and their shop's name.
func checkPassword(problems fault.Fields, field, password string, from Client, names ...string) {
	n := text.Len(password)
	switch {
	case n < MinPassword:
		problems.Add(field, fmt.Sprintf("Use at least %d characters.", MinPassword))
	case n > maxPassword:
		problems.Add(field, fmt.Sprintf("Use at most %d characters.", maxPassword))
	case from.Script && from.Address.IsLoopback(): // the operator's own, making accounts to try things with
	case slices.Contains(commonPasswords, strings.ToLower(password)):
		problems.Add(field,
			"This is one of the most common passwords. Choose another; a few unrelated words work well.")
	case isObvious(password, names):
		problems.Add(field,
			"This is too easy to guess here. Choose more than a name or a word such as “shop” with digits around it.")
	}
}

// isObvious reports a password whose letters spell no more than one name or obvious word.
func isObvious(password string, names []string) bool {
	spelled := letters(password)
	return spelled != "" && slices.ContainsFunc(slices.Concat(obviousWords, names), func(name string) bool {
		mailbox, _, _ := strings.Cut(name, "@")
		return spelled == letters(name) || spelled == letters(mailbox)
	})
}

func letters(s string) string {
	return strings.Join(strings.FieldsFunc(text.Fold(s), func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

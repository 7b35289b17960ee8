package mail

import (
	"errors"
	"net/textproto"
	"regexp"
	"slices"
	"strings"
)

// refusal is a failure that is about the recipient or the message, so that trying again would not help.
// Any other failure, a 5xx about the marketplace's own set-up included, passes once someone puts it right.
type refusal struct{ error }

var (
	// These replies are about the session: commands that the server does not take, and signing in (RFC 4954).
	sessionCodes = []int{500, 502, 503, 504, 521, 530, 534, 535, 538}
	// An enhanced status (RFC 3463) follows the code, and says more than it does.
	senderStatus    = regexp.MustCompile(`^5\.(1\.[78]|4\.5|7\.[89])\b`) // its address, its allowance, its password
	recipientStatus = regexp.MustCompile(`^5\.(1\.([1236]|10)|2\.[123])\b`)
	serverStatus    = regexp.MustCompile(`^5\.[357]\.`) // the mail system, the protocol, a policy
	// Servers put off refusing a client until RCPT TO, and some say so only in words.
	clientWords = regexp.MustCompile(`relay|rcpthosts|authenticat|sender|client host|helo`)
)

// permanentReply finds a 5xx in err that is about neither the session nor the sender.
func permanentReply(err error) (reply *textproto.Error, found bool) {
	reply, found = errors.AsType[*textproto.Error](err)
	if !found || reply.Code/100 != 5 {
		return nil, false
	}
	return reply, !slices.Contains(sessionCodes, reply.Code) && !senderStatus.MatchString(reply.Msg)
}

// refusesRecipient judges the outcome of RCPT TO.
func refusesRecipient(err error, recipient string) bool {
	reply, found := permanentReply(err)
	switch {
	case !found:
		return false
	case recipientStatus.MatchString(reply.Msg):
		return true
	case serverStatus.MatchString(reply.Msg):
		return false
	case reply.Code == 552: // RFC 5321, section 4.5.3.1.10, has clients take this for 452
		return false
	}
	words := strings.ReplaceAll(strings.ToLower(reply.Msg), strings.Trim(recipient, "<>"), "")
	return !clientWords.MatchString(words)
}

// refusesMessage judges the outcome of DATA.
func refusesMessage(err error) bool {
	_, found := permanentReply(err)
	return found
}

package web

import (
	"time"

	"stratos/internal/support/ratelimit"
)

// LimitMail counts one mail that someone causes to an address of their choosing.
func LimitMail(limiter *ratelimit.Limiter[string], who string) error {
	wait := limiter.Take(who, time.Now()).RetryAfter
	if wait == 0 {
		return nil
	}
	return RateLimited(wait, "That is too many mails at once. Try again in a few minutes.")
}

// MailNotice says where a mail has gone: to its recipient, or to the outbox.
func (s *Site) MailNotice(what, to string) string {
	if s.SendsMail {
		return what + " is on its way to " + to + "."
	}
	return what + " for " + to + " is in the marketplace's outbox. " +
		"Mail is not being sent, so ask the marketplace to pass it on."
}

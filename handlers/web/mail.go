package web

// MailNotice says where a mail has gone: to its recipient, or to the outbox.
func (s *Site) MailNotice(what, to string) string {
	if s.SendsMail {
		return what + " is on its way to " + to + "."
	}
	return what + " for " + to + " is in the marketplace's outbox. " +
		"Mail is not being sent, so ask the marketplace to pass it on."
}

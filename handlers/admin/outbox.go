package admin

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	"stratos/internal/support/text"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ShowOutbox shows the mail that has not been sent.
func (h *Handlers) ShowOutbox(c echo.Context) error {
	ctx, admin := web.Admin(c)
	search := c.QueryParam("q")
	cursor := c.QueryParam("cursor")
	mails, next, err := console.Outbox(ctx, admin, search, cursor)
	if err != nil {
		return err
	}
	return h.Render(c, views.Outbox(mails, search, cursor, next))
}

// ResendMail has a mail tried again.
func (h *Handlers) ResendMail(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := console.ResendMail(ctx, admin, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.OutboxPath, "The mail is queued again.")
}

// DiscardMail takes a mail out of the outbox.
func (h *Handlers) DiscardMail(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := console.DiscardMail(ctx, admin, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.OutboxPath, "The mail is discarded.")
}

// DiscardStaleMail takes all stale mail out of the outbox.
func (h *Handlers) DiscardStaleMail(c echo.Context) error {
	count, err := console.DiscardStaleMail(web.Admin(c))
	return h.RedirectWithFlash(c, err, views.OutboxPath, "Discarded "+text.Count(count, "stale mail")+".")
}

// SendTestMail queues a test mail, by default to the admin.
func (h *Handlers) SendTestMail(c echo.Context) error {
	ctx, admin := web.Admin(c)
	if !h.SendsMail {
		return h.Flash(c, views.OutboxPath, ui.Bad, "There is no server to test. Set STRATOS_SMTP_URL first.")
	}
	err := console.SendTestMail(ctx, admin, cmp.Or(c.FormValue("email"), web.Person(c).Email))
	return h.RedirectWithFlash(c, err, views.OutboxPath,
		"The test mail is queued. Reload this page in a moment: it will be gone, or show the server's error.")
}

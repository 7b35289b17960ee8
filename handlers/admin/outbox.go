package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	views "stratos/views/admin"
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

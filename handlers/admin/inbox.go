package admin

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/seller/manager"
	views "stratos/views/admin"
)

// ShowInbox lists the conversations between sellers and account managers.
func (h *Handlers) ShowInbox(c echo.Context) error {
	inbox, err := manager.ReadInbox(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Inbox(inbox))
}

// ShowThread shows the conversation with one seller.
func (h *Handlers) ShowThread(c echo.Context) error {
	return h.threadPage(c, nil, manager.Draft{ID: uuid.New()})
}

func (h *Handlers) threadPage(c echo.Context, formErr error, draft manager.Draft) error {
	ctx, admin := web.Admin(c)
	entitlements, thread, err := manager.Open(ctx, admin, c.Param("slug"), web.QueryTime(c, "before"))
	if err != nil {
		return err
	}
	admins, err := account.Admins(ctx, admin)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Thread(entitlements, thread, draft, admins))
}

// Reply sends a message to the seller.
func (h *Handlers) Reply(c echo.Context) error {
	ctx, admin := web.Admin(c)
	draft, err := web.Bind[manager.Draft](c)
	if err != nil {
		return err
	}
	if err := manager.Reply(ctx, admin, c.Param("slug"), draft); err != nil {
		return h.threadPage(c, err, draft)
	}
	return web.Redirect(c, views.ThreadPath(c.Param("slug"))+"#write")
}

// AssignManager sets a seller's account manager. An empty choice leaves them without one.
func (h *Handlers) AssignManager(c echo.Context) error {
	ctx, admin := web.Admin(c)
	var userID uuid.UUID
	if chosen := c.FormValue("manager"); chosen != "" {
		userID = web.ParseID(chosen)
	}
	err := manager.Assign(ctx, admin, c.Param("slug"), userID)
	return h.RedirectWithFlash(c, err, views.ThreadPath(c.Param("slug")), "The account manager is saved.")
}

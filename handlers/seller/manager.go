package seller

import (
	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/seller/manager"
	views "stratos/views/seller"
)

// ShowManager shows the conversation with the account manager.
func (h *Handlers) ShowManager(c echo.Context) error {
	return h.managerPage(c, nil, manager.Draft{ID: uuid.New()})
}

func (h *Handlers) managerPage(c echo.Context, formErr error, draft manager.Draft) error {
	ctx, actor := web.Member(c)
	thread, err := manager.Read(ctx, actor, web.QueryTime(c, "before"))
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Manager(actor, thread, draft))
}

// WriteToManager sends a message.
func (h *Handlers) WriteToManager(c echo.Context) error {
	ctx, actor := web.Member(c)
	draft, err := web.Bind[manager.Draft](c)
	if err != nil {
		return err
	}
	if err := manager.Write(ctx, actor, draft); err != nil {
		return h.managerPage(c, err, draft)
	}
	return web.Redirect(c, views.ManagerPath+"#write")
}

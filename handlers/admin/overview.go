package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	views "stratos/views/admin"
)

// ShowOverview shows the marketplace at a glance.
func (h *Handlers) ShowOverview(c echo.Context) error {
	overview, err := console.ReadOverview(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Overview(overview))
}

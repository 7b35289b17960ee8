package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/seller/dashboard"
	views "stratos/views/seller"
)

// ShowDashboard shows the shop at a glance.
func (h *Handlers) ShowDashboard(c echo.Context) error {
	ctx, actor := web.Member(c)
	summary, err := dashboard.Read(ctx, actor)
	if err != nil {
		return err
	}
	return h.Render(c, views.Dashboard(actor, summary))
}

package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk/export"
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

// ExportRevenue sends the overview's months as CSV.
func (h *Handlers) ExportRevenue(c echo.Context) error {
	ctx, admin := web.Admin(c)
	return console.ExportRevenue(ctx, admin, web.Download(c, "revenue", export.CSV))
}

// ExportPastDue sends all sellers who are past due as CSV.
func (h *Handlers) ExportPastDue(c echo.Context) error {
	ctx, admin := web.Admin(c)
	return console.ExportPastDue(ctx, admin, web.Download(c, "past-due", export.CSV))
}

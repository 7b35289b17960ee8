package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk/export"
	"stratos/internal/console"
	views "stratos/views/admin"
)

// ShowAudit shows a page of the audit entries that match the filter.
func (h *Handlers) ShowAudit(c echo.Context) error {
	ctx, admin := web.Admin(c)
	filter, err := web.Bind[console.AuditFilter](c)
	if err != nil {
		return err
	}
	entries, older, err := console.SearchAudit(ctx, admin, filter)
	if err != nil {
		return err
	}
	return h.Render(c, views.Audit(filter, entries, older))
}

// ExportAudit sends all matching entries as CSV.
func (h *Handlers) ExportAudit(c echo.Context) error {
	ctx, admin := web.Admin(c)
	filter, err := web.Bind[console.AuditFilter](c)
	if err != nil {
		return err
	}
	return console.ExportAudit(ctx, admin, filter, web.Download(c, "audit-log", export.CSV))
}

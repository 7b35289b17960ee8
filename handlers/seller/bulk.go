package seller

import (
	"cmp"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk"
	"stratos/internal/bulk/export"
	"stratos/internal/catalog"
	"stratos/views/seller/imports"
)

// ShowBulk shows the upload form, the exports and earlier imports.
func (h *Handlers) ShowBulk(c echo.Context) error {
	before, _ := uuid.Parse(c.QueryParam("before"))
	return h.bulkPage(c, nil, before)
}

func (h *Handlers) bulkPage(c echo.Context, formErr error, before uuid.UUID) error {
	ctx, actor := web.Member(c)
	history, err := bulk.ReadHistory(ctx, actor, before)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, imports.Bulk(actor, history, before == uuid.Nil))
}

// UploadImport starts an import that stops at its preview.
func (h *Handlers) UploadImport(c echo.Context) error {
	started, err := web.StartImport(c.Request(), bulk.Upload{DryRun: true})
	if err != nil {
		return h.bulkPage(c, err, uuid.Nil)
	}
	return web.Redirect(c, imports.ImportPath(started.ID))
}

func fileFormat(c echo.Context) export.Format {
	return cmp.Or(export.Format(c.QueryParam("format")), export.CSV)
}

// ExportProducts sends the products that match the filter as a file.
func (h *Handlers) ExportProducts(c echo.Context) error {
	filter, err := web.Bind[catalog.Filter](c)
	if err != nil {
		return err
	}
	return h.Site.ExportProducts(c, filter, fileFormat(c))
}

// DownloadTemplate sends a catalog file to fill in.
func (h *Handlers) DownloadTemplate(c echo.Context) error {
	_, actor := web.Member(c)
	format := fileFormat(c)
	if err := bulk.CheckFormat(format); err != nil {
		return err
	}
	return export.WriteTemplate(web.Download(c, "stratos-template", format), format, actor.Currency)
}

package web

import (
	"io"
	"mime"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/internal/bulk"
	"stratos/internal/bulk/export"
	"stratos/internal/catalog"
)

// Download sends what is written to it as a file. It sets the file's headers only
// with the first bytes, so that an error before then can still be a page or JSON.
func Download(c echo.Context, name string, format export.Format) io.Writer {
	return download{response: c.Response(), name: name, format: format}
}

type download struct {
	response *echo.Response
	name     string
	format   export.Format
}

func (d download) Write(p []byte) (int, error) {
	if !d.response.Committed {
		filename := d.name + "." + d.format.Extension()
		disposition := mime.FormatMediaType("attachment", map[string]string{"filename": filename})
		d.response.Header().Set("Content-Type", d.format.ContentType())
		d.response.Header().Set("Content-Disposition", disposition)
	}
	return d.response.Write(p)
}

// ExportProducts sends the caller's products as a file.
func (s *Site) ExportProducts(c echo.Context, filter catalog.Filter, format export.Format) error {
	ctx, actor := Member(c)
	today := time.Now().In(actor.Zone).Format(time.DateOnly)
	file := Download(c, actor.Slug+"-products-"+today, format)
	return bulk.Export(ctx, actor, filter, format, s.Origin(c), file)
}

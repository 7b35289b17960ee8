package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/bulk"
	"stratos/internal/bulk/record"
	"stratos/views/seller/imports"
)

// ShowColumns shows which field each of the file's columns is read as.
func (h *Handlers) ShowColumns(c echo.Context) error {
	ctx, actor := web.Member(c)
	stored, err := bulk.Get(ctx, actor, web.PathID(c))
	if err != nil || !stored.CanReread() {
		return h.redirectToImport(c, err)
	}
	return h.Render(c, imports.Columns(stored))
}

type columnsForm struct {
	Encoding string         `form:"encoding"`
	Fields   []record.Field `form:"field"`
	Forget   bool           `form:"forget"`
}

// MatchColumns reads the file again, with the chosen fields and encoding.
func (h *Handlers) MatchColumns(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := web.Bind[columnsForm](c)
	if err != nil {
		return h.redirectToImport(c, err)
	}
	if form.Forget {
		form.Fields = nil
	}
	_, err = bulk.Reread(ctx, actor, web.PathID(c), form.Encoding, form.Fields)
	return h.redirectToImport(c, err)
}

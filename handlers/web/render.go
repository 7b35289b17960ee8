package web

import (
	"context"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/support/fault"
	"stratos/views/layouts"
	"stratos/views/ui"
)

// Redirect answers 303.
func Redirect(c echo.Context, to string) error { return c.Redirect(http.StatusSeeOther, to) }

// Render answers 200 with the page.
func (s *Site) Render(c echo.Context, page templ.Component) error {
	return s.writePage(c.Request().Context(), c, http.StatusOK, page)
}

// formErrors are those that someone can put right in the form itself.
var formErrors = []fault.Code{
	fault.Invalid,
	fault.Conflict,
	fault.QuotaExceeded,
	fault.TooLarge,
	fault.Unauthenticated,
	fault.RateLimited,
	fault.Unavailable,
}

// RenderForm shows a page with a form, and with err if there is one. An error
// that the form cannot help with is returned instead, for the error handler.
func (s *Site) RenderForm(c echo.Context, err error, page templ.Component) error {
	if err == nil {
		return s.Render(c, page)
	}
	if !fault.Is(err, formErrors...) {
		return err
	}
	ctx := c.Request().Context()
	public := Explain(ctx, s.Log, err)
	status := Status(public, c.Response().Header())
	return s.writePage(ui.WithFormError(ctx, public), c, status, page)
}

// writePage renders the whole page before sending any, so a failure leaves no half of one.
func (s *Site) writePage(ctx context.Context, c echo.Context, status int, page templ.Component) error {
	flashes, err := s.takeFlashes(c)
	if err != nil {
		return err
	}
	pageData := s.pageData(c)
	pageData.Flashes = flashes
	ctx = layouts.WithPageData(ctx, pageData)
	if actor := guard.Of(ctx).Actor; actor != nil {
		ctx = ui.WithShop(ctx, actor.SellerID.String())
	}
	html := templ.GetBuffer()
	defer templ.ReleaseBuffer(html)
	if err := page.Render(ctx, html); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentLength, strconv.Itoa(html.Len()))
	return c.HTMLBlob(status, html.Bytes())
}

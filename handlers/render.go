package handlers

import (
	"context"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/internal/support/fault"
	"stratos/views/layouts"
	"stratos/views/ui"
)

func redirect(c echo.Context, to string) error { return c.Redirect(http.StatusSeeOther, to) }

func (s *Server) render(c echo.Context, page templ.Component) error {
	return s.write(c.Request().Context(), c, http.StatusOK, page)
}

// refuse shows a form again, with what was typed and what is wrong with it.
// An error that the form cannot help with goes on to fail, and with none
// the form is simply shown.
func (s *Server) refuse(c echo.Context, err error, page templ.Component) error {
	if err == nil {
		return s.render(c, page)
	}
	if !fault.Is(err, fault.Invalid, fault.Conflict, fault.QuotaExceeded, fault.TooLarge, fault.Unauthenticated, fault.RateLimited) {
		return err
	}
	refusal := api.Explain(c.Request().Context(), s.config.Log, err)
	return s.write(ui.WithRefusal(c.Request().Context(), refusal), c, api.Status(refusal, c.Response().Header()), page)
}

// conclude ends a button's action: it goes to a page that tells how it went.
func (s *Server) conclude(c echo.Context, err error, to, success string) error {
	switch {
	case fault.Is(err, fault.Invalid, fault.Conflict):
		return s.flash(c, to, ui.Bad, fault.As(err).Reason())
	case err != nil:
		return err
	case success == "":
		return redirect(c, to)
	}
	return s.flash(c, to, ui.Good, success)
}

// write draws the whole page before sending any, so a failure leaves no half of one.
func (s *Server) write(ctx context.Context, c echo.Context, status int, page templ.Component) (err error) {
	frame := s.frame(c)
	if frame.Flashes, err = s.takeFlashes(c); err != nil {
		return err
	}
	if actor := guard.Of(ctx).Actor; actor != nil {
		ctx = ui.WithShop(ctx, actor.SellerID.String())
	}
	html := templ.GetBuffer()
	defer templ.ReleaseBuffer(html)
	if err := page.Render(layouts.WithFrame(ctx, frame), html); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentLength, strconv.Itoa(html.Len()))
	return c.HTMLBlob(status, html.Bytes())
}

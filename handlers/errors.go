package handlers

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/handlers/web"
)

// handleError turns every error into a redirect, a page or JSON.
func (s *Server) handleError(err error, c echo.Context) {
	ctx := c.Request().Context()
	public := web.Explain(ctx, s.config.Log, err)
	if c.Response().Committed {
		panic(http.ErrAbortHandler) // abort the response, so that its first part cannot pass for all of it
	}
	if strings.HasPrefix(c.Request().URL.Path, "/api/") {
		err = api.WriteError(c, public)
	} else {
		err = s.site.ShowError(c, public)
	}
	if err != nil && ctx.Err() == nil {
		s.config.Log.ErrorContext(ctx, "cannot show an error", "error", err)
	}
}

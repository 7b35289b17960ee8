package handlers

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/handlers/api"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/views/layouts"
	"stratos/views/seller"
	"stratos/views/ui"
)

var errNoPage = fault.New(fault.NotFound, "There is nothing at this address.")

// fail turns every error into a redirect, a page or JSON.
func (s *Server) fail(err error, c echo.Context) {
	r := c.Request()
	refusal := api.Explain(r.Context(), s.config.Log, err)
	if c.Response().Committed {
		panic(http.ErrAbortHandler) // break the reply, so that its first part cannot pass for all of it
	}
	switch {
	case strings.HasPrefix(r.URL.Path, "/api/"):
		if refusal.Code == fault.Unauthenticated {
			c.Response().Header().Set("WWW-Authenticate", "Bearer")
		}
		err = c.JSON(api.Status(refusal, c.Response().Header()), api.NewError(refusal))
	case refusal.Code == fault.Unauthenticated:
		err = redirect(c, ui.Link("/login", "next", ui.Either(r.Method == http.MethodGet, r.URL.RequestURI(), "")))
	case refusal.Tier != nil:
		err = redirect(c, seller.Prompt{Feature: access.Feature(refusal.Tier.Feature)}.Path())
	case refusal.Quota != nil:
		err = redirect(c, seller.Prompt{Quota: access.Quota(refusal.Quota.Key), Wanted: refusal.Quota.Wanted}.Path())
	default:
		err = s.write(r.Context(), c, api.Status(refusal, c.Response().Header()), layouts.Error(refusal))
	}
	if err != nil && r.Context().Err() == nil {
		s.config.Log.ErrorContext(r.Context(), "cannot show an error", "error", err)
	}
}

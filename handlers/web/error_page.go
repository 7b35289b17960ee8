package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/views/layouts"
	"stratos/views/seller/plan"
	"stratos/views/ui"
)

// ShowError answers a request for a page with the sign-in page, the upgrade prompt or an error page.
func (s *Site) ShowError(c echo.Context, err *fault.Error) error {
	r := c.Request()
	switch {
	case err.Code == fault.Unauthenticated:
		next := ""
		if r.Method == http.MethodGet {
			next = r.URL.RequestURI()
		}
		return Redirect(c, ui.Link("/login", "next", next))
	case err.Tier != nil:
		prompt := plan.Prompt{Feature: access.Feature(err.Tier.Feature)}
		return Redirect(c, prompt.Path())
	case err.Quota != nil:
		prompt := plan.Prompt{Quota: access.Quota(err.Quota.Key), Wanted: err.Quota.Wanted}
		return Redirect(c, prompt.Path())
	}
	status := Status(err, c.Response().Header())
	return s.writePage(r.Context(), c, status, layouts.Error(err))
}

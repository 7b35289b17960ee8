package shop

import (
	"fmt"
	"net/http"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"

	"stratos/internal/storefront"
)

const robots = `User-agent: *
Disallow: /seller/
Disallow: /admin/
Disallow: /api/
Disallow: /orders/
Sitemap: %s/sitemap.xml
`

// ShowRobots keeps crawlers to the storefront.
func (h *Handlers) ShowRobots(c echo.Context) error {
	return c.String(http.StatusOK, fmt.Sprintf(robots, h.Origin(c)))
}

// ShowSitemap sends the sitemap, or the part of it that starts at "from".
func (h *Handlers) ShowSitemap(c echo.Context) error {
	from, _ := uuid.Parse(c.QueryParam("from"))
	sitemap, err := storefront.ReadSitemap(c.Request().Context(), h.DB, h.Origin(c), from)
	if err != nil {
		return err
	}
	return c.XML(http.StatusOK, sitemap)
}

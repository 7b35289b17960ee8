package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/catalog"
	"stratos/internal/promotion"
	views "stratos/views/admin"
)

// ListPromotions shows a page of all shops' promotions.
func (h *Handlers) ListPromotions(c echo.Context) error {
	ctx, admin := web.Admin(c)
	cursor := c.QueryParam("cursor")
	page, err := promotion.ListAll(ctx, admin, cursor, catalog.PageSize)
	if err != nil {
		return err
	}
	return h.Render(c, views.Promotions(page, cursor == ""))
}

// StopPromotion ends a seller's promotion, with a reason for them.
func (h *Handlers) StopPromotion(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := promotion.Stop(ctx, admin, c.Param("slug"), web.PathID(c), c.FormValue("reason"))
	return h.RedirectWithFlash(c, err, views.PromotionsPath, "Stopped. The seller will see your reason.")
}

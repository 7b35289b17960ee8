package seller

import (
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/promotion"
	"stratos/internal/support/calendar"
	views "stratos/views/seller"
	"stratos/views/ui"
)

// ListPromotions shows a page of the shop's promotions.
func (h *Handlers) ListPromotions(c echo.Context) error {
	ctx, actor := web.Member(c)
	cursor := c.QueryParam("cursor")
	page, quota, err := promotion.List(ctx, actor, time.Time{}, cursor, catalog.PageSize)
	if err != nil {
		return err
	}
	return h.Render(c, views.Promotions(actor, page, quota, cursor == ""))
}

// NewPromotion shows the form, with a search for the product.
func (h *Handlers) NewPromotion(c echo.Context) error {
	form, err := web.Bind[views.PromotionForm](c)
	if err != nil {
		return err
	}
	if err := checkQuota(c, access.PromotionsStarted); err != nil {
		return err
	}
	return h.newPromotionPage(c, nil, form)
}

func (h *Handlers) newPromotionPage(c echo.Context, formErr error, form views.PromotionForm) error {
	const choices = 8
	ctx, actor := web.Member(c)
	filter := catalog.Filter{Search: form.Search, Status: product.Active, Sort: catalog.Newest}
	page, err := catalog.Pick(ctx, actor, filter, choices)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.NewPromotion(form, page))
}

// CreatePromotion starts or schedules a promotion.
func (h *Handlers) CreatePromotion(c echo.Context) error {
	ctx, actor := web.Member(c)
	form, err := web.Bind[views.PromotionForm](c)
	if err != nil {
		return err
	}
	startsAt, err := calendar.StartOfDay(actor.Zone, "starts_at", form.FirstDay)
	if err != nil {
		return h.newPromotionPage(c, err, form)
	}
	days, _ := strconv.Atoi(form.Days) // what is no number is rejected as 0
	spec := promotion.Spec{ProductID: web.ParseID(form.Product), StartsAt: startsAt, Days: days}
	if _, err := promotion.Create(ctx, actor, spec); err != nil {
		return h.newPromotionPage(c, err, form)
	}
	return h.Flash(c, views.PromotionsPath, ui.Good, "Promotion saved.")
}

// EndPromotion ends a promotion early.
func (h *Handlers) EndPromotion(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := promotion.End(ctx, actor, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.PromotionsPath, "The promotion has ended.")
}

package handlers

import (
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/catalog"
	"stratos/internal/catalog/product"
	"stratos/internal/promotion"
	"stratos/internal/support/calendar"
	pages "stratos/views/admin"
	"stratos/views/seller"
	"stratos/views/ui"
)

func (s *Server) listPromotions(c echo.Context) error {
	ctx, actor := member(c)
	page, quota, err := promotion.List(ctx, actor, time.Time{}, c.QueryParam("cursor"), catalog.PageSize)
	if err != nil {
		return err
	}
	return s.render(c, seller.Promotions(actor, page, quota, c.QueryParam("cursor") == ""))
}

func (s *Server) newPromotion(c echo.Context) error {
	form, err := bind[seller.PromotionForm](c)
	if err != nil {
		return err
	}
	if err := hasRoom(c, access.PromotionsStarted); err != nil {
		return err
	}
	return s.showPromotionForm(c, form, nil)
}

func (s *Server) showPromotionForm(c echo.Context, form seller.PromotionForm, refusal error) error {
	const choices = 8
	ctx, actor := member(c)
	page, err := catalog.Pick(ctx, actor, catalog.Filter{Search: form.Search, Status: product.Active, Sort: catalog.Newest}, choices)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.NewPromotion(form, page))
}

func (s *Server) createPromotion(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[seller.PromotionForm](c)
	if err != nil {
		return err
	}
	spec := promotion.Spec{ProductID: parseID(form.Product)}
	spec.Days, _ = strconv.Atoi(form.Days)
	if spec.StartsAt, err = calendar.StartOfDay(actor.Zone, "starts_at", form.FirstDay); err == nil {
		_, err = promotion.Create(ctx, actor, spec)
	}
	if err != nil {
		return s.showPromotionForm(c, form, err)
	}
	return s.flash(c, seller.PromotionsPath, ui.Good, "Promotion saved.")
}

func (s *Server) endPromotion(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, promotion.End(ctx, actor, parseID(c.Param("id"))), seller.PromotionsPath, "The promotion has ended.")
}

func (s *Server) listAllPromotions(c echo.Context) error {
	ctx, admin := asAdmin(c)
	page, err := promotion.ListAll(ctx, admin, c.QueryParam("cursor"), catalog.PageSize)
	if err != nil {
		return err
	}
	return s.render(c, pages.Promotions(page, c.QueryParam("cursor") == ""))
}

func (s *Server) stopPromotion(c echo.Context) error {
	ctx, admin := asAdmin(c)
	err := promotion.Stop(ctx, admin, c.Param("slug"), parseID(c.Param("id")), c.FormValue("reason"))
	return s.conclude(c, err, pages.PromotionsPath, "Stopped. The seller will see your reason.")
}

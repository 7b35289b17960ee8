package handlers

import (
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/internal/plan"
	"stratos/internal/seller"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

func (s *Server) listSellers(c echo.Context) error {
	ctx, admin := console(c)
	search, err := bind[seller.Search](c)
	if err != nil {
		return err
	}
	page, err := seller.List(ctx, admin, search, seller.PageSize)
	if err != nil {
		return err
	}
	return s.render(c, pages.Sellers(search, page))
}

func (s *Server) showSeller(c echo.Context) error {
	ctx, admin := console(c)
	before, _ := strconv.ParseInt(c.QueryParam("before"), 10, 64)
	profile, err := seller.Inspect(ctx, admin, c.Param("slug"), before)
	if err != nil {
		return err
	}
	return s.render(c, pages.Seller(profile, pages.TierForm{Tier: profile.Tier}, before == 0))
}

func (s *Server) changeTier(c echo.Context) error {
	ctx, admin := console(c)
	form, err := bind[pages.TierForm](c)
	if err != nil {
		return err
	}
	profile, err := seller.Inspect(ctx, admin, c.Param("slug"), 0)
	if err != nil {
		return err
	}
	change := plan.Change{Tier: form.Tier, Status: ui.Either(form.Trial, plan.Trialing, plan.Active), Reason: form.Reason}
	var standing plan.Standing
	if change.ExpiresAt, err = profile.EndOfDay("expires_at", form.LastDay); err == nil {
		standing, err = plan.SetTier(ctx, admin, profile.Slug, change)
	}
	if err != nil {
		return s.refuse(c, err, pages.Seller(profile, form, true))
	}
	return s.flash(c, pages.SellerPath(profile.Slug), ui.Good, "Saved. "+standing.Name+" is on "+standing.TierName+".")
}

func (s *Server) markDirect(c echo.Context) error {
	ctx, admin := console(c)
	direct := c.FormValue("direct") == "true"
	err := plan.SetDirect(ctx, admin, c.Param("slug"), direct, c.FormValue("reason"))
	return s.conclude(c, err, pages.SellerPath(c.Param("slug")), ui.Either(direct, "Marked as direct.", "The direct mark is removed."))
}

func (s *Server) listRequests(c echo.Context) error {
	queue, err := plan.ReadQueue(console(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Requests(queue))
}

func (s *Server) approveRequest(c echo.Context) error {
	ctx, admin := console(c)
	err := plan.Approve(ctx, admin, c.Param("slug"), parseID(c.Param("id")), c.FormValue("reason"))
	return s.conclude(c, err, back(c, pages.RequestsPath), "Approved. The seller has the new tier now.")
}

func (s *Server) declineRequest(c echo.Context) error {
	ctx, admin := console(c)
	err := plan.Decline(ctx, admin, c.Param("slug"), parseID(c.Param("id")), c.FormValue("reason"))
	return s.conclude(c, err, back(c, pages.RequestsPath), "Declined. The seller will see your answer.")
}

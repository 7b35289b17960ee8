package handlers

import (
	"cmp"
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/seller"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

func (s *Server) listSellers(c echo.Context) error {
	ctx, admin := asAdmin(c)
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

func (s *Server) showSeller(c echo.Context) error { return s.sellerPage(c, nil) }

// sellerPage shows again what was typed into the form that was refused, if one was.
func (s *Server) sellerPage(c echo.Context, refusal error) error {
	ctx, admin := asAdmin(c)
	before, _ := strconv.ParseInt(c.QueryParam("before"), 10, 64)
	profile, err := seller.ReadProfile(ctx, admin, c.Param("slug"), before)
	if err != nil {
		return err
	}
	typed, err := bind[pages.SellerForms](c)
	if err != nil {
		return err
	}
	typed.Tier = cmp.Or(typed.Tier, profile.Tier)
	return s.refuse(c, refusal, pages.Seller(profile, typed, before == 0))
}

func (s *Server) suspend(c echo.Context) error {
	ctx, admin := asAdmin(c)
	suspended := c.FormValue("suspended") == "true"
	err := seller.SetSuspended(ctx, admin, c.Param("slug"), suspended, c.FormValue("reason"))
	return s.conclude(c, err, pages.SellerPath(c.Param("slug")), ui.Either(suspended, "The shop is suspended.", "The shop is restored."))
}

func (s *Server) viewShop(c echo.Context) error {
	ctx, admin := asAdmin(c)
	return s.conclude(c, account.View(ctx, person(c), admin, c.Param("slug")), "/seller/dashboard", "")
}

func (s *Server) listRequests(c echo.Context) error {
	queue, err := billing.ReadQueue(asAdmin(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Requests(queue))
}

func (s *Server) approveRequest(c echo.Context) error {
	ctx, admin := asAdmin(c)
	err := billing.Approve(ctx, admin, c.Param("slug"), parseID(c.Param("id")), c.FormValue("reason"))
	return s.conclude(c, err, back(c, pages.RequestsPath), "Approved. The seller has the new tier now.")
}

func (s *Server) declineRequest(c echo.Context) error {
	ctx, admin := asAdmin(c)
	err := billing.Decline(ctx, admin, c.Param("slug"), parseID(c.Param("id")), c.FormValue("reason"))
	return s.conclude(c, err, back(c, pages.RequestsPath), "Declined. The seller will see your answer.")
}

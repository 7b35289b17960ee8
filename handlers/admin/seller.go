package admin

import (
	"cmp"
	"strconv"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/seller"
	views "stratos/views/admin"
)

// ShowSeller shows one seller, with the forms that change their tier.
func (h *Handlers) ShowSeller(c echo.Context) error { return h.sellerPage(c, nil) }

// sellerPage shows again what was typed into the form that has the error, if one has.
func (h *Handlers) sellerPage(c echo.Context, formErr error) error {
	ctx, admin := web.Admin(c)
	before, _ := strconv.ParseInt(c.QueryParam("before"), 10, 64)
	profile, err := seller.ReadProfile(ctx, admin, c.Param("slug"), before)
	if err != nil {
		return err
	}
	typed, err := web.Bind[views.SellerForms](c)
	if err != nil {
		return err
	}
	typed.Tier = cmp.Or(typed.Tier, profile.Tier)
	return h.RenderForm(c, formErr, views.Seller(profile, typed, before == 0))
}

func sellerPath(c echo.Context) string { return views.SellerPath(c.Param("slug")) }

// Suspend suspends or restores a shop.
func (h *Handlers) Suspend(c echo.Context) error {
	ctx, admin := web.Admin(c)
	suspended := c.FormValue("suspended") == "true"
	err := seller.SetSuspended(ctx, admin, c.Param("slug"), suspended, c.FormValue("reason"), charging(c))
	if payers := billing.NeedChoice(err); payers != nil {
		return h.chargingPage(c, sellerPath(c), payers)
	}
	message := "The shop is restored."
	if suspended {
		message = "The shop is suspended."
	}
	return h.RedirectWithFlash(c, err, sellerPath(c), message)
}

// ViewShop lets an admin see a shop's pages, without changing anything.
func (h *Handlers) ViewShop(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := account.View(ctx, web.Person(c), admin, c.Param("slug"))
	return h.RedirectWithFlash(c, err, web.DashboardPath, "")
}

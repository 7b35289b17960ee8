package auth

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/seller"
	views "stratos/views/auth"
)

// ListShops shows the shops that one is a member of.
func (h *Handlers) ListShops(c echo.Context) error { return h.shopsPage(c, nil, seller.Settings{}) }

func (h *Handlers) shopsPage(c echo.Context, formErr error, typed seller.Settings) error {
	shops, err := account.Shops(c.Request().Context(), web.Person(c))
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Shops(shops, web.Caller(c).Actor, typed))
}

// CreateShop adds a further shop to the account.
func (h *Handlers) CreateShop(c echo.Context) error {
	typed, err := web.Bind[seller.Settings](c)
	if err != nil {
		return err
	}
	if err := account.OpenShop(c.Request().Context(), web.Person(c), typed, client(c)); err != nil {
		return h.shopsPage(c, err, typed)
	}
	return web.Redirect(c, web.DashboardPath)
}

// SwitchShop changes the shop that this sign-in works in.
func (h *Handlers) SwitchShop(c echo.Context) error {
	err := account.Switch(c.Request().Context(), web.Person(c), web.ParseID(c.FormValue("id")))
	return h.RedirectWithFlash(c, err, web.DashboardPath, "")
}

// StopViewing takes an admin back to the console from a shop that they were viewing.
func (h *Handlers) StopViewing(c echo.Context) error {
	err := account.StopViewing(c.Request().Context(), web.Person(c))
	return h.RedirectWithFlash(c, err, "/admin/sellers", "")
}

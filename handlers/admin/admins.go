package admin

import (
	"slices"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/support/text"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ListAdmins shows the platform admins, and one's own contact card.
func (h *Handlers) ListAdmins(c echo.Context) error { return h.adminsPage(c, nil, nil) }

// adminsPage shows the card as it was typed, or else as it is stored.
func (h *Handlers) adminsPage(c echo.Context, formErr error, card *account.Card) error {
	admins, err := account.Admins(web.Admin(c))
	if err != nil {
		return err
	}
	me := web.Person(c).UserID
	i := slices.IndexFunc(admins, func(a account.Admin) bool { return a.ID == me })
	if i < 0 {
		return web.ErrNotFound
	}
	if card == nil {
		card = &admins[i].Card
	}
	return h.RenderForm(c, formErr, views.Admins(admins, me, *card, c.FormValue("email")))
}

// AddAdmin makes someone a platform admin.
func (h *Handlers) AddAdmin(c echo.Context) error {
	ctx, admin := web.Admin(c)
	email := c.FormValue("email")
	if err := account.AddAdmin(ctx, admin, email); err != nil {
		return h.adminsPage(c, err, nil)
	}
	return h.Flash(c, views.AdminsPath, ui.Good, text.Email(email)+" is an admin.")
}

// SaveCard saves what sellers see of their account manager.
func (h *Handlers) SaveCard(c echo.Context) error {
	ctx, admin := web.Admin(c)
	card, err := web.Bind[account.Card](c)
	if err != nil {
		return err
	}
	if err := account.SetCard(ctx, admin, card); err != nil {
		return h.adminsPage(c, err, &card)
	}
	return h.Flash(c, views.AdminsPath, ui.Good, "Your contact details are saved.")
}

// RemoveAdmin takes the console away from someone.
func (h *Handlers) RemoveAdmin(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := account.RemoveAdmin(ctx, admin, web.PathID(c))
	return h.RedirectWithFlash(c, err, views.AdminsPath, "They are no longer an admin.")
}

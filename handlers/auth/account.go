package auth

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	views "stratos/views/auth"
	"stratos/views/ui"
)

const accountPath = "/account"

// ShowAccount shows one's own profile and sign-ins.
func (h *Handlers) ShowAccount(c echo.Context) error { return h.accountPage(c, nil) }

func (h *Handlers) accountPage(c echo.Context, formErr error) error {
	who := web.Person(c)
	profile, err := account.ReadProfile(c.Request().Context(), who)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Account(profile, who.NeedsSecondFactor))
}

// ChangePassword also ends every other sign-in.
func (h *Handlers) ChangePassword(c echo.Context) error {
	current := secretField(c, "current_password")
	wanted := secretField(c, "new_password")
	token, err := account.ChangePassword(c.Request().Context(), web.Person(c), current, wanted, client(c))
	if err != nil {
		return h.accountPage(c, err)
	}
	return h.renewSession(c, token, "Your password is changed, and you are signed out everywhere else.")
}

// renewSession ends a change that has given this sign-in a new token.
func (h *Handlers) renewSession(c echo.Context, token account.Token, message string) error {
	if err := h.Cookies.Set(c, web.SessionCookie, string(token)); err != nil {
		return err
	}
	return h.Flash(c, accountPath, ui.Good, message)
}

// RequestVerification mails a new link that confirms the e-mail address.
func (h *Handlers) RequestVerification(c echo.Context) error {
	who := web.Person(c)
	err := account.RequestVerification(c.Request().Context(), who)
	return h.RedirectWithFlash(c, err, accountPath, h.MailNotice("A new link", who.Email))
}

// RevokeSignIn ends one sign-in.
func (h *Handlers) RevokeSignIn(c echo.Context) error {
	password := secretField(c, "password")
	err := account.RevokeSignIn(c.Request().Context(), web.Person(c), web.PathID(c), password, client(c))
	if err != nil {
		return h.accountPage(c, err)
	}
	return h.Flash(c, accountPath, ui.Good, "That sign-in has ended.")
}

// RevokeOtherSignIns ends all sign-ins but this one.
func (h *Handlers) RevokeOtherSignIns(c echo.Context) error {
	password := secretField(c, "password")
	token, err := account.RevokeOtherSignIns(c.Request().Context(), web.Person(c), password, client(c))
	if err != nil {
		return h.accountPage(c, err)
	}
	return h.renewSession(c, token, "You are signed out everywhere else.")
}

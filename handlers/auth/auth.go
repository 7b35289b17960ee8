package auth

import (
	"errors"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/seller"
	views "stratos/views/auth"
	"stratos/views/ui"
)

// ShowSignUp shows the empty sign-up form. Someone who comes with a tier, and has a shop, goes straight on.
func (h *Handlers) ShowSignUp(c echo.Context) error {
	_, choice, err := h.chosenTier(c)
	if err != nil {
		return err
	}
	if choice != nil && web.Caller(c).Actor != nil {
		return web.Redirect(c, views.UpgradeLink(choice))
	}
	return h.signUpPage(c, nil, account.Registration{})
}

func (h *Handlers) signUpPage(c echo.Context, formErr error, typed account.Registration) error {
	tiers, choice, err := h.chosenTier(c)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Signup(typed, tiers.Free(), choice))
}

// SignUp creates an account with its shop, and signs in. It leads on to the tier that was chosen, if any.
func (h *Handlers) SignUp(c echo.Context) error {
	shop, err := web.Bind[seller.Settings](c)
	if err != nil {
		return err
	}
	typed := account.Registration{
		Shop:     shop,
		Email:    c.FormValue("email"),
		Password: secretField(c, "password"),
		From:     client(c),
	}
	_, choice, err := h.chosenTier(c)
	if err != nil {
		return err
	}
	token, err := account.SignUp(c.Request().Context(), h.DB, typed)
	if err != nil {
		return h.signUpPage(c, err, typed)
	}
	return h.startSession(c, token, views.UpgradeLink(choice))
}

// ShowSignIn shows the sign-in form.
func (h *Handlers) ShowSignIn(c echo.Context) error {
	next := web.LocalPath(c.QueryParam("next"), "")
	return h.Render(c, views.Login("", next, h.demoAccounts))
}

// SignIn checks the password.
func (h *Handlers) SignIn(c echo.Context) error {
	email := c.FormValue("email")
	next := web.LocalPath(c.FormValue("next"), "")
	token, err := account.SignIn(c.Request().Context(), h.DB, email, secretField(c, "password"), client(c))
	if err != nil {
		return h.RenderForm(c, err, views.Login(email, next, h.demoAccounts))
	}
	return h.startSession(c, token, next)
}

// SignOut ends this browser's session.
func (h *Handlers) SignOut(c echo.Context) error {
	if err := h.replaceSession(c, ""); err != nil {
		return err
	}
	c.Response().Header().Set("Clear-Site-Data", `"cache"`) // the cache has the shop's private pictures
	return web.Redirect(c, "/login")
}

// startSession gives the browser the new token, and redirects to next or to the home page.
func (h *Handlers) startSession(c echo.Context, token account.Token, next string) error {
	if err := h.replaceSession(c, token); err != nil {
		return err
	}
	who, err := account.Identify(c.Request().Context(), h.DB, token)
	if errors.Is(err, account.ErrSignedOut) { // the second factor is still to come
		return web.Redirect(c, ui.Link("/login/code", "next", next))
	}
	if err != nil {
		return err
	}
	home := web.HomePath(guard.Person(who))
	return web.Redirect(c, web.LocalPath(next, home))
}

func (h *Handlers) replaceSession(c echo.Context, token account.Token) error {
	if old := web.Person(c); old != nil {
		if err := account.SignOut(c.Request().Context(), old); err != nil {
			return err
		}
	}
	return h.Cookies.Set(c, web.SessionCookie, string(token))
}

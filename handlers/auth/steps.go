package auth

import (
	"errors"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	views "stratos/views/auth"
	"stratos/views/ui"
)

// linkToken is the secret of a link from a mail. Opening one changes nothing, as mail scanners open them too.
func linkToken(c echo.Context) account.Token { return account.Token(c.Param("token")) }

// ShowCode asks for the second factor.
func (h *Handlers) ShowCode(c echo.Context) error {
	next := web.LocalPath(c.QueryParam("next"), "")
	return h.Render(c, views.Code(next))
}

// SubmitCode finishes a sign-in with the second factor.
func (h *Handlers) SubmitCode(c echo.Context) error {
	next := web.LocalPath(c.FormValue("next"), "")
	pending := account.Token(h.Cookies.Get(c, web.SessionCookie))
	token, err := account.FinishSignIn(c.Request().Context(), h.DB, pending, secretField(c, "code"))
	if errors.Is(err, account.ErrSignedOut) {
		login := ui.Link("/login", "next", next)
		return h.Flash(c, login, ui.Warn, "Your sign-in has ended. Start again with your password.")
	}
	if err != nil {
		return h.RenderForm(c, err, views.Code(next))
	}
	return h.startSession(c, token, next)
}

// ShowForgot asks where to send a password-reset link.
func (h *Handlers) ShowForgot(c echo.Context) error { return h.Render(c, views.Forgot("")) }

// RequestReset mails the link. Its answer does not tell whether the account exists.
func (h *Handlers) RequestReset(c echo.Context) error {
	email := c.FormValue("email")
	if err := account.RequestResetFrom(c.Request().Context(), h.DB, email, client(c)); err != nil {
		return h.RenderForm(c, err, views.Forgot(email))
	}
	notice := h.MailNotice("If there is such an account, a link", ui.Excerpt(email, 100))
	return h.Flash(c, "/login", ui.Good, notice)
}

// ShowReset asks for a new password, if the link still works.
func (h *Handlers) ShowReset(c echo.Context) error {
	if err := account.CheckReset(c.Request().Context(), h.DB, linkToken(c)); err != nil {
		return err
	}
	return h.Render(c, views.Reset())
}

// ResetPassword sets the new password.
func (h *Handlers) ResetPassword(c echo.Context) error {
	err := account.Reset(c.Request().Context(), h.DB, linkToken(c), secretField(c, "password"), client(c))
	if err != nil {
		return h.RenderForm(c, err, views.Reset())
	}
	return h.Flash(c, "/login", ui.Good, "Your password is set. Sign in with it.")
}

// ShowVerify shows the button that confirms an e-mail address.
func (h *Handlers) ShowVerify(c echo.Context) error { return h.Render(c, views.Verify()) }

// Verify confirms the e-mail address.
func (h *Handlers) Verify(c echo.Context) error {
	err := account.Verify(c.Request().Context(), h.DB, linkToken(c))
	return h.RedirectWithFlash(c, err, web.HomePath(web.Caller(c)), "Your e-mail address is confirmed.")
}

// ShowInvitation shows an invitation to a team.
func (h *Handlers) ShowInvitation(c echo.Context) error { return h.invitationPage(c, nil) }

func (h *Handlers) invitationPage(c echo.Context, formErr error) error {
	invitation, err := account.ReadInvitation(c.Request().Context(), h.DB, linkToken(c))
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Invitation(invitation, web.Person(c), c.Request().URL.Path))
}

// AcceptInvitation joins the team, as whoever is signed in or with a new account.
func (h *Handlers) AcceptInvitation(c echo.Context) error {
	ctx := c.Request().Context()
	if who := web.Person(c); who != nil && c.FormValue("new") == "" {
		if err := account.Accept(ctx, who, linkToken(c)); err != nil {
			return h.invitationPage(c, err)
		}
		return web.Redirect(c, web.DashboardPath)
	}
	token, err := account.AcceptAsNew(ctx, h.DB, linkToken(c), secretField(c, "password"), client(c))
	if err != nil {
		return h.invitationPage(c, err)
	}
	return h.startSession(c, token, "")
}

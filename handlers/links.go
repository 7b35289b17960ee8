package handlers

import (
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/account"
	"stratos/internal/support/fault"
	"stratos/internal/support/ratelimit"
	"stratos/views/auth"
	"stratos/views/ui"
)

// How many mails to an address of their choosing someone may cause in an hour.
const (
	resetsPerAddress     = 10
	invitationsPerPerson = 60
)

func paceMail(rates *ratelimit.Limiter[string], who string) error {
	wait := rates.Take(who, time.Now()).RetryAfter
	if wait == 0 {
		return nil
	}
	refusal := fault.New(fault.RateLimited, "That is too many mails at once. Try again in a few minutes.")
	refusal.RetryAfter = wait
	return refusal
}

// link is the secret of a link from a mail. Opening one changes nothing, as mail scanners open them too.
func link(c echo.Context) account.Token { return account.Token(c.Param("token")) }

// mailed says where a mail has gone.
func (s *Server) mailed(what, to string) string {
	if s.config.SendsMail {
		return what + " is on its way to " + to + "."
	}
	return what + " for " + to + " is in the marketplace's outbox. Mail is not being sent, so ask the marketplace to pass it on."
}

func (s *Server) showForgot(c echo.Context) error { return s.render(c, auth.Forgot("")) }

func (s *Server) askReset(c echo.Context) error {
	email, err := c.FormValue("email"), paceMail(s.resetRates, ratelimit.Network(clientIP(c)))
	if err == nil {
		err = account.RequestReset(c.Request().Context(), s.db, email)
	}
	if err != nil {
		return s.refuse(c, err, auth.Forgot(email))
	}
	return s.flash(c, "/login", ui.Good, s.mailed("If there is such an account, a link", ui.Excerpt(email, 100)))
}

func (s *Server) showReset(c echo.Context) error {
	if err := account.CheckReset(c.Request().Context(), s.db, link(c)); err != nil {
		return err
	}
	return s.render(c, auth.Reset())
}

func (s *Server) resetPassword(c echo.Context) error {
	if err := account.Reset(c.Request().Context(), s.db, link(c), posted(c, "password"), client(c)); err != nil {
		return s.refuse(c, err, auth.Reset())
	}
	return s.flash(c, "/login", ui.Good, "Your password is set. Sign in with it.")
}

func (s *Server) showVerify(c echo.Context) error { return s.render(c, auth.Verify()) }

func (s *Server) verify(c echo.Context) error {
	ctx := c.Request().Context()
	return s.conclude(c, account.Verify(ctx, s.db, link(c)), home(guard.Of(ctx)), "Your e-mail address is confirmed.")
}

func (s *Server) showInvitation(c echo.Context) error { return s.invitationPage(c, nil) }

func (s *Server) invitationPage(c echo.Context, refusal error) error {
	invitation, err := account.ReadInvitation(c.Request().Context(), s.db, link(c))
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, auth.Invitation(invitation, person(c), c.Request().URL.Path))
}

func (s *Server) acceptInvitation(c echo.Context) error {
	ctx := c.Request().Context()
	if who := person(c); who != nil && c.FormValue("new") == "" {
		if err := account.Accept(ctx, who, link(c)); err != nil {
			return s.invitationPage(c, err)
		}
		return redirect(c, "/seller/dashboard")
	}
	token, err := account.AcceptAsNew(ctx, s.db, link(c), posted(c, "password"), client(c))
	if err != nil {
		return s.invitationPage(c, err)
	}
	return s.enter(c, token, "")
}

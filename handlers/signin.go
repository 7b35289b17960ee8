package handlers

import (
	"errors"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/account"
	"stratos/internal/seller"
	"stratos/internal/tier"
	"stratos/views/auth"
	"stratos/views/ui"
)

func person(c echo.Context) *account.Identity { return guard.Of(c.Request().Context()).Person }

func (s *Server) showSignUp(c echo.Context) error {
	tiers, err := tier.PriceList(c.Request().Context(), s.db)
	if err != nil {
		return err
	}
	return s.render(c, auth.Signup(account.Registration{}, tiers[0]))
}

func (s *Server) signUp(c echo.Context) error {
	ctx := c.Request().Context()
	shop, err := bind[seller.Settings](c)
	if err != nil {
		return err
	}
	typed := account.Registration{Shop: shop, Email: c.FormValue("email"), Password: posted(c, "password"), From: client(c)}
	token, refusal := account.SignUp(ctx, s.db, typed)
	if refusal == nil {
		return s.enter(c, token, "")
	}
	tiers, err := tier.PriceList(ctx, s.db)
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, auth.Signup(typed, tiers[0]))
}

func (s *Server) showSignIn(c echo.Context) error {
	return s.render(c, auth.Login("", localPath(c.QueryParam("next"), ""), s.config.Demo))
}

func (s *Server) signIn(c echo.Context) error {
	email, next := c.FormValue("email"), localPath(c.FormValue("next"), "")
	token, err := account.SignIn(c.Request().Context(), s.db, email, posted(c, "password"), client(c))
	if err != nil {
		return s.refuse(c, err, auth.Login(email, next, s.config.Demo))
	}
	return s.enter(c, token, next)
}

// enter puts a new sign-in in place of the browser's old one.
func (s *Server) enter(c echo.Context, token account.Token, next string) error {
	if err := s.replaceSignIn(c, token); err != nil {
		return err
	}
	who, err := account.Identify(c.Request().Context(), s.db, token)
	if errors.Is(err, account.ErrSignedOut) { // it awaits the second factor
		return redirect(c, ui.Link("/login/code", "next", next))
	} else if err != nil {
		return err
	}
	return redirect(c, localPath(next, home(guard.Person(who))))
}

func (s *Server) showCode(c echo.Context) error {
	return s.render(c, auth.Code(localPath(c.QueryParam("next"), "")))
}

func (s *Server) takeCode(c echo.Context) error {
	next, pending := localPath(c.FormValue("next"), ""), account.Token(s.cookie(c.Request(), signInCookie))
	token, err := account.FinishSignIn(c.Request().Context(), s.db, pending, posted(c, "code"))
	if errors.Is(err, account.ErrSignedOut) {
		return s.flash(c, ui.Link("/login", "next", next), ui.Warn, "Your sign-in has ended. Start again with your password.")
	} else if err != nil {
		return s.refuse(c, err, auth.Code(next))
	}
	return s.enter(c, token, next)
}

func (s *Server) replaceSignIn(c echo.Context, token account.Token) error {
	if old := person(c); old != nil {
		if err := account.SignOut(c.Request().Context(), old); err != nil {
			return err
		}
	}
	return s.setCookie(c, signInCookie, string(token))
}

func (s *Server) signOut(c echo.Context) error {
	if err := s.replaceSignIn(c, ""); err != nil {
		return err
	}
	c.Response().Header().Set("Clear-Site-Data", `"cache"`) // has the shop's private pictures
	return redirect(c, "/login")
}

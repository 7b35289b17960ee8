package handlers

import (
	"image/png"

	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/account"
	"stratos/internal/seller"
	"stratos/internal/support/fault"
	"stratos/views/auth"
	"stratos/views/ui"
)

const accountPath = "/account"

func (s *Server) showAccount(c echo.Context) error { return s.accountPage(c, nil) }

func (s *Server) accountPage(c echo.Context, refusal error) error {
	profile, err := account.ReadProfile(c.Request().Context(), person(c))
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, auth.Account(profile, person(c).NeedsSecondFactor))
}

func (s *Server) changePassword(c echo.Context) error {
	token, err := account.ChangePassword(c.Request().Context(), person(c), posted(c, "current_password"), posted(c, "new_password"), client(c))
	if err != nil {
		return s.accountPage(c, err)
	}
	return s.renewed(c, token, "Your password is changed, and you are signed out everywhere else.")
}

// renewed ends a change that has given this sign-in a new token.
func (s *Server) renewed(c echo.Context, token account.Token, message string) error {
	if err := s.setCookie(c, signInCookie, string(token)); err != nil {
		return err
	}
	return s.flash(c, accountPath, ui.Good, message)
}

func (s *Server) askVerification(c echo.Context) error {
	return s.conclude(c, account.RequestVerification(c.Request().Context(), person(c)), accountPath, s.mailed("A new link", person(c).Email))
}

func (s *Server) revokeSignIn(c echo.Context) error {
	if err := account.RevokeSignIn(c.Request().Context(), person(c), parseID(c.Param("id")), posted(c, "password"), client(c)); err != nil {
		return s.accountPage(c, err)
	}
	return s.flash(c, accountPath, ui.Good, "That sign-in has ended.")
}

func (s *Server) revokeOtherSignIns(c echo.Context) error {
	token, err := account.RevokeOtherSignIns(c.Request().Context(), person(c), posted(c, "password"), client(c))
	if err != nil {
		return s.accountPage(c, err)
	}
	return s.renewed(c, token, "You are signed out everywhere else.")
}

func (s *Server) showSecondFactor(c echo.Context) error { return s.secondFactorPage(c, nil) }

func (s *Server) secondFactorPage(c echo.Context, refusal error) error {
	ctx := c.Request().Context()
	profile, err := account.ReadProfile(ctx, person(c))
	if err != nil {
		return err
	}
	var secret string
	if key, err := account.UnconfirmedKey(ctx, person(c)); err == nil {
		secret = key.Secret()
	} else if fault.As(err) == nil {
		return err
	}
	return s.refuse(c, refusal, auth.SecondFactor(profile, secret))
}

func showKeyPicture(c echo.Context) error {
	const pixels = 400
	key, err := account.UnconfirmedKey(c.Request().Context(), person(c))
	if err != nil {
		return err
	}
	picture, err := key.Image(pixels, pixels)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentType, "image/png")
	return png.Encode(c.Response(), picture)
}

func (s *Server) beginSecondFactor(c echo.Context) error {
	if err := account.BeginSecondFactor(c.Request().Context(), person(c), posted(c, "current_password"), client(c)); err != nil {
		return s.secondFactorPage(c, err)
	}
	return redirect(c, auth.SecondFactorPath)
}

func (s *Server) confirmSecondFactor(c echo.Context) error {
	token, codes, err := account.ConfirmSecondFactor(c.Request().Context(), person(c), posted(c, "code"))
	if err != nil {
		return s.secondFactorPage(c, err)
	}
	if err := s.setCookie(c, signInCookie, string(token)); err != nil {
		return err
	}
	return s.render(c, auth.RecoveryCodes(codes))
}

func (s *Server) endSecondFactor(c echo.Context) error {
	token, err := account.EndSecondFactor(c.Request().Context(), person(c), posted(c, "current_password"), posted(c, "code"), client(c))
	if err != nil {
		return s.secondFactorPage(c, err)
	}
	return s.renewed(c, token, "Two-step sign-in is off, and you are signed out everywhere else.")
}

func (s *Server) listShops(c echo.Context) error { return s.shopsPage(c, nil, seller.Settings{}) }

func (s *Server) shopsPage(c echo.Context, refusal error, typed seller.Settings) error {
	ctx := c.Request().Context()
	shops, err := account.Shops(ctx, person(c))
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, auth.Shops(shops, guard.Of(ctx).Actor, typed))
}

func (s *Server) openShop(c echo.Context) error {
	typed, err := bind[seller.Settings](c)
	if err != nil {
		return err
	}
	if err := account.OpenShop(c.Request().Context(), person(c), typed, client(c)); err != nil {
		return s.shopsPage(c, err, typed)
	}
	return redirect(c, "/seller/dashboard")
}

func (s *Server) switchShop(c echo.Context) error {
	return s.conclude(c, account.Switch(c.Request().Context(), person(c), parseID(c.FormValue("id"))), "/seller/dashboard", "")
}

func (s *Server) stopViewing(c echo.Context) error {
	return s.conclude(c, account.StopViewing(c.Request().Context(), person(c)), "/admin/sellers", "")
}

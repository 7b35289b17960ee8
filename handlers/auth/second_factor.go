package auth

import (
	"image/png"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/account"
	"stratos/internal/support/fault"
	views "stratos/views/auth"
)

// ShowSecondFactor shows the state of two-step sign-in, and the next step in setting it up.
func (h *Handlers) ShowSecondFactor(c echo.Context) error { return h.secondFactorPage(c, nil) }

func (h *Handlers) secondFactorPage(c echo.Context, formErr error) error {
	ctx := c.Request().Context()
	profile, err := account.ReadProfile(ctx, web.Person(c))
	if err != nil {
		return err
	}
	key, err := account.UnconfirmedKey(ctx, web.Person(c))
	if fault.As(err) != nil { // no set-up is under way
		return h.RenderForm(c, formErr, views.SecondFactor(profile, ""))
	}
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.SecondFactor(profile, key.Secret()))
}

// ShowQRCode draws the key that is being set up.
func (h *Handlers) ShowQRCode(c echo.Context) error {
	const pixels = 400
	key, err := account.UnconfirmedKey(c.Request().Context(), web.Person(c))
	if err != nil {
		return err
	}
	image, err := key.Image(pixels, pixels)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderContentType, "image/png")
	return png.Encode(c.Response(), image)
}

// BeginSecondFactor makes a key, which counts only once it is confirmed.
func (h *Handlers) BeginSecondFactor(c echo.Context) error {
	password := secretField(c, "current_password")
	if err := account.BeginSecondFactor(c.Request().Context(), web.Person(c), password, client(c)); err != nil {
		return h.secondFactorPage(c, err)
	}
	return web.Redirect(c, views.SecondFactorPath)
}

// ConfirmSecondFactor turns two-step sign-in on, and shows the recovery codes.
func (h *Handlers) ConfirmSecondFactor(c echo.Context) error {
	token, codes, err := account.ConfirmSecondFactor(c.Request().Context(), web.Person(c), secretField(c, "code"))
	if err != nil {
		return h.secondFactorPage(c, err)
	}
	if err := h.Cookies.Set(c, web.SessionCookie, string(token)); err != nil {
		return err
	}
	return h.Render(c, views.RecoveryCodes(codes))
}

// EndSecondFactor turns two-step sign-in off.
func (h *Handlers) EndSecondFactor(c echo.Context) error {
	password := secretField(c, "current_password")
	code := secretField(c, "code")
	token, err := account.EndSecondFactor(c.Request().Context(), web.Person(c), password, code, client(c))
	if err != nil {
		return h.secondFactorPage(c, err)
	}
	return h.renewSession(c, token, "Two-step sign-in is off, and you are signed out everywhere else.")
}

package handlers

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/internal/seller"
	pages "stratos/views/seller"
	"stratos/views/ui"
)

func (s *Server) showSettings(c echo.Context) error {
	settings, currencyFixed, err := seller.ReadSettings(member(c))
	if err != nil {
		return err
	}
	return s.render(c, pages.Settings(settings, currencyFixed))
}

func (s *Server) saveSettings(c echo.Context) error {
	ctx, actor := member(c)
	typed, err := bind[seller.Settings](c)
	if err != nil {
		return err
	}
	if err := seller.UpdateSettings(ctx, actor, typed); err != nil {
		currencyFixed := typed.Currency == "" // a disabled field is not sent
		typed.Currency = cmp.Or(typed.Currency, string(actor.Currency))
		return s.refuse(c, err, pages.Settings(typed, currencyFixed))
	}
	return s.flash(c, "/seller/settings", ui.Good, "Settings saved.")
}

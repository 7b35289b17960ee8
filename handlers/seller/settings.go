package seller

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/seller"
	views "stratos/views/seller"
	"stratos/views/ui"
)

// ShowSettings shows the shop's name, URL, currency and time zone.
func (h *Handlers) ShowSettings(c echo.Context) error {
	settings, currencyFixed, err := seller.ReadSettings(web.Member(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Settings(settings, currencyFixed))
}

// SaveSettings takes the settings form.
func (h *Handlers) SaveSettings(c echo.Context) error {
	ctx, actor := web.Member(c)
	typed, err := web.Bind[seller.Settings](c)
	if err != nil {
		return err
	}
	if err := seller.UpdateSettings(ctx, actor, typed); err != nil {
		currencyFixed := typed.Currency == "" // a disabled field is not sent
		typed.Currency = cmp.Or(typed.Currency, string(actor.Currency))
		return h.RenderForm(c, err, views.Settings(typed, currencyFixed))
	}
	return h.Flash(c, "/seller/settings", ui.Good, "Settings saved.")
}

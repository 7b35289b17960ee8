package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ShowSettings shows the marketplace's settings.
func (h *Handlers) ShowSettings(c echo.Context) error {
	settings, err := console.ReadSettings(web.Admin(c))
	if err != nil {
		return err
	}
	return h.settingsPage(c, nil, settings)
}

func (h *Handlers) settingsPage(c echo.Context, formErr error, settings console.Settings) error {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Settings(settings, tiers))
}

// SaveSettings takes the settings form.
func (h *Handlers) SaveSettings(c echo.Context) error {
	ctx, admin := web.Admin(c)
	settings, err := web.Bind[console.Settings](c)
	if err != nil {
		return err
	}
	if err := console.SaveSettings(ctx, admin, settings); err != nil {
		return h.settingsPage(c, err, settings)
	}
	return h.Flash(c, views.SettingsPath, ui.Good, "The settings are saved.")
}

package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/console"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ShowSettings shows the marketplace's settings.
func (h *Handlers) ShowSettings(c echo.Context) error {
	settings, err := console.ReadSettings(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Settings(settings))
}

// SaveSettings takes the settings form.
func (h *Handlers) SaveSettings(c echo.Context) error {
	ctx, admin := web.Admin(c)
	settings, err := web.Bind[console.Settings](c)
	if err != nil {
		return err
	}
	if err := console.SaveSettings(ctx, admin, settings); err != nil {
		return h.RenderForm(c, err, views.Settings(settings))
	}
	return h.Flash(c, views.SettingsPath, ui.Good, "The settings are saved.")
}

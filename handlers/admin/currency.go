package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ShowCurrency shows the form that changes the billing currency.
func (h *Handlers) ShowCurrency(c echo.Context) error { return h.currencyPage(c, nil) }

func (h *Handlers) currencyPage(c echo.Context, formErr error) error {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Currency(tiers, c.Request().PostForm))
}

// ChangeCurrency shows who would pay what, and makes the change once that is confirmed.
func (h *Handlers) ChangeCurrency(c echo.Context) error {
	ctx, admin := web.Admin(c)
	if c.FormValue(views.BackToForm) != "" {
		return h.currencyPage(c, nil)
	}
	change := tier.CurrencyChange{Currency: c.FormValue("currency"), Prices: c.FormValue}
	if !confirmed(c) {
		previews, err := tier.PreviewCurrency(ctx, admin, change)
		if err != nil {
			return h.currencyPage(c, err)
		}
		return h.Render(c, views.ReviewCurrency(previews, c.Request().PostForm))
	}
	if err := tier.ChangeCurrency(ctx, admin, change); err != nil {
		return h.currencyPage(c, err)
	}
	return h.Flash(c, views.TiersPath, ui.Good, "The billing currency is changed, for all sellers.")
}

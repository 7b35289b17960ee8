package admin

import (
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	views "stratos/views/admin"
)

// stripePatience keeps the page from hanging while Stripe does. The doctor waits longer.
const stripePatience = 5 * time.Second

// ShowStripe shows how card payments are doing.
func (h *Handlers) ShowStripe(c echo.Context) error {
	ctx, admin := web.Admin(c)
	status, err := h.Cards.Check(ctx, admin, stripePatience)
	if err != nil {
		return err
	}
	return h.Render(c, views.Stripe(status))
}

// SyncStripe has every seller read from Stripe again.
func (h *Handlers) SyncStripe(c echo.Context) error {
	err := card.SyncAll(web.Admin(c))
	return h.RedirectWithFlash(c, err, views.StripePath, "Every seller is being read from Stripe again.")
}

func charging(c echo.Context) billing.Charging {
	return billing.Charging(c.FormValue(views.ChargingField))
}

// chargingPage asks whether the cards go on being charged, above buttons that send the same form again.
func (h *Handlers) chargingPage(c echo.Context, back string, payers []billing.CardPayer) error {
	form, _ := c.FormParams() // it has been read before
	return h.Render(c, views.Charging(c.Request().URL.Path, back, form, payers))
}

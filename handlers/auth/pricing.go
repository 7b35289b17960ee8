package auth

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/tier"
	views "stratos/views/auth"
)

// ShowPricing compares the listed tiers.
func (h *Handlers) ShowPricing(c echo.Context) error {
	pricing, err := tier.ReadPricing(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	return h.Render(c, views.Pricing(views.PricingPage{
		Pricing:  pricing,
		Yearly:   tier.Interval(c.QueryParam("interval")) == tier.Year,
		SignedIn: web.Person(c) != nil,
		Shop:     web.Caller(c).Actor,
	}))
}

// chosenTier gives the price list, and what the request has chosen from it, which may be nil.
func (h *Handlers) chosenTier(c echo.Context) (tier.Tiers, *tier.Choice, error) {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return nil, nil, err
	}
	return tiers, tiers.Choose(c.FormValue("tier"), tier.Interval(c.FormValue("interval"))), nil
}

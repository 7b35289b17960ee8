package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ListTiers shows the price list.
func (h *Handlers) ListTiers(c echo.Context) error {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	return h.Render(c, views.Tiers(tiers))
}

func (h *Handlers) findTier(c echo.Context) (tier.Tier, error) {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return tier.Tier{}, err
	}
	stored, err := tiers.Find(c.Param("key"))
	if err != nil {
		return tier.Tier{}, web.ErrNotFound
	}
	return stored, nil
}

// ShowTier shows the form that edits a tier.
func (h *Handlers) ShowTier(c echo.Context) error {
	stored, err := h.findTier(c)
	if err != nil {
		return err
	}
	return h.Render(c, views.Tier(stored, views.TierValues(stored)))
}

// EditTier saves a tier. If that would take anything from its sellers, it asks first.
func (h *Handlers) EditTier(c echo.Context) error {
	ctx, admin := web.Admin(c)
	stored, err := h.findTier(c)
	if err != nil {
		return err
	}
	showError := func(err error) error { return h.RenderForm(c, err, views.Tier(stored, c.Request().PostForm)) }
	edited, err := parseTier(c, stored)
	if err != nil {
		return showError(err)
	}
	if !confirmed(c) {
		sellers, lines, err := tier.PreviewEdit(ctx, admin, edited)
		if err != nil {
			return showError(err)
		}
		if len(lines) > 0 {
			loss := views.Loss{Of: "Of the " + text.Count(sellers, "seller") + " on " + stored.Name, Lines: lines}
			return h.confirmPage(c, "Change "+stored.Name+"?", views.TiersPath, []views.Loss{loss})
		}
	}
	if err := tier.EditTier(ctx, admin, edited); err != nil {
		return showError(err)
	}
	return h.Flash(c, views.TiersPath, ui.Good, stored.Name+" is saved, for all of its sellers.")
}

// parseTier is the stored tier with the form's values.
func parseTier(c echo.Context, stored tier.Tier) (tier.Tier, error) {
	price, err := money.USD.Parse(c.FormValue("price"))
	if err != nil {
		return tier.Tier{}, fault.Field("price", "Enter a price in dollars, such as 50 or 49.90.")
	}
	edited := stored
	edited.Price = price
	edited.PaymentLink = c.FormValue("payment_link")
	edited.Features = text.Convert[access.Feature](c.Request().PostForm["feature"])
	edited.Limits = map[access.Quota]*int64{}
	for _, quota := range access.Quotas {
		limit, err := web.FormInt(c, string(quota))
		if err != nil {
			return tier.Tier{}, err
		}
		edited.Limits[quota] = limit
	}
	return edited, nil
}

package admin

import (
	"slices"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/support/fault"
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
	edit := func(t *tier.Tier) error { return parseTier(c, t) }
	if !confirmed(c) {
		preview, err := tier.PreviewEdit(ctx, admin, stored.Key, edit)
		if err != nil {
			return showError(err)
		}
		loss := views.Loss{Of: "Of the " + text.Count(preview.Sellers, "seller") + " on " + stored.Name}
		for _, lost := range preview.Losses {
			loss.Lines = append(loss.Lines, lost.Sentence)
		}
		if len(loss.Lines) > 0 {
			return h.confirmPage(c, "Change "+stored.Name+"?", views.TiersPath, []views.Loss{loss})
		}
	}
	if _, err := tier.Edit(ctx, admin, stored.Key, tier.Rollout{Everyone: true}, edit); err != nil {
		return showError(err)
	}
	return h.Flash(c, views.TiersPath, ui.Good, stored.Name+" is saved, for all of its sellers.")
}

// parseTier gives a tier the form's values.
func parseTier(c echo.Context, edited *tier.Tier) (err error) {
	if edited.Price, err = edited.Currency.Parse(c.FormValue("price")); err != nil {
		return fault.Field("price", "%s", text.Sentence(err.Error()))
	}
	edited.PaymentLink = c.FormValue("payment_link")
	edited.Features = text.Convert[access.Feature](c.Request().PostForm["feature"])
	for _, feature := range edited.Features {
		if !slices.Contains(access.Features, feature) { // it has no box beside which to show an error
			return fault.New(fault.Invalid, "The form names a feature that does not exist. Reload the page.")
		}
	}
	for _, quota := range access.Quotas {
		if edited.Limits[quota], err = web.FormInt(c, string(quota)); err != nil {
			return err
		}
	}
	return nil
}

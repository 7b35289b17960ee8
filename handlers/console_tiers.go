package handlers

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/internal/fault"
	"stratos/internal/money"
	"stratos/internal/plan"
	"stratos/internal/text"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

func (s *Server) listTiers(c echo.Context) error {
	tiers, err := plan.PriceList(c.Request().Context(), s.db)
	if err != nil {
		return err
	}
	return s.render(c, pages.Tiers(tiers))
}

func (s *Server) findTier(c echo.Context) (plan.Tier, error) {
	tiers, err := plan.PriceList(c.Request().Context(), s.db)
	if err != nil {
		return plan.Tier{}, err
	}
	tier, err := tiers.Find(c.Param("key"))
	if err != nil {
		return tier, errNoPage
	}
	return tier, nil
}

func (s *Server) showTier(c echo.Context) error {
	tier, err := s.findTier(c)
	if err != nil {
		return err
	}
	return s.render(c, pages.Tier(tier, pages.TierValues(tier)))
}

// editedTier is the tier as the form has it.
func editedTier(c echo.Context, tier plan.Tier) (_ plan.Tier, err error) {
	tier.PaymentLink = c.FormValue("payment_link")
	tier.Features, tier.Limits = text.Convert[plan.Feature](c.Request().PostForm["feature"]), map[plan.Quota]*int64{}
	if tier.Price, err = money.USD.Parse(c.FormValue("price")); err != nil {
		return tier, fault.Field("price", "Enter a price in dollars, such as 50 or 49.90.")
	}
	for _, quota := range plan.Quotas {
		limit, bad := count(c, string(quota))
		tier.Limits[quota], err = limit, cmp.Or(err, bad)
	}
	return tier, err
}

func (s *Server) editTier(c echo.Context) error {
	ctx, admin := asAdmin(c)
	tier, err := s.findTier(c)
	if err != nil {
		return err
	}
	edited, err := editedTier(c, tier)
	if err == nil && !confirmed(c) {
		var sellers int64
		var lines []string
		if sellers, lines, err = plan.WeighTier(ctx, admin, edited); len(lines) > 0 {
			return s.confirm(c, "Change "+tier.Name+"?", pages.TiersPath, []pages.Loss{{Of: "Of the " + text.Count(sellers, "seller") + " on " + tier.Name, Lines: lines}})
		}
	}
	if err == nil {
		err = plan.EditTier(ctx, admin, edited)
	}
	if err != nil {
		return s.refuse(c, err, pages.Tier(tier, c.Request().PostForm))
	}
	return s.flash(c, pages.TiersPath, ui.Good, tier.Name+" is saved, for all of its sellers.")
}

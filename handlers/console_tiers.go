package handlers

import (
	"cmp"

	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
	"stratos/internal/tier"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

func (s *Server) listTiers(c echo.Context) error {
	tiers, err := tier.PriceList(c.Request().Context(), s.db)
	if err != nil {
		return err
	}
	return s.render(c, pages.Tiers(tiers))
}

func (s *Server) findTier(c echo.Context) (tier.Tier, error) {
	tiers, err := tier.PriceList(c.Request().Context(), s.db)
	if err != nil {
		return tier.Tier{}, err
	}
	stored, err := tiers.Find(c.Param("key"))
	if err != nil {
		return stored, errNoPage
	}
	return stored, nil
}

func (s *Server) showTier(c echo.Context) error {
	stored, err := s.findTier(c)
	if err != nil {
		return err
	}
	return s.render(c, pages.Tier(stored, pages.TierValues(stored)))
}

// editedTier is the tier as the form has it.
func editedTier(c echo.Context, stored tier.Tier) (_ tier.Tier, err error) {
	stored.PaymentLink = c.FormValue("payment_link")
	stored.Features, stored.Limits = text.Convert[access.Feature](c.Request().PostForm["feature"]), map[access.Quota]*int64{}
	if stored.Price, err = money.USD.Parse(c.FormValue("price")); err != nil {
		return stored, fault.Field("price", "Enter a price in dollars, such as 50 or 49.90.")
	}
	for _, quota := range access.Quotas {
		limit, bad := count(c, string(quota))
		stored.Limits[quota], err = limit, cmp.Or(err, bad)
	}
	return stored, err
}

func (s *Server) editTier(c echo.Context) error {
	ctx, admin := asAdmin(c)
	stored, err := s.findTier(c)
	if err != nil {
		return err
	}
	edited, err := editedTier(c, stored)
	if err == nil && !confirmed(c) {
		var sellers int64
		var lines []string
		if sellers, lines, err = tier.PreviewEdit(ctx, admin, edited); len(lines) > 0 {
			return s.confirm(c, "Change "+stored.Name+"?", pages.TiersPath, []pages.Loss{{Of: "Of the " + text.Count(sellers, "seller") + " on " + stored.Name, Lines: lines}})
		}
	}
	if err == nil {
		err = tier.EditTier(ctx, admin, edited)
	}
	if err != nil {
		return s.refuse(c, err, pages.Tier(stored, c.Request().PostForm))
	}
	return s.flash(c, pages.TiersPath, ui.Good, stored.Name+" is saved, for all of its sellers.")
}

package admin

import (
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/billing"
	"stratos/internal/support/calendar"
	"stratos/internal/tier"
)

// chosenOverride reads what views.OverrideValue wrote.
func chosenOverride(c echo.Context) tier.Override {
	effect, key, _ := strings.Cut(c.FormValue("override"), " ")
	return tier.Override{Effect: tier.Effect(effect), Key: key, Reason: c.FormValue("override_reason")}
}

// parseOverride reads the whole form, with its last day in the given zone.
func parseOverride(c echo.Context, zone *time.Location) (tier.Override, error) {
	limit, err := web.FormInt(c, "limit")
	if err != nil {
		return tier.Override{}, err
	}
	end, err := calendar.EndOfDay(zone, "override_end", c.FormValue("override_end"))
	if err != nil {
		return tier.Override{}, err
	}
	override := chosenOverride(c)
	override.Limit = limit
	override.ExpiresAt = end
	err = override.Check()
	return override, err
}

// SetOverride makes an exception to a seller's tier, for one feature or quota.
func (h *Handlers) SetOverride(c echo.Context) error {
	ctx, admin := web.Admin(c)
	entitlements, err := admin.Find(ctx, c.Param("slug"))
	if err != nil {
		return err
	}
	override, err := parseOverride(c, entitlements.Zone)
	if err != nil {
		return h.sellerPage(c, err)
	}
	proposed := billing.ProposedChange{Set: &override}
	return h.changeSeller(c, proposed, override.Describe()+"?", func() (string, error) {
		err := tier.SetOverride(ctx, admin, entitlements.Slug, override)
		return "The override is saved.", err
	})
}

// RemoveOverride ends such an exception.
func (h *Handlers) RemoveOverride(c echo.Context) error {
	ctx, admin := web.Admin(c)
	override := chosenOverride(c)
	proposed := billing.ProposedChange{Remove: &override}
	return h.changeSeller(c, proposed, "Remove the override?", func() (string, error) {
		err := tier.RemoveOverride(ctx, admin, c.Param("slug"), override)
		return "The override is removed.", err
	})
}

package admin

import (
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/billing"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// parseTierChange reads the form, with its days in the given zone.
func parseTierChange(c echo.Context, zone *time.Location) (billing.Change, error) {
	form, err := web.Bind[views.SellerForms](c)
	if err != nil {
		return billing.Change{}, err
	}
	start, err := calendar.StartOfDay(zone, "starts_at", form.FirstDay)
	if err != nil {
		return billing.Change{}, err
	}
	end, err := calendar.EndOfDay(zone, "expires_at", form.LastDay)
	if err != nil {
		return billing.Change{}, err
	}
	change := billing.Change{Tier: form.Tier, Status: billing.Active, Reason: form.Reason, ExpiresAt: end}
	change.Charging = charging(c)
	if form.Trial {
		change.Status = billing.Trialing
	}
	if start != nil {
		change.StartsAt = *start
	}
	return change, change.CheckTimes(time.Now())
}

// ChangeTier changes one seller's tier, with days in the seller's time zone.
func (h *Handlers) ChangeTier(c echo.Context) error {
	ctx, admin := web.Admin(c)
	before, err := admin.Find(ctx, c.Param("slug"))
	if err != nil {
		return err
	}
	change, err := parseTierChange(c, before.Zone)
	if err != nil {
		return h.sellerPage(c, err)
	}
	proposed := billing.ProposedChange{Tier: change.Tier, At: change.StartsAt}
	return h.changeSeller(c, proposed, "Change the tier?", func() (string, error) {
		after, err := billing.SetTier(ctx, admin, before.Slug, change)
		if err != nil {
			return "", err
		}
		current := after.Name + " is on " + after.TierName + "."
		if change.StartsAt.After(time.Now()) {
			return "Scheduled. Until then, " + current, nil
		}
		return "Saved. " + current, nil
	})
}

// ChangeTiers changes the tier of the selected sellers, with days in UTC.
func (h *Handlers) ChangeTiers(c echo.Context) error {
	ctx, admin := web.Admin(c)
	back := web.BackPath(c, "/admin/sellers")
	slugs := c.Request().PostForm["slug"]
	if len(slugs) == 0 {
		return h.Flash(c, back, ui.Bad, "Select at least one seller.")
	}
	change, err := parseTierChange(c, time.UTC)
	if err != nil {
		return h.tierChangesFailed(c, err, slugs, back)
	}
	losses, err := unconfirmedLosses(c, billing.ProposedChange{Tier: change.Tier, At: change.StartsAt}, slugs...)
	if err != nil {
		return h.tierChangesFailed(c, err, slugs, back)
	}
	sellers := text.Count(len(slugs), "seller")
	if len(losses) > 0 {
		return h.confirmPage(c, "Change the tier of "+sellers+"?", back, losses)
	}
	if err := billing.SetTiers(ctx, admin, slugs, change); err != nil {
		return h.tierChangesFailed(c, err, slugs, back)
	}
	return h.Flash(c, back, ui.Good, "Saved for "+sellers+".")
}

// tierChangesFailed shows an invalid form on a page of its own, which keeps the selection.
func (h *Handlers) tierChangesFailed(c echo.Context, formErr error, slugs []string, back string) error {
	if payers := billing.NeedChoice(formErr); payers != nil {
		return h.chargingPage(c, back, payers)
	}
	if !fault.Is(formErr, fault.Invalid) {
		return h.RedirectWithFlash(c, formErr, back, "")
	}
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	form, _ := web.Bind[views.SellerForms](c) // formErr tells what is wrong with it
	return h.RenderForm(c, formErr, views.TierChanges(slugs, back, tiers, form))
}

// MarkDirect sets or removes the mark of a direct seller.
func (h *Handlers) MarkDirect(c echo.Context) error {
	ctx, admin := web.Admin(c)
	mark := billing.DirectMark{
		Direct:   c.FormValue("direct") == "true",
		Tier:     c.FormValue("direct_tier"),
		Reason:   c.FormValue("reason"),
		Charging: charging(c),
	}
	question := ui.Either(mark.Direct, "Mark as direct?", "Remove direct status?")
	return h.changeSeller(c, billing.ProposedChange{Direct: &mark}, question, func() (string, error) {
		err := billing.SetDirect(ctx, admin, c.Param("slug"), mark)
		if mark.Direct {
			return "Marked as direct.", err
		}
		return "Direct status is removed.", err
	})
}

// ExtendPeriod moves the end of a subscription or a trial by some days.
func (h *Handlers) ExtendPeriod(c echo.Context) error {
	ctx, admin := web.Admin(c)
	days, _ := strconv.Atoi(c.FormValue("days")) // what is no number is rejected as 0
	err := billing.Extend(ctx, admin, c.Param("slug"), days, c.FormValue("reason"))
	return h.RedirectWithFlash(c, err, sellerPath(c), "The period is extended by "+text.Count(days, "day")+".")
}

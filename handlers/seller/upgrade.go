package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/advice"
	"stratos/internal/tier"
	"stratos/views/seller/plan"
	"stratos/views/ui"
)

// ShowUpgrade shows the upgrade prompt, unless the shop has what the prompt is about.
func (h *Handlers) ShowUpgrade(c echo.Context) error {
	ctx, actor := web.Member(c)
	prompt, err := web.Bind[plan.Prompt](c)
	if err != nil {
		return err
	}
	if actor.Has(prompt.Feature) {
		return web.Redirect(c, h.FeaturePath(prompt.Feature))
	}
	overview, err := billing.Review(ctx, actor, access.ViewShop)
	if err != nil {
		return err
	}
	if prompt.Tier != "" && prompt.Offer(overview) == nil {
		return h.Flash(c, web.DashboardPath, ui.Neutral, "Your shop is on "+actor.TierName+".")
	}
	meter := overview.Meters[prompt.Quota]
	if prompt.Quota.Known() && !meter.Near() && meter.Short(prompt.Wanted) == 0 {
		message := "You have room: your plan allows " + meter.Quota.Allowance(meter.Limit) + "."
		return h.Flash(c, web.DashboardPath, ui.Good, message)
	}
	if err := access.MarkPrompted(ctx, actor, prompt.Feature); err != nil {
		return err
	}
	awaiting, err := advice.ReadAwaiting(ctx, actor)
	if err != nil {
		return err
	}
	return h.Render(c, plan.Upgrade(actor, overview, prompt, awaiting))
}

// RequestUpgrade asks the marketplace for a higher tier.
func (h *Handlers) RequestUpgrade(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := billing.RequestUpgrade(ctx, actor, billing.Ask{
		Tier:     c.FormValue("tier"),
		Interval: tier.Interval(c.FormValue("interval")),
		Note:     c.FormValue("note"),
		Feature:  access.Feature(c.FormValue("feature")),
		Quota:    access.Quota(c.FormValue("quota")),
	})
	return h.RedirectWithFlash(c, err, web.BackPath(c, planPath), "")
}

// WithdrawRequest takes back an open upgrade request.
func (h *Handlers) WithdrawRequest(c echo.Context) error {
	err := billing.WithdrawRequest(web.Member(c))
	return h.RedirectWithFlash(c, err, web.BackPath(c, planPath), "Your request is withdrawn.")
}

// checkQuota leads to the upgrade prompt before a form is filled in for nothing.
func checkQuota(c echo.Context, quota access.Quota) error {
	meters, err := access.Usage(web.Member(c))
	if err != nil {
		return err
	}
	return meters[quota].Room(1)
}

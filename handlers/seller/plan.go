package seller

import (
	"errors"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/apikey"
	"stratos/internal/billing"
	"stratos/internal/billing/advice"
	"stratos/views/seller/plan"
	"stratos/views/ui"
)

const planPath = "/seller/plan"

// ShowPlan shows the shop's tier and usage.
func (h *Handlers) ShowPlan(c echo.Context) error {
	ctx, actor := web.Member(c)
	overview, advised, err := advice.Read(ctx, actor)
	if err != nil {
		return err
	}
	pausedKeys, err := apikey.ListPaused(ctx, actor)
	if err != nil {
		return err
	}
	return h.Render(c, plan.Plan(actor, overview, advised, len(pausedKeys)))
}

// StartTrial starts a trial of the chosen tier.
func (h *Handlers) StartTrial(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := billing.StartTrial(ctx, actor, c.FormValue("tier"))
	return h.RedirectWithFlash(c, err, web.BackPath(c, planPath), "Your trial has started.")
}

// ShowDowngrade shows what a lower tier would pause.
func (h *Handlers) ShowDowngrade(c echo.Context) error {
	ctx, actor := web.Member(c)
	downgrade, err := billing.PreviewDowngrade(ctx, actor, c.QueryParam("tier"))
	if errors.Is(err, billing.ErrPaysByCard) {
		return h.ShowCardChange(c)
	}
	if err != nil {
		return h.RedirectWithFlash(c, err, planPath, "")
	}
	return h.Render(c, plan.Downgrade(actor, downgrade))
}

// ScheduleDowngrade takes the downgrade page's form.
func (h *Handlers) ScheduleDowngrade(c echo.Context) error {
	ctx, actor := web.Member(c)
	err := billing.ScheduleDowngrade(ctx, actor, c.FormValue("tier"))
	if errors.Is(err, billing.ErrPaysByCard) {
		return h.ChangeCard(c)
	}
	return h.RedirectWithFlash(c, err, planPath, "")
}

// KeepTier takes back a scheduled downgrade.
func (h *Handlers) KeepTier(c echo.Context) error {
	err := billing.KeepTier(web.Member(c))
	if errors.Is(err, billing.ErrPaysByCard) {
		err = h.Cards.Keep(web.Member(c))
	}
	if err != nil {
		return h.paymentFailed(c, err, planPath)
	}
	return h.Flash(c, planPath, ui.Good, "Your tier goes on as before.")
}

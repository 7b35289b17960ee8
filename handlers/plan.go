package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/views/seller"
)

const planPath = "/seller/plan"

func (s *Server) showPlan(c echo.Context) error {
	ctx, actor := member(c)
	overview, advice, err := billing.Advise(ctx, actor)
	if err != nil {
		return err
	}
	return s.render(c, seller.Plan(actor, overview, advice))
}

func (s *Server) showUpgrade(c echo.Context) error {
	ctx, actor := member(c)
	prompt, err := bind[seller.Prompt](c)
	if err != nil {
		return err
	}
	if actor.Has(prompt.Feature) {
		return redirect(c, s.pageOf(prompt.Feature))
	}
	overview, err := billing.Review(ctx, actor, access.ViewShop)
	if err != nil {
		return err
	}
	if meter := overview.Meters[prompt.Quota]; prompt.Quota.Known() && !meter.Near() && meter.Short(prompt.Wanted) == 0 {
		return s.conclude(c, nil, "/seller/dashboard", "You have room: your plan allows "+meter.Quota.Allowance(meter.Limit)+".")
	}
	if err := access.MarkPrompted(ctx, actor, prompt.Feature); err != nil {
		return err
	}
	awaiting, err := billing.ReadAwaiting(ctx, actor)
	if err != nil {
		return err
	}
	return s.render(c, seller.Upgrade(actor, overview, prompt, awaiting))
}

// hasRoom leads to the upgrade prompt before a form is filled in for nothing.
func hasRoom(c echo.Context, quota access.Quota) error {
	meters, err := access.Usage(member(c))
	if err != nil {
		return err
	}
	return meters[quota].Room(1)
}

// pageOf is the menu's page that needs the feature.
func (s *Server) pageOf(feature access.Feature) string {
	for _, e := range sellerMenu {
		if s.actionOf(e).Feature() == feature {
			return e.path
		}
	}
	return "/seller/dashboard"
}

func (s *Server) requestUpgrade(c echo.Context) error {
	ctx, actor := member(c)
	err := billing.RequestUpgrade(ctx, actor, billing.Ask{
		Tier: c.FormValue("tier"), Note: c.FormValue("note"),
		Feature: access.Feature(c.FormValue("feature")), Quota: access.Quota(c.FormValue("quota")),
	})
	return s.conclude(c, err, back(c, planPath), "")
}

func (s *Server) withdrawRequest(c echo.Context) error {
	return s.conclude(c, billing.WithdrawRequest(member(c)), back(c, planPath), "Your request is withdrawn.")
}

func (s *Server) startTrial(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, billing.StartTrial(ctx, actor, c.FormValue("tier")), back(c, planPath), "Your trial has started.")
}

func (s *Server) showDowngrade(c echo.Context) error {
	ctx, actor := member(c)
	downgrade, err := billing.PreviewDowngrade(ctx, actor, c.QueryParam("tier"))
	if err != nil {
		return s.conclude(c, err, planPath, "")
	}
	return s.render(c, seller.Downgrade(actor, downgrade))
}

func (s *Server) scheduleDowngrade(c echo.Context) error {
	ctx, actor := member(c)
	return s.conclude(c, billing.ScheduleDowngrade(ctx, actor, c.FormValue("tier")), planPath, "")
}

func (s *Server) keepTier(c echo.Context) error {
	return s.conclude(c, billing.KeepTier(member(c)), planPath, "Your tier goes on as before.")
}

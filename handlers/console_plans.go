package handlers

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
	"stratos/internal/tier"
	pages "stratos/views/admin"
	"stratos/views/ui"
)

// losses is what a change would cost the sellers. There are none once the admin has seen them and gone on.
func losses(c echo.Context, p billing.ProposedChange, slugs ...string) (all []pages.Loss, err error) {
	if confirmed(c) {
		return nil, nil
	}
	ctx, admin := asAdmin(c)
	for _, slug := range slugs {
		impact, err := billing.PreviewChange(ctx, admin, slug, p)
		if err != nil {
			return nil, err
		} else if lines := impact.Lines(); len(lines) > 0 {
			all = append(all, pages.Loss{Of: impact.Seller.Name, Lines: lines})
		}
	}
	return all, nil
}

func confirmed(c echo.Context) bool { return c.FormValue(pages.Confirmed) != "" }

// confirm shows the losses, above a button that sends the same form again.
func (s *Server) confirm(c echo.Context, question, back string, losses []pages.Loss) error {
	form, _ := c.FormParams() // it has been read before
	return s.render(c, pages.Confirm(question, c.Request().URL.Path, back, form, losses))
}

// changeSeller makes a change from a seller's page, after asking if it would pause anything.
func (s *Server) changeSeller(c echo.Context, p billing.ProposedChange, question string, change func() (done string, err error)) error {
	page := pages.SellerPath(c.Param("slug"))
	lost, err := losses(c, p, c.Param("slug"))
	if err != nil {
		return s.sellerPage(c, err)
	} else if len(lost) > 0 {
		return s.confirm(c, question, page, lost)
	}
	done, err := change()
	if err != nil {
		return s.sellerPage(c, err)
	}
	return s.flash(c, page, ui.Good, done)
}

// tierChange reads the form, with its days in the zone of the standing.
func tierChange(c echo.Context, in access.Entitlements) (billing.Change, error) {
	form, err := bind[pages.SellerForms](c)
	if err != nil {
		return billing.Change{}, err
	}
	start, badStart := calendar.StartOfDay(in.Zone, "starts_at", form.FirstDay)
	end, badEnd := calendar.EndOfDay(in.Zone, "expires_at", form.LastDay)
	change := billing.Change{
		Tier: form.Tier, Status: ui.Either(form.Trial, billing.Trialing, billing.Active), Reason: form.Reason,
		StartsAt: *cmp.Or(start, new(time.Time)), ExpiresAt: end,
	}
	return change, cmp.Or(badStart, badEnd, change.CheckTimes(time.Now()))
}

func (s *Server) changeTier(c echo.Context) error {
	ctx, admin := asAdmin(c)
	standing, err := admin.Find(ctx, c.Param("slug"))
	if err != nil {
		return err
	}
	change, err := tierChange(c, standing)
	if err != nil {
		return s.sellerPage(c, err)
	}
	return s.changeSeller(c, billing.ProposedChange{Tier: change.Tier, At: change.StartsAt}, "Change the tier?", func() (string, error) {
		standing, err := billing.SetTier(ctx, admin, standing.Slug, change)
		return ui.Either(change.StartsAt.After(time.Now()), "Scheduled. Until then, ", "Saved. ") + standing.Name + " is on " + standing.TierName + ".", err
	})
}

func (s *Server) changeTiers(c echo.Context) error {
	ctx, admin := asAdmin(c)
	change, err := tierChange(c, access.Entitlements{Zone: time.UTC})
	from, slugs := back(c, "/admin/sellers"), c.Request().PostForm["slug"]
	if len(slugs) == 0 {
		return s.flash(c, from, ui.Bad, "Select at least one seller.")
	}
	var lost []pages.Loss
	if err == nil {
		lost, err = losses(c, billing.ProposedChange{Tier: change.Tier, At: change.StartsAt}, slugs...)
	}
	if len(lost) > 0 {
		return s.confirm(c, "Change the tier of "+text.Count(len(slugs), "seller")+"?", from, lost)
	} else if err == nil {
		err = billing.SetTiers(ctx, admin, slugs, change)
	}
	if fault.Is(err, fault.Invalid) {
		form, _ := bind[pages.SellerForms](c) // tierChange has told what is wrong with it
		tiers, failure := tier.PriceList(ctx, s.db)
		return s.refuse(c, cmp.Or(failure, err), pages.TierChanges(slugs, from, tiers, form))
	}
	return s.conclude(c, err, from, "Saved for "+text.Count(len(slugs), "seller")+".")
}

func (s *Server) markDirect(c echo.Context) error {
	ctx, admin := asAdmin(c)
	direct := c.FormValue("direct") == "true"
	return s.changeSeller(c, billing.ProposedChange{EndDirect: !direct}, "Remove the direct mark?", func() (string, error) {
		return ui.Either(direct, "Marked as direct.", "The direct mark is removed."), billing.SetDirect(ctx, admin, c.Param("slug"), direct, c.FormValue("reason"))
	})
}

func (s *Server) extendPeriod(c echo.Context) error {
	ctx, admin := asAdmin(c)
	days, _ := strconv.Atoi(c.FormValue("days")) // what is no number is refused as 0
	err := billing.Extend(ctx, admin, c.Param("slug"), days, c.FormValue("reason"))
	return s.conclude(c, err, pages.SellerPath(c.Param("slug")), "The period is extended by "+text.Count(days, "day")+".")
}

// chosenOverride reads what pages.OverrideValue wrote.
func chosenOverride(c echo.Context) tier.Override {
	effect, key, _ := strings.Cut(c.FormValue("override"), " ")
	return tier.Override{Effect: tier.Effect(effect), Key: key, Reason: c.FormValue("override_reason")}
}

func (s *Server) setOverride(c echo.Context) error {
	ctx, admin := asAdmin(c)
	standing, err := admin.Find(ctx, c.Param("slug"))
	if err != nil {
		return err
	}
	o := chosenOverride(c)
	var badLimit, badEnd error
	o.Limit, badLimit = count(c, "limit")
	o.ExpiresAt, badEnd = calendar.EndOfDay(standing.Zone, "override_end", c.FormValue("override_end"))
	if err := cmp.Or(badLimit, badEnd, o.Check()); err != nil {
		return s.sellerPage(c, err)
	}
	return s.changeSeller(c, billing.ProposedChange{Set: &o}, o.Describe()+"?", func() (string, error) {
		return "The override is saved.", tier.SetOverride(ctx, admin, standing.Slug, o)
	})
}

func (s *Server) removeOverride(c echo.Context) error {
	ctx, admin := asAdmin(c)
	o := chosenOverride(c)
	return s.changeSeller(c, billing.ProposedChange{Remove: &o}, "Remove the override?", func() (string, error) {
		return "The override is removed.", tier.RemoveOverride(ctx, admin, c.Param("slug"), o)
	})
}

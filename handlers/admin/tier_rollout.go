package admin

import (
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/support/calendar"
	"stratos/internal/support/fault"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

func unchanged(*tier.Tier) error { return nil }

// ShowRollout shows what it would mean to move a tier's sellers to its latest version.
func (h *Handlers) ShowRollout(c echo.Context) error { return h.rolloutPage(c, nil) }

func (h *Handlers) rolloutPage(c echo.Context, formErr error) error {
	ctx, admin := web.Admin(c)
	preview, err := tier.PreviewEdit(ctx, admin, c.Param("key"), unchanged)
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Rollout(preview, c.Request().PostForm))
}

// StartRollout moves them, at once or from a date.
func (h *Handlers) StartRollout(c echo.Context) error {
	ctx, admin := web.Admin(c)
	rollout, err := parseRollout(c)
	if err != nil {
		return h.rolloutPage(c, err)
	}
	saved, err := tier.Edit(ctx, admin, c.Param("key"), rollout, unchanged)
	if err != nil {
		return h.rolloutPage(c, err)
	}
	return h.Flash(c, views.TierPath(saved), ui.Good, savedMessage(saved, rollout, false))
}

// CancelRollout calls off a move whose day has not come.
func (h *Handlers) CancelRollout(c echo.Context) error {
	ctx, admin := web.Admin(c)
	stored, err := h.findTier(c)
	if err != nil {
		return err
	}
	version, err := strconv.ParseInt(c.FormValue("version"), 10, 32)
	if err != nil {
		return fault.Field("version", "Give the version's number.")
	}
	err = tier.CancelRollout(ctx, admin, stored.Key, int32(version))
	return h.RedirectWithFlash(c, err, views.TierPath(stored), "The move is cancelled. Sellers keep what they have.")
}

// parseRollout reads whom an edit is for.
func parseRollout(c echo.Context) (tier.Rollout, error) {
	applyTo := c.FormValue("apply_to")
	from, err := calendar.StartOfDay(time.UTC, "apply_from", c.FormValue("apply_from"))
	switch {
	case err != nil:
		return tier.Rollout{}, err
	case applyTo == views.ForAllLater:
		return rolloutFrom(from)
	case applyTo != views.ForNew && applyTo != views.ForAll:
		return tier.Rollout{}, fault.Field("apply_to", "Choose whom the change is for.")
	case from != nil:
		return tier.Rollout{}, fault.Field("apply_from", "Choose “Everyone, from a date”, or clear this date.")
	}
	return tier.Rollout{Everyone: applyTo == views.ForAll}, nil
}

func rolloutFrom(from *time.Time) (tier.Rollout, error) {
	if from == nil || !from.After(time.Now()) {
		return tier.Rollout{}, fault.Field("apply_from", "Choose a day after today.")
	}
	problems := fault.Fields{}
	calendar.CheckEnd(problems, "apply_from", from)
	return tier.Rollout{Everyone: true, From: *from}, problems.Err()
}

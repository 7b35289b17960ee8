package admin

import (
	"maps"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/console"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
	"stratos/internal/tier"
	views "stratos/views/admin"
	"stratos/views/ui"
)

// ListTiers shows the price list.
func (h *Handlers) ListTiers(c echo.Context) error {
	list, err := console.ReadPriceList(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Tiers(list))
}

// NewTier shows the form that adds a tier.
func (h *Handlers) NewTier(c echo.Context) error { return h.newTierPage(c, nil) }

func (h *Handlers) newTierPage(c echo.Context, formErr error) error {
	tiers, err := tier.PriceList(c.Request().Context(), h.DB)
	if err != nil {
		return err
	}
	form := c.Request().PostForm
	if formErr == nil {
		form = views.TierValues(tiers.Blank())
		form.Del("price")
	}
	return h.RenderForm(c, formErr, views.NewTier(tiers.Blank(), form))
}

// AddTier puts a tier on the price list, above the others.
func (h *Handlers) AddTier(c echo.Context) error {
	ctx, admin := web.Admin(c)
	added, err := tier.Add(ctx, admin, func(t *tier.Tier) error {
		t.Key = c.FormValue("key")
		return parseTier(c, t)
	})
	if err != nil {
		return h.newTierPage(c, err)
	}
	return h.Flash(c, views.TiersPath, ui.Good, added.Name+" is added, as the highest tier.")
}

// MoveTier has a tier change places with the next higher or lower one.
func (h *Handlers) MoveTier(c echo.Context) error {
	ctx, admin := web.Admin(c)
	ways := map[string]tier.Direction{"lower": tier.Lower, "higher": tier.Higher}
	way, known := ways[c.FormValue("way")]
	if !known {
		return fault.Field("way", "Choose lower or higher.")
	}
	err := tier.Move(ctx, admin, c.Param("key"), way)
	return h.RedirectWithFlash(c, err, views.TiersPath, "The order of the tiers is saved.")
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

// ShowTier shows the form that edits a tier, and its versions.
func (h *Handlers) ShowTier(c echo.Context) error {
	stored, err := h.findTier(c)
	if err != nil {
		return err
	}
	return h.tierPage(c, nil, stored)
}

// tierPage shows what was posted, if anything, in place of what is stored.
func (h *Handlers) tierPage(c echo.Context, formErr error, stored tier.Tier) error {
	ctx, admin := web.Admin(c)
	versions, err := tier.Versions(ctx, admin, stored.Key)
	if err != nil {
		return err
	}
	form := views.TierValues(stored)
	if posted := c.Request().PostForm; len(posted) > 0 {
		form = withStored(posted, form)
	}
	return h.RenderForm(c, formErr, views.Tier(stored, versions, form))
}

// keptFields are those that a post can leave out to keep them. Any other that is left out is empty.
var keptFields = []string{"name", "listed", "yearly_price"}

func withStored(posted, stored url.Values) url.Values {
	form := maps.Clone(posted)
	for _, field := range keptFields {
		if !form.Has(field) {
			form[field] = stored[field]
		}
	}
	return form
}

// EditTier takes the form, which asks for a review, and then the review, which says whom the edit is for.
// A post with neither is for everyone at once, and asks first only if that would take something from a seller.
func (h *Handlers) EditTier(c echo.Context) error {
	ctx, admin := web.Admin(c)
	stored, err := h.findTier(c)
	if err != nil {
		return err
	}
	if c.FormValue(views.BackToForm) != "" {
		return h.tierPage(c, nil, stored)
	}
	edit := func(t *tier.Tier) error { return parseTier(c, t) }
	preview, err := tier.PreviewEdit(ctx, admin, stored.Key, edit)
	if err != nil {
		return h.tierPage(c, err, stored)
	}
	review := views.ReviewTier(preview, c.Request().PostForm)
	var rollout tier.Rollout
	switch {
	case c.FormValue("apply_to") != "":
		if rollout, err = parseRollout(c); err != nil {
			return h.RenderForm(c, err, review)
		}
	case c.FormValue(views.AskForReview) != "":
		if preview.NewVersion() {
			return h.Render(c, review)
		}
	case len(preview.Losses) > 0 && !confirmed(c):
		return h.confirmPage(c, "Change "+stored.Name+"?", views.TiersPath, views.LossesOf(preview))
	default:
		rollout.Everyone = true
	}
	saved, err := tier.Edit(ctx, admin, stored.Key, rollout, edit)
	if err != nil {
		return h.tierPage(c, err, stored)
	}
	return h.Flash(c, views.TiersPath, ui.Good, savedMessage(saved, rollout, preview.NewVersion()))
}

func savedMessage(saved tier.Tier, rollout tier.Rollout, newVersion bool) string {
	switch {
	case !rollout.From.IsZero():
		return saved.Name + " is saved. Its sellers move to it on " + ui.Date(rollout.From, time.UTC) + "."
	case rollout.Everyone:
		return saved.Name + " is saved, for all of its sellers."
	case newVersion:
		return saved.Name + " is saved, for new subscribers. Its sellers keep what they have."
	}
	return saved.Name + " is saved."
}

// parseTier gives a tier the form's values.
func parseTier(c echo.Context, t *tier.Tier) error {
	posted, _ := c.FormParams() // a form that cannot be read has no price, and is refused for that
	form := withStored(posted, views.TierValues(*t))
	problems := fault.Fields{}
	t.Name = form.Get("name")
	t.Listed = form.Get("listed") == "true"
	t.SetPrice(problems, "price", tier.Month, form.Get("price"))
	t.SetPrice(problems, "yearly_price", tier.Year, form.Get("yearly_price"))
	t.PaymentLink = form.Get("payment_link")
	t.Features = text.Convert[access.Feature](form["feature"])
	for _, quota := range access.Quotas {
		limit, err := web.FormInt(c, string(quota))
		if err != nil {
			problems.Add(string(quota), fault.As(err).Reason())
		}
		t.Limits[quota] = limit
	}
	return problems.Err()
}

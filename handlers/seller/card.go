package seller

import (
	"errors"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/billing/card"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/tier"
	"stratos/views/seller/plan"
	"stratos/views/ui"
)

const returnPath = planPath + "/return"

// Checkout leads to Stripe's Checkout or, for an owner who pays by card already, to the page that changes that.
func (h *Handlers) Checkout(c echo.Context) error {
	ctx, actor := web.Member(c)
	prompt, err := h.bindPayment(c)
	if err != nil {
		return err
	}
	back := web.BackPath(c, planPath)
	url, err := h.Cards.Checkout(ctx, actor, card.Purchase{
		Tier:       prompt.Tier,
		Interval:   prompt.Interval,
		SuccessURL: h.Origin(c) + ui.Link(returnPath, "to", h.wantedPath(prompt), "from", "checkout"),
		CancelURL:  h.Origin(c) + back,
	})
	if errors.Is(err, billing.ErrPaysByCard) {
		return web.Redirect(c, prompt.ChangePath())
	}
	if err != nil {
		return h.paymentFailed(c, err, back)
	}
	return web.Redirect(c, url)
}

// bindPayment reads a request that may call Stripe. Stripe limits the whole account, so one shop gets only a share.
func (h *Handlers) bindPayment(c echo.Context) (plan.Prompt, error) {
	_, actor := web.Member(c)
	if wait := h.paymentLimiter.Take(actor.SellerID, time.Now()).RetryAfter; wait > 0 {
		return plan.Prompt{}, web.RateLimited(wait, "That was too many payment requests. Try again shortly.")
	}
	return web.Bind[plan.Prompt](c)
}

// wantedPath is the page on which the owner met the prompt.
func (h *Handlers) wantedPath(prompt plan.Prompt) string {
	switch {
	case prompt.Feature.Known():
		return h.FeaturePath(prompt.Feature)
	case prompt.Quota == access.Products:
		return "/seller/products"
	case prompt.Quota == access.Members:
		return "/seller/team"
	case prompt.Quota.Known():
		return h.FeaturePath(prompt.Quota.Unit().Feature)
	}
	return planPath
}

// paymentFailed goes to a page that needs no Stripe, and says there what went wrong.
func (h *Handlers) paymentFailed(c echo.Context, err error, to string) error {
	if fault.Is(err, fault.Unavailable) {
		return h.Flash(c, to, ui.Bad, fault.As(err).Message)
	}
	return h.RedirectWithFlash(c, err, to, "")
}

// ReturnFromStripe asks Stripe what has happened, and goes on to the page that the owner wanted.
func (h *Handlers) ReturnFromStripe(c echo.Context) error {
	ctx, actor := web.Member(c)
	if _, err := h.bindPayment(c); err != nil {
		return err
	}
	subscription, err := h.Cards.Return(ctx, actor)
	if err != nil && !fault.Is(err, fault.Unavailable) {
		return h.paymentFailed(c, err, planPath)
	}
	if c.QueryParam("from") != "checkout" { // if Stripe could not be asked, the shop stays due
		return web.Redirect(c, planPath)
	}
	if subscription == nil || subscription.Overdue() {
		return h.Flash(c, planPath, ui.Warn, "Stripe has not confirmed your payment yet. "+
			"If you have paid, your tier starts as soon as it does, and there is no need to pay again.")
	}
	to := web.LocalPath(c.QueryParam("to"), planPath)
	return h.Flash(c, to, ui.Good, "Thank you. Your subscription has started.")
}

// OpenPortal leads to Stripe's portal.
func (h *Handlers) OpenPortal(c echo.Context) error {
	ctx, actor := web.Member(c)
	if _, err := h.bindPayment(c); err != nil {
		return err
	}
	url, err := h.Cards.Portal(ctx, actor, h.Origin(c)+returnPath)
	if err != nil {
		return h.paymentFailed(c, err, planPath)
	}
	return web.Redirect(c, url)
}

// ShowCardChange shows what another tier or interval would cost, and when.
func (h *Handlers) ShowCardChange(c echo.Context) error {
	ctx, actor := web.Member(c)
	prompt, err := h.bindPayment(c)
	if err != nil {
		return err
	}
	preview, err := h.Cards.PreviewChange(ctx, actor, card.Move{Tier: prompt.Tier, Interval: prompt.Interval})
	if err != nil {
		return h.paymentFailed(c, err, planPath)
	}
	return h.Render(c, plan.CardChange(actor, preview, prompt))
}

// ChangeCard takes that page's form.
func (h *Handlers) ChangeCard(c echo.Context) error {
	ctx, actor := web.Member(c)
	prompt, err := h.bindPayment(c)
	if err != nil {
		return err
	}
	move := card.Move{
		Tier:     prompt.Tier,
		Interval: prompt.Interval,
		Price:    shownAmount(c, "price"),
		Due:      shownAmount(c, "due"),
	}
	after, err := h.Cards.Change(ctx, actor, move)
	switch {
	case errors.Is(err, card.ErrNotAsShown):
		return h.paymentFailed(c, err, prompt.ChangePath())
	case err != nil:
		return h.paymentFailed(c, err, planPath)
	case after == nil:
		return h.Flash(c, planPath, ui.Good, "Your subscription has ended, and your card will not be charged again.")
	case after.PendingTier != "" || after.CancelAt != nil || after.Move != nil: // the plan page tells of these
		return web.Redirect(c, planPath)
	case after.Interval == tier.Year:
		return h.Flash(c, h.wantedPath(prompt), ui.Good, "Thank you. Your plan has changed, and renews yearly.")
	}
	return h.Flash(c, h.wantedPath(prompt), ui.Good, "Thank you. Your plan has changed.")
}

// shownAmount reads an amount in minor units that a page has put into its form, or gives nil.
func shownAmount(c echo.Context, name string) *money.Amount {
	amount, err := strconv.ParseInt(c.FormValue(name), 10, 64)
	if err != nil {
		return nil
	}
	return new(money.Amount(amount))
}

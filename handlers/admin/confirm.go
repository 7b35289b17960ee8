package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/billing"
	views "stratos/views/admin"
	"stratos/views/ui"
)

func confirmed(c echo.Context) bool { return c.FormValue(views.Confirmed) != "" }

// unconfirmedLosses is what a change would take from the sellers. It is empty once the admin has confirmed.
func unconfirmedLosses(c echo.Context, proposed billing.ProposedChange, slugs ...string) ([]views.Loss, error) {
	if confirmed(c) {
		return nil, nil
	}
	ctx, admin := web.Admin(c)
	var losses []views.Loss
	for _, slug := range slugs {
		impact, err := billing.PreviewChange(ctx, admin, slug, proposed)
		if err != nil {
			return nil, err
		}
		if lines := impact.Lines(); len(lines) > 0 {
			losses = append(losses, views.Loss{Of: impact.Seller.Name, Lines: lines})
		}
	}
	return losses, nil
}

// confirmPage shows the losses, above a button that sends the same form again.
func (h *Handlers) confirmPage(c echo.Context, question, back string, losses []views.Loss) error {
	form, _ := c.FormParams() // it has been read before
	return h.Render(c, views.Confirm(question, c.Request().URL.Path, back, form, losses))
}

// changeSeller makes a change from a seller's page. If that would pause anything, it asks the question first.
func (h *Handlers) changeSeller(
	c echo.Context, proposed billing.ProposedChange, question string, apply func() (message string, err error),
) error {
	losses, err := unconfirmedLosses(c, proposed, c.Param("slug"))
	if err != nil {
		return h.sellerPage(c, err)
	}
	if len(losses) > 0 {
		return h.confirmPage(c, question, sellerPath(c), losses)
	}
	message, err := apply()
	if payers := billing.NeedChoice(err); payers != nil {
		return h.chargingPage(c, sellerPath(c), payers)
	}
	if err != nil {
		return h.sellerPage(c, err)
	}
	return h.Flash(c, sellerPath(c), ui.Good, message)
}

package admin

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/billing"
	views "stratos/views/admin"
)

// ListRequests shows the upgrade requests.
func (h *Handlers) ListRequests(c echo.Context) error {
	queue, err := billing.ReadQueue(web.Admin(c))
	if err != nil {
		return err
	}
	return h.Render(c, views.Requests(queue))
}

// ApproveRequest gives the seller the tier that they asked for.
func (h *Handlers) ApproveRequest(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := billing.Approve(ctx, admin, c.Param("slug"), web.PathID(c), c.FormValue("reason"), charging(c))
	back := web.BackPath(c, views.RequestsPath)
	if payers := billing.NeedChoice(err); payers != nil {
		return h.chargingPage(c, back, payers)
	}
	return h.RedirectWithFlash(c, err, back, "Approved. The seller has the new tier now.")
}

// DeclineRequest closes a request, with a reason for the seller.
func (h *Handlers) DeclineRequest(c echo.Context) error {
	ctx, admin := web.Admin(c)
	err := billing.Decline(ctx, admin, c.Param("slug"), web.PathID(c), c.FormValue("reason"))
	back := web.BackPath(c, views.RequestsPath)
	return h.RedirectWithFlash(c, err, back, "Declined. The seller will see your answer.")
}

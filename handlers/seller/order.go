package seller

import (
	"github.com/labstack/echo/v4"

	"stratos/handlers/web"
	"stratos/internal/order"
	"stratos/internal/support/fault"
	views "stratos/views/seller"
)

// ShowOrder shows an order with its history.
func (h *Handlers) ShowOrder(c echo.Context) error { return h.orderPage(c, nil, nil) }

// orderPage shows an invalid refund as it was typed.
func (h *Handlers) orderPage(c echo.Context, formErr error, typed *views.RefundForm) error {
	ctx, actor := web.Member(c)
	o, events, err := order.Get(ctx, actor, web.PathID(c))
	if err != nil {
		return err
	}
	return h.RenderForm(c, formErr, views.Order(actor, o, events, typed))
}

type orderForm struct {
	Version  int32        `form:"version"`
	Status   order.Status `form:"status"`
	Carrier  *string      `form:"carrier"`
	Tracking *string      `form:"tracking_number"`
	Amount   *string      `form:"amount"`
	Restock  bool         `form:"restock"`
}

// UpdateOrder takes any of the order page's forms: status, tracking or refund.
func (h *Handlers) UpdateOrder(c echo.Context) error {
	form, err := web.Bind[orderForm](c)
	if err != nil {
		return err
	}
	err = saveOrder(c, form)
	if form.Amount != nil && fault.Is(err, fault.Invalid) {
		return h.orderPage(c, err, &views.RefundForm{Amount: *form.Amount, Restock: form.Restock})
	}
	return h.RedirectWithFlash(c, err, views.OrderPath(web.PathID(c)), "Order updated.")
}

func saveOrder(c echo.Context, form orderForm) error {
	ctx, actor := web.Member(c)
	change := order.Change{
		Version:  form.Version,
		Status:   form.Status,
		Carrier:  form.Carrier,
		Tracking: form.Tracking,
		Restock:  form.Restock,
	}
	if form.Amount != nil {
		amount, err := order.ParseRefund(actor.Currency, *form.Amount)
		if err != nil {
			return err
		}
		change.RefundMore = amount
	}
	_, err := order.Update(ctx, actor, web.PathID(c), change)
	return err
}

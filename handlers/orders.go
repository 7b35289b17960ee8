package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/catalog"
	"stratos/internal/order"
	"stratos/internal/support/fault"
	"stratos/internal/support/money"
	"stratos/internal/support/text"
	"stratos/views/seller"
)

func (s *Server) listOrders(c echo.Context) error {
	ctx, actor := member(c)
	filter, err := bind[order.Filter](c)
	if err != nil {
		return err
	}
	page, err := order.List(ctx, actor, filter, c.QueryParam("cursor"), catalog.PageSize)
	if err != nil {
		return err
	}
	return s.render(c, seller.Orders(actor, filter, page, c.QueryParam("cursor") == ""))
}

func (s *Server) showOrder(c echo.Context) error { return s.orderPage(c, nil, nil) }

// orderPage shows a refund that was refused as it was typed.
func (s *Server) orderPage(c echo.Context, refusal error, typed *seller.RefundForm) error {
	ctx, actor := member(c)
	o, events, err := order.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil {
		return err
	}
	return s.refuse(c, refusal, seller.Order(actor, o, events, typed))
}

func (s *Server) updateOrder(c echo.Context) error {
	ctx, actor := member(c)
	form, err := bind[struct {
		Version  int32        `form:"version"`
		Status   order.Status `form:"status"`
		Carrier  *string      `form:"carrier"`
		Tracking *string      `form:"tracking_number"`
		Amount   *string      `form:"amount"`
		Restock  bool         `form:"restock"`
	}](c)
	if err != nil {
		return err
	}
	o, _, err := order.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil {
		return err
	}
	change := order.Change{Version: form.Version, Status: form.Status, Carrier: form.Carrier, Tracking: form.Tracking, Restock: form.Restock}
	if form.Amount != nil {
		change.Refunded, err = refundedWith(o, actor.Currency, *form.Amount)
	}
	if err == nil {
		_, err = order.Update(ctx, actor, o.ID, change)
	}
	if form.Amount != nil && fault.Is(err, fault.Invalid) {
		return s.orderPage(c, err, &seller.RefundForm{Amount: *form.Amount, Restock: form.Restock})
	}
	return s.conclude(c, err, seller.OrderPath(o.ID), "Order updated.")
}

// refundedWith is all that will have gone back, once the typed amount has.
func refundedWith(o order.Order, currency money.Currency, typed string) (*money.Amount, error) {
	amount, err := currency.Parse(typed)
	if err != nil {
		return nil, fault.Field("refunded", "%s", text.Sentence(err.Error()))
	} else if amount <= 0 {
		return nil, fault.Field("refunded", "Enter an amount above zero.")
	}
	return new(o.Refunded + amount), nil
}

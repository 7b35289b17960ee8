package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/catalog"
	"stratos/internal/fault"
	"stratos/internal/order"
	"stratos/internal/text"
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

func (s *Server) showOrder(c echo.Context) error {
	ctx, actor := member(c)
	o, events, err := order.Get(ctx, actor, parseID(c.Param("id")))
	if err != nil {
		return err
	}
	return s.render(c, seller.Order(actor, o, events))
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
		amount, err := actor.Currency.Parse(*form.Amount)
		if err != nil {
			return s.conclude(c, fault.Field("amount", "Nothing was refunded. %s", text.Sentence(err.Error())), seller.OrderPath(o.ID), "")
		}
		change.Refunded = new(o.Refunded + amount)
	}
	_, err = order.Update(ctx, actor, o.ID, change)
	return s.conclude(c, err, seller.OrderPath(o.ID), "Order updated.")
}

package handlers

import (
	"github.com/labstack/echo/v4"

	"stratos/internal/seller/dashboard"
	"stratos/views/seller"
)

func (s *Server) dashboard(c echo.Context) error {
	ctx, actor := member(c)
	summary, err := dashboard.Read(ctx, actor)
	if err != nil {
		return err
	}
	return s.render(c, seller.Dashboard(actor, summary))
}

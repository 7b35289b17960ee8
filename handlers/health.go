package handlers

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"stratos/internal/tier"
)

func alive(c echo.Context) error { return c.String(http.StatusOK, "ok\n") }

// ready checks everything that a page needs: pool, role and schema.
func (s *Server) ready(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), 2*time.Second)
	defer cancel()
	if _, err := tier.PriceList(ctx, s.config.DB); err != nil {
		return c.String(http.StatusServiceUnavailable, "the database is not answering\n")
	}
	return alive(c)
}

package handlers

import (
	"errors"
	"io"
	"net/http"

	"github.com/labstack/echo/v4"

	"stratos/internal/support/stripe"
)

// receiveStripeEvent needs no guard, because the signature is one.
func (s *Server) receiveStripeEvent(c echo.Context) error {
	r := c.Request()
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	err = s.site.Cards.Receive(r.Context(), body, r.Header.Get("Stripe-Signature"))
	if errors.Is(err, stripe.ErrBadEvent) {
		return c.JSON(http.StatusBadRequest, map[string]string{
			"error": "The event's signature is missing, wrong or too old.",
			"code":  "invalid",
		})
	}
	if err != nil {
		return err
	}
	return c.NoContent(http.StatusOK)
}

// Package web is what the handlers share: reading a request, rendering a page,
// cookies and flash messages, uploads and downloads, and turning errors into HTTP.
package web

import (
	"log/slog"
	"net/url"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"stratos/db"
	"stratos/handlers/guard"
	"stratos/internal/billing/card"
)

// Site is what every page is rendered with. The handlers of each area embed it.
type Site struct {
	DB      *db.DB
	Log     *slog.Logger
	Cookies *Cookies
	// BaseURL is where people reach Stratos, or nil for wherever a request was sent.
	BaseURL *url.URL
	// Market is the marketplace's name.
	Market string
	// Storefront says that the shops are served to buyers.
	Storefront bool
	// SendsMail says that mail leaves by SMTP, rather than waiting in the outbox.
	SendsMail bool
	// Cards is never nil, and is off without a Stripe key.
	Cards *card.Payments
	// Rules decides which menu entries someone sees.
	Rules       guard.Rules
	SellerMenu  []MenuEntry
	ConsoleMenu []MenuEntry
	OpenAPI     *huma.OpenAPI
}

// Origin starts the absolute URLs that pages show.
func (s *Site) Origin(c echo.Context) string {
	if s.BaseURL != nil {
		return s.BaseURL.String()
	}
	return "http://" + c.Request().Host
}

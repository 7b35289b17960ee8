package handlers

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/internal/support/fault"
)

const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; font-src 'self'; " +
	"connect-src 'self'; img-src 'self' https: blob:; form-action 'self'; object-src 'none'; " +
	"base-uri 'none'; frame-ancestors 'none'"

func (s *Server) securityHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	// A browser holds the redirect after a form to form-action too, and some forms lead to Stripe.
	formAction := append([]string{"form-action 'self'"}, s.site.Cards.Origins()...)
	policy := strings.Replace(contentPolicy, formAction[0], strings.Join(formAction, " "), 1)
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Permissions-Policy", "camera=(), microphone=(), geolocation=(), payment=()")
		header.Set("Cache-Control", "no-store")
		if s.site.Cookies.Secure() {
			header.Set("Strict-Transport-Security", "max-age=31536000; includeSubDomains")
		}
		return next(c)
	}
}

func rejectCrossOrigin(protection *http.CrossOriginProtection) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if protection.Check(c.Request()) != nil {
				return fault.New(fault.Forbidden, "This request came from another site, so it was refused.")
			}
			return next(c)
		}
	}
}

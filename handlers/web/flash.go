package web

import (
	"strings"

	"github.com/labstack/echo/v4"

	"stratos/internal/support/fault"
	"stratos/views/layouts"
	"stratos/views/ui"
)

// maxFlashLength keeps a message within what a cookie can carry.
const maxFlashLength = 400

// Flash redirects to a page that shows the message once.
func (s *Site) Flash(c echo.Context, to string, tone ui.Tone, message string) error {
	value := string(tone) + " " + ui.Excerpt(message, maxFlashLength)
	if err := s.Cookies.Set(c, flashCookie, value); err != nil {
		return err
	}
	return Redirect(c, to)
}

// RedirectWithFlash ends a button's action on a page that tells how it went: with the
// reason for an invalid or conflicting request, or else with success, which may be empty.
// Any other error is returned, for the error handler.
func (s *Site) RedirectWithFlash(c echo.Context, err error, to, success string) error {
	switch {
	case fault.Is(err, fault.Invalid, fault.Conflict):
		return s.Flash(c, to, ui.Bad, fault.As(err).Reason())
	case err != nil:
		return err
	case success == "":
		return Redirect(c, to)
	}
	return s.Flash(c, to, ui.Good, success)
}

func (s *Site) takeFlashes(c echo.Context) ([]layouts.Flash, error) {
	tone, message, found := strings.Cut(s.Cookies.Get(c, flashCookie), " ")
	if !found {
		return nil, nil
	}
	if err := s.Cookies.Set(c, flashCookie, ""); err != nil {
		return nil, err
	}
	return []layouts.Flash{{Tone: ui.Tone(tone), Message: message}}, nil
}

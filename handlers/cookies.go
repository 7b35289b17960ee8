package handlers

import (
	"errors"
	"net/http"
	"strings"

	"github.com/gorilla/securecookie"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"

	"stratos/handlers/guard"
	"stratos/internal/account"
	"stratos/views/layouts"
	"stratos/views/ui"
)

// Each cookie holds one string.
const (
	signInCookie = "stratos_session"
	flashCookie  = "stratos_flash"
	cartCookie   = "stratos_cart"
	cookieField  = "value"
)

func newCookies(config Config) *sessions.CookieStore {
	store := sessions.NewCookieStore(config.CookieKey)
	store.Options = &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: config.BaseURL != nil && config.BaseURL.Scheme == "https"}
	store.MaxAge(int(account.Lifetime.Seconds()))
	for _, codec := range store.Codecs {
		codec.(*securecookie.SecureCookie).SetSerializer(oneString{})
	}
	return store
}

// oneString stands in for gob, which takes a twentieth of a page's time to read one string.
type oneString struct{}

func (oneString) Serialize(values any) ([]byte, error) {
	return []byte(values.(map[any]any)[cookieField].(string)), nil
}

func (oneString) Deserialize(data []byte, values any) error {
	(*values.(*map[any]any))[cookieField] = string(data)
	return nil
}

// cookieName has, on https, the prefix with which a browser keeps plain http and
// other hosts from setting the cookie. A cart is for one path, which __Host- rules out.
func (s *Server) cookieName(name string) string {
	switch {
	case !s.cookies.Options.Secure:
		return name
	case name == cartCookie:
		return "__Secure-" + name
	}
	return "__Host-" + name
}

// cookie is empty when it is missing, or was not signed here.
func (s *Server) cookie(r *http.Request, name string) string {
	session, _ := s.cookies.New(r, s.cookieName(name))
	value, _ := session.Values[cookieField].(string)
	return value
}

// setCookie removes the cookie for an empty value.
func (s *Server) setCookie(c echo.Context, name, value string) error {
	return s.setCookieAt(c, "/", name, value)
}

func (s *Server) setCookieAt(c echo.Context, path, name, value string) error {
	session := sessions.NewSession(s.cookies, s.cookieName(name))
	session.Options, session.Values[cookieField] = new(*s.cookies.Options), value
	if session.Options.Path = path; value == "" {
		session.Options.MaxAge = -1
	}
	return session.Save(c.Request(), c.Response())
}

func (s *Server) identifyByCookie(r *http.Request) (guard.Caller, error) {
	token := s.cookie(r, signInCookie)
	if token == "" {
		return guard.Caller{}, nil
	}
	who, err := account.Identify(r.Context(), s.db, account.Token(token))
	if errors.Is(err, account.ErrSignedOut) {
		return guard.Caller{}, nil
	} else if err != nil {
		return guard.Caller{}, err
	}
	return guard.Person(who), nil
}

// flash redirects to a page that shows the message once.
func (s *Server) flash(c echo.Context, to string, tone ui.Tone, message string) error {
	const fitsInCookie = 400
	if err := s.setCookie(c, flashCookie, string(tone)+" "+ui.Excerpt(message, fitsInCookie)); err != nil {
		return err
	}
	return redirect(c, to)
}

func (s *Server) takeFlashes(c echo.Context) ([]layouts.Flash, error) {
	tone, message, found := strings.Cut(s.cookie(c.Request(), flashCookie), " ")
	if !found {
		return nil, nil
	}
	return []layouts.Flash{{Tone: ui.Tone(tone), Message: message}}, s.setCookie(c, flashCookie, "")
}

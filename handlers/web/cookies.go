package web

import (
	"net/http"

	"github.com/gorilla/securecookie"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"

	"stratos/internal/account"
)

// The names of the cookies.
const (
	SessionCookie = "stratos_session"
	CartCookie    = "stratos_cart"
	flashCookie   = "stratos_flash"
)

// cookieField is the one key in a session's values.
const cookieField = "value"

// Cookies reads and writes signed cookies, each of one string.
type Cookies struct{ store *sessions.CookieStore }

// NewCookies signs with the key. Secure cookies are sent only over https.
func NewCookies(key []byte, secure bool) *Cookies {
	store := sessions.NewCookieStore(key)
	store.Options = &sessions.Options{Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: secure}
	store.MaxAge(int(account.Lifetime.Seconds()))
	for _, codec := range store.Codecs {
		codec.(*securecookie.SecureCookie).SetSerializer(stringSerializer{})
	}
	return &Cookies{store: store}
}

// Secure reports whether the site is served over https.
func (k *Cookies) Secure() bool { return k.store.Options.Secure }

// Get is empty for a cookie that is missing, or was not signed here.
func (k *Cookies) Get(c echo.Context, name string) string {
	session, _ := k.store.New(c.Request(), k.fullName(name))
	value, _ := session.Values[cookieField].(string)
	return value
}

// Set sets a cookie for the whole site. An empty value removes it.
func (k *Cookies) Set(c echo.Context, name, value string) error { return k.SetAt(c, "/", name, value) }

// SetAt is Set for the pages under one path.
func (k *Cookies) SetAt(c echo.Context, path, name, value string) error {
	options := *k.store.Options
	options.Path = path
	if value == "" {
		options.MaxAge = -1
	}
	session := sessions.NewSession(k.store, k.fullName(name))
	session.Options = &options
	session.Values[cookieField] = value
	return session.Save(c.Request(), c.Response())
}

// fullName has, on https, the prefix with which a browser keeps plain http and
// other hosts from setting the cookie. A cart is for one path, which __Host- rules out.
func (k *Cookies) fullName(name string) string {
	switch {
	case !k.Secure():
		return name
	case name == CartCookie:
		return "__Secure-" + name
	}
	return "__Host-" + name
}

// stringSerializer replaces gob, which takes a twentieth of a page's time to read one string.
type stringSerializer struct{}

func (stringSerializer) Serialize(values any) ([]byte, error) {
	fields := values.(map[any]any)
	return []byte(fields[cookieField].(string)), nil
}

func (stringSerializer) Deserialize(data []byte, values any) error {
	fields := *values.(*map[any]any)
	fields[cookieField] = string(data)
	return nil
}

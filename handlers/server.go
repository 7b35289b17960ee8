// Package handlers is Stratos over HTTP. routes.go lists every page with its
// guard; a handler parses, calls one operation and renders.
package handlers

import (
	"log/slog"
	"net"
	"net/http"
	"net/url"

	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"stratos/db"
	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/internal/demo"
)

// Config is what the routes are wired to.
type Config struct {
	DB        *db.DB
	Log       *slog.Logger
	CookieKey []byte
	// BaseURL is where people reach Stratos. With https, cookies are Secure.
	BaseURL *url.URL
	// Proxies are trusted to say whom they forward for. No one else is.
	Proxies []*net.IPNet
	Demo    []demo.Account
}

// Server answers every request.
type Server struct {
	*echo.Echo
	Rules guard.Rules

	config  Config
	db      *db.DB
	cookies *sessions.CookieStore
}

// New builds the routes.
func New(config Config) (*Server, error) {
	s := &Server{Echo: echo.New(), Rules: guard.Rules{}, config: config, db: config.DB, cookies: newCookies(config)}
	crossSite := http.NewCrossOriginProtection()
	if err := crossSite.AddTrustedOrigin(config.BaseURL.Scheme + "://" + config.BaseURL.Host); err != nil {
		return nil, err
	}
	s.HTTPErrorHandler = s.fail
	s.IPExtractor = clientAddress(config.Proxies)
	s.Use(
		middleware.RecoverWithConfig(middleware.RecoverConfig{DisableStackAll: true, LogErrorFunc: withStack}),
		s.secure, sameSite(crossSite), s.enforce,
	)
	for _, r := range s.routes() {
		s.Add(r.method, r.path, r.handle)
		s.Rules[r.method+" "+r.path] = guard.Rule{Guard: r.guard, MaxBody: bodyLimits[r.path]}
	}
	api.Register(s.Echo, s.Rules, config.Log)
	return s, nil
}

func clientAddress(proxies []*net.IPNet) echo.IPExtractor {
	if len(proxies) == 0 {
		return echo.ExtractIPDirect()
	}
	trust := []echo.TrustOption{echo.TrustLoopback(false), echo.TrustLinkLocal(false), echo.TrustPrivateNet(false)}
	for _, proxy := range proxies {
		trust = append(trust, echo.TrustIPRange(proxy))
	}
	return echo.ExtractIPFromXFFHeader(trust...)
}

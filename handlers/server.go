// Package handlers is Stratos over HTTP. routes.go lists every page with its
// guard; a handler parses, calls one operation and renders.
package handlers

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/google/uuid"
	"github.com/gorilla/sessions"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"stratos/db"
	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/internal/analytics/traffic"
	"stratos/internal/demo"
	"stratos/internal/support/metrics"
	"stratos/internal/support/ratelimit"
)

// Config is what the routes are wired to.
type Config struct {
	DB        *db.DB
	Log       *slog.Logger
	Metrics   *metrics.Metrics // may be nil
	CookieKey []byte
	// BaseURL is where people reach Stratos, or nil for wherever a request was
	// sent. With https, cookies are Secure.
	BaseURL *url.URL
	// Proxies are trusted to say whom they forward for. No one else is.
	Proxies []*net.IPNet
	// APIRate is how many requests a second one key may make.
	APIRate int
	// Storefront serves the shops to buyers, under the name Market.
	Storefront bool
	Market     string
	Traffic    *traffic.Counter
	Demo       []demo.Account
	// SendsMail says that mail leaves by SMTP, rather than waiting in the outbox.
	SendsMail bool
}

// Server answers every request.
type Server struct {
	*echo.Echo
	Rules guard.Rules

	config      Config
	db          *db.DB
	cookies     *sessions.CookieStore
	orderRates  *ratelimit.Limiter[string]
	resetRates  *ratelimit.Limiter[string]
	inviteRates *ratelimit.Limiter[string]
	keyRates    *ratelimit.Limiter[uuid.UUID]
	openAPI     *huma.OpenAPI
}

// New builds the routes.
func New(config Config) (*Server, error) {
	s := &Server{
		Echo: echo.New(), Rules: guard.Rules{}, config: config, db: config.DB, cookies: newCookies(config),
		keyRates: ratelimit.New[uuid.UUID](config.APIRate, time.Second), orderRates: ratelimit.New[string](ordersPerAddress, orderPeriod),
		resetRates: ratelimit.New[string](resetsPerAddress, time.Hour), inviteRates: ratelimit.New[string](invitationsPerPerson, time.Hour),
	}
	crossSite := http.NewCrossOriginProtection()
	if config.BaseURL != nil {
		if err := crossSite.AddTrustedOrigin(config.BaseURL.String()); err != nil {
			return nil, err
		}
	}
	s.HTTPErrorHandler = s.fail
	s.IPExtractor = clientAddress(config.Proxies)
	s.Pre(middleware.RemoveTrailingSlash())
	s.Use(
		s.observe,
		middleware.RecoverWithConfig(middleware.RecoverConfig{DisableStackAll: true, LogErrorFunc: withStack}),
		s.secure, sameSite(crossSite), s.enforce, s.meter, s.once,
	)
	for _, r := range append(s.routes(), s.storefrontRoutes()...) {
		s.Add(r.method, r.path, r.handle)
		s.Rules[r.method+" "+r.path] = guard.Rule{Guard: r.guard, MaxBody: bodyLimits[r.path]}
	}
	s.openAPI = api.Register(s.Echo, s.Rules, config.Log)
	return s, nil
}

// headOnly is in the context of a HEAD request.
type headOnly struct{}

// ServeHTTP routes HEAD as GET. The server still knows it for a HEAD, and drops the body.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method == http.MethodHead {
		r = r.WithContext(context.WithValue(r.Context(), headOnly{}, true))
		r.Method = http.MethodGet
	}
	s.Echo.ServeHTTP(w, r)
}

// origin starts the absolute addresses that pages show.
func (s *Server) origin(c echo.Context) string {
	if s.config.BaseURL != nil {
		return s.config.BaseURL.String()
	}
	return "http://" + c.Request().Host
}

func (s *Server) describeAPI(c echo.Context) error { return c.JSON(http.StatusOK, s.openAPI) }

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

// Package handlers is Stratos over HTTP: the server, its middleware, and
// routes.go, which lists every page with its guard. The pages are in auth,
// seller, admin and shop. A handler parses, calls one operation and renders.
package handlers

import (
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/google/uuid"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"stratos/db"
	"stratos/handlers/api"
	"stratos/handlers/guard"
	"stratos/handlers/web"
	"stratos/internal/analytics/traffic"
	"stratos/internal/billing/card"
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
	// Cards takes payments for tiers. It may be nil.
	Cards *card.Payments
}

// Server answers every request.
type Server struct {
	*echo.Echo
	Rules guard.Rules

	config     Config
	site       *web.Site
	keyLimiter *ratelimit.Limiter[uuid.UUID]
}

// New builds the routes.
func New(config Config) (*Server, error) {
	if config.Cards == nil {
		config.Cards = card.New(card.Config{DB: config.DB, Log: config.Log})
	}
	crossOrigin := http.NewCrossOriginProtection()
	if config.BaseURL != nil {
		if err := crossOrigin.AddTrustedOrigin(config.BaseURL.String()); err != nil {
			return nil, err
		}
	}
	rules := guard.Rules{}
	s := &Server{
		Echo:       echo.New(),
		Rules:      rules,
		config:     config,
		site:       newSite(config, rules),
		keyLimiter: ratelimit.New[uuid.UUID](config.APIRate, time.Second),
	}
	s.HTTPErrorHandler = s.handleError
	s.IPExtractor = ipExtractor(config.Proxies)
	s.Pre(middleware.RemoveTrailingSlash())
	s.Use(
		s.observe,
		middleware.RecoverWithConfig(middleware.RecoverConfig{DisableStackAll: true, LogErrorFunc: withStack}),
		s.securityHeaders,
		writeTimeout,
		rejectCrossOrigin(crossOrigin),
		s.authorize,
		s.limitBody,
		workOnShop,
		s.countAPICall,
		s.idempotency,
	)
	for _, r := range s.routes() {
		s.Add(r.method, r.path, r.handle)
		rules[r.method+" "+r.path] = guard.Rule{Guard: r.guard, MaxBody: bodyLimits[r.path]}
	}
	s.site.OpenAPI = api.Register(s.Echo, s.site)
	return s, nil
}

func newSite(config Config, rules guard.Rules) *web.Site {
	https := config.BaseURL != nil && config.BaseURL.Scheme == "https"
	return &web.Site{
		DB:          config.DB,
		Log:         config.Log,
		Cookies:     web.NewCookies(config.CookieKey, https),
		BaseURL:     config.BaseURL,
		Market:      config.Market,
		Storefront:  config.Storefront,
		SendsMail:   config.SendsMail,
		Cards:       config.Cards,
		Rules:       rules,
		SellerMenu:  sellerMenu,
		ConsoleMenu: consoleMenu,
	}
}

// ServeHTTP routes HEAD as GET. The server still knows it for a HEAD, and drops the body.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method == http.MethodHead {
		r = web.HeadAsGet(r)
	}
	s.Echo.ServeHTTP(w, r)
}

// rule is that of the request's route. A request that matches no route has none.
func (s *Server) rule(c echo.Context) (rule guard.Rule, declared bool) {
	rule, declared = s.Rules[c.Request().Method+" "+c.Path()]
	return rule, declared
}

func (s *Server) showOpenAPI(c echo.Context) error { return c.JSON(http.StatusOK, s.site.OpenAPI) }

func ipExtractor(proxies []*net.IPNet) echo.IPExtractor {
	if len(proxies) == 0 {
		return echo.ExtractIPDirect()
	}
	trust := []echo.TrustOption{echo.TrustLoopback(false), echo.TrustLinkLocal(false), echo.TrustPrivateNet(false)}
	for _, proxy := range proxies {
		trust = append(trust, echo.TrustIPRange(proxy))
	}
	return echo.ExtractIPFromXFFHeader(trust...)
}

func withStack(_ echo.Context, err error, stack []byte) error {
	return fmt.Errorf("panic: %w\n%s", err, stack)
}

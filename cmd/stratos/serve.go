package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	netmail "net/mail"
	"net/url"
	"strings"
	"time"

	"stratos/db"
	"stratos/handlers"
	"stratos/internal/account"
	"stratos/internal/analytics/traffic"
	"stratos/internal/billing/card"
	"stratos/internal/demo"
	"stratos/internal/jobs"
	"stratos/internal/support/logs"
	"stratos/internal/support/mail"
	"stratos/internal/support/metrics"
	"stratos/views/email"
)

// shutdownTimeout is how long requests under way may take once Stratos is told to stop.
const shutdownTimeout = 20 * time.Second

type serveCmd struct {
	Addr           string   `env:"STRATOS_ADDR" default:"127.0.0.1:8080" help:"The address to listen on."`
	BaseURL        string   `env:"STRATOS_BASE_URL" placeholder:"URL" help:"Where people reach Stratos, if not at that address. With https, cookies are Secure."`
	APIRate        int      `env:"STRATOS_API_RATE" default:"100" help:"Requests a second for one API key, on each process."`
	Storefront     bool     `env:"STRATOS_STOREFRONT" default:"true" negatable:"" help:"Serve the shops to buyers. Turn it off if you have a storefront of your own."`
	Name           string   `env:"STRATOS_NAME" default:"Stratos Market" help:"What buyers know the marketplace as."`
	SMTPURL        string   `name:"smtp-url" env:"STRATOS_SMTP_URL" placeholder:"URL" help:"The server that sends mail, as smtp://USER:PASSWORD@HOST:587 or smtps://. Without one, mail waits in the outbox."`
	MailFrom       string   `env:"STRATOS_MAIL_FROM" placeholder:"ADDRESS" help:"The sender of mail. The default is no-reply at the host of the base URL."`
	TrustedProxies []string `env:"STRATOS_TRUSTED_PROXIES" placeholder:"CIDR" help:"Proxies whose X-Forwarded-For is believed."`

	Stripe     stripeSettings   `embed:""`
	Checkout   checkoutSettings `embed:""`
	Monitoring monitoring       `embed:""`
}

func (c serveCmd) Run(ctx context.Context, s storage) error {
	go manageMemory(ctx)
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("%w (set STRATOS_ADDR to listen elsewhere)", err)
	}
	defer listener.Close()
	config, err := c.config()
	if err != nil {
		return err
	}
	address := cmp.Or(config.BaseURL, &url.URL{Scheme: "http", Host: listener.Addr().String()})
	sender, err := c.sender(address)
	if err != nil {
		return err
	}
	cards, err := c.cardConfig(config.Log, s.Demo)
	if err != nil {
		return err
	}
	return s.migrated(ctx, func(d *db.DB) error {
		if s.Demo {
			if err := demo.Prepare(ctx, d); err != nil {
				return err
			}
			config.Demo = demo.Accounts()
		}
		installation, err := account.ReadInstallation(ctx, d)
		if err != nil {
			return err
		}
		if installation.Demo && !s.Demo {
			return errors.New("this database is a demo's, and everyone knows its passwords: " +
				"serve it with --demo, or use another")
		}
		config.DB = d
		config.CookieKey = installation.CookieKey
		cards.DB = d
		config.Cards = card.New(cards)
		if err := config.Cards.Start(ctx); err != nil {
			return err
		}
		if c.Monitoring.MetricsAddr != "" {
			config.Metrics = metrics.New(d, version)
			stop, err := c.Monitoring.serveMetrics(ctx, config.Metrics)
			if err != nil {
				return err
			}
			defer stop() //nolint:errcheck // the process is ending
		}
		if sender != nil {
			config.SendsMail = true
			sender.DB = d
		}
		ready := func() { printWelcome(address, s, config.Demo, installation.HasAdmin) }
		return serve(ctx, listener, config, sender, ready)
	})
}

// sender is nil without SMTP. Its links lead to address.
func (c serveCmd) sender(address *url.URL) (*mail.Sender, error) {
	if c.SMTPURL == "" {
		return nil, nil
	}
	from := netmail.Address{Name: c.Name, Address: "no-reply@" + address.Hostname()}
	sender, err := mail.NewSender(c.SMTPURL, cmp.Or(c.MailFrom, from.String()))
	if err != nil {
		return nil, err
	}
	sender.Render = email.Renderer(c.Name)
	sender.Origin = address.String()
	return sender, nil
}

func (c serveCmd) config() (config handlers.Config, err error) {
	config.Log = c.Monitoring.logger()
	slog.SetDefault(config.Log)
	config.Storefront = c.Storefront
	config.Market = c.Name
	config.Traffic = new(traffic.Counter)
	config.APIRate = c.APIRate
	if c.APIRate < 1 {
		return config, errors.New("the API rate must be at least 1")
	}
	if c.BaseURL != "" {
		base, err := url.Parse(strings.TrimSuffix(c.BaseURL, "/"))
		if err != nil || !isOrigin(base) {
			return config, fmt.Errorf("the base URL %q must be a scheme and a host, "+
				"such as https://sellers.example.com", c.BaseURL)
		}
		config.BaseURL = base
	}
	for _, proxy := range c.TrustedProxies {
		_, network, err := net.ParseCIDR(strings.TrimSpace(proxy))
		if err != nil {
			return config, fmt.Errorf("the trusted proxy %q must be a range, such as 127.0.0.1/32", proxy)
		}
		config.Proxies = append(config.Proxies, network)
	}
	return config, nil
}

func isOrigin(u *url.URL) bool {
	isWeb := u.Scheme == "http" || u.Scheme == "https"
	return isWeb && u.Host != "" && u.Path == "" && u.RawQuery == ""
}

func serve(
	ctx context.Context, listener net.Listener, config handlers.Config, sender *mail.Sender, ready func(),
) error {
	routes, err := handlers.New(config)
	if err != nil {
		return err
	}
	warnings := logs.New(config.Log.Handler(), slog.LevelWarn)
	work := jobs.Config{DB: config.DB, Traffic: config.Traffic, Mail: sender, Log: warnings}
	if config.Cards.On() {
		work.SyncCards = config.Cards.Work
	}
	stopJobs, err := jobs.Start(ctx, work)
	if err != nil {
		return err
	}
	defer stopJobs()
	server := &http.Server{
		Handler:           routes,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	config.Log.Info("serving", "version", version, "address", listener.Addr().String())
	ready()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	config.Log.Info("stopping once the requests under way are answered")
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if server.Shutdown(drain) != nil {
		return server.Close()
	}
	return nil
}

func printWelcome(address *url.URL, s storage, demos []demo.Account, hasAdmin bool) {
	fmt.Printf("Stratos is ready at %s\n", address)
	if len(demos) > 0 {
		fmt.Printf("\nSign in with one click at %s/login, or with the password %s as:\n", address, demo.Password)
		for _, a := range demos {
			fmt.Printf("  %-7s %-20s %s\n", a.Kind, a.Email, a.Name)
		}
	}
	if !hasAdmin {
		fmt.Printf("\nThere is no admin yet. Make the first, with the same settings, by running:\n"+
			"  stratos admin create you@example.com%s\n", s.flag())
	}
}

package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"time"

	"golang.org/x/term"

	"stratos/internal/support/logs"
	"stratos/internal/support/metrics"
)

// monitoring is the settings of the log and the metrics.
type monitoring struct {
	LogFormat   string     `env:"STRATOS_LOG_FORMAT" enum:"auto,json,text" default:"auto" help:"json or text; auto is text on a terminal, and JSON elsewhere."`
	LogLevel    slog.Level `env:"STRATOS_LOG_LEVEL" default:"info" help:"debug, info (a line for each request), warn or error."`
	MetricsAddr string     `env:"STRATOS_METRICS_ADDR" placeholder:"ADDRESS" help:"Where to serve Prometheus metrics, such as 127.0.0.1:9090. They need no sign-in."`
}

func (o monitoring) logger() *slog.Logger {
	if o.LogFormat == "text" || o.LogFormat == "auto" && term.IsTerminal(int(os.Stderr.Fd())) {
		return logs.New(slog.NewTextHandler(os.Stderr, nil), o.LogLevel)
	}
	return logs.New(slog.NewJSONHandler(os.Stderr, nil), o.LogLevel)
}

func (o monitoring) serveMetrics(ctx context.Context, m *metrics.Metrics) (stop func() error, err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", o.MetricsAddr)
	if err != nil {
		return nil, fmt.Errorf("%w (set STRATOS_METRICS_ADDR to serve metrics elsewhere)", err)
	}
	server := &http.Server{Handler: m.Handler(), ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second}
	go func() { _ = server.Serve(listener) }() // it ends only with stop
	slog.InfoContext(ctx, "serving metrics", "url", "http://"+listener.Addr().String()+"/metrics")
	return server.Close, nil
}

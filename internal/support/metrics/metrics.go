// Package metrics is what Prometheus can read of a process. No label names a
// seller or contains anything that a client chose.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"stratos/db"
	"stratos/internal/support/fault"
)

// Metrics counts requests. A nil one counts nothing.
type Metrics struct {
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
	refusals *prometheus.CounterVec
}

// New also reports on the process and on its database.
func New(d *db.DB, version string) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		database{d},
	)
	add := promauto.With(registry)
	buildInfo := add.NewGauge(prometheus.GaugeOpts{
		Name:        "stratos_build_info",
		Help:        "Always 1.",
		ConstLabels: prometheus.Labels{"version": version},
	})
	buildInfo.Set(1)
	return &Metrics{
		registry: registry,
		requests: add.NewCounterVec(
			prometheus.CounterOpts{Name: "stratos_http_requests_total", Help: "Requests answered."},
			[]string{"method", "route", "status"},
		),
		seconds: add.NewHistogramVec(
			prometheus.HistogramOpts{Name: "stratos_http_request_duration_seconds", Help: "How long requests took."},
			[]string{"method", "route"},
		),
		refusals: add.NewCounterVec(
			prometheus.CounterOpts{Name: "stratos_refusals_total", Help: "Requests refused, by reason."},
			[]string{"code"},
		),
	}
}

// Request counts one request. Route is a pattern from the route table.
func (m *Metrics) Request(method, route string, status int, refusal fault.Code, took time.Duration) {
	if m == nil {
		return
	}
	m.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	m.seconds.WithLabelValues(method, route).Observe(took.Seconds())
	if refusal != "" {
		m.refusals.WithLabelValues(string(refusal)).Inc()
	}
}

// Handler serves /metrics and nothing else.
func (m *Metrics) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	return mux
}

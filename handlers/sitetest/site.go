// Package sitetest runs Stratos for a test, and visits it over HTTP or in Chromium.
package sitetest

import (
	"log/slog"
	"net/http/httptest"
	"testing"

	"stratos/handlers"
	"stratos/internal/shoptest"
)

// Site is Stratos on a database of its own. Anything that it logs as an error
// fails the test, and so does a JSON response that departs from the OpenAPI document.
type Site struct {
	*shoptest.Market
	T      *testing.T
	Server *handlers.Server
	URL    string
	schema apiSchema
}

type failOnLog struct{ t *testing.T }

func (f failOnLog) Write(line []byte) (int, error) {
	f.t.Errorf("logged: %s", line)
	return len(line), nil
}

// New starts a site, and marks the test as parallel.
func New(t *testing.T, adjust ...func(*handlers.Config)) *Site {
	t.Helper()
	t.Parallel()
	s := &Site{Market: shoptest.New(t).RunJobs(), T: t}
	listener := httptest.NewUnstartedServer(nil)
	config := handlers.Config{
		DB:         s.DB,
		CookieKey:  []byte("a key that only tests ever use..."),
		APIRate:    100_000,
		Storefront: true,
		Market:     "Test Market",
		Traffic:    &s.Traffic,
		Log:        slog.New(slog.NewTextHandler(failOnLog{t}, &slog.HandlerOptions{Level: slog.LevelError})),
	}
	for _, fn := range adjust {
		fn(&config)
	}
	var err error
	s.Server, err = handlers.New(config)
	shoptest.Check(t, err)
	listener.Config.Handler = s.Server
	listener.Start()
	t.Cleanup(listener.Close)
	s.URL = listener.URL
	return s
}

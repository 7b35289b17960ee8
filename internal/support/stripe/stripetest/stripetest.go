// Package stripetest is a stand-in for Stripe, for tests. Every request must first pass stripe-mock,
// which holds it to Stripe's own OpenAPI document. Behind that, the stand-in keeps customers,
// subscriptions and invoices, with a clock of its own, hosted pages, signed events and faults.
// It follows Stripe's documents, and has never been compared with Stripe itself.
package stripetest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"stratos/internal/support/stripe"
)

// WebhookSecret signs the stand-in's events.
const WebhookSecret = "whsec_standin"

// Stripe is one account in one mode. Its clock stands still until Advance moves it.
type Stripe struct {
	URL string

	t      testing.TB
	live   bool
	server *httptest.Server

	mu             sync.Mutex
	account        string
	now            time.Time
	lastID         int
	customers      []*customer
	products       []*product
	prices         []*price
	coupons        []*Coupon
	configurations []*portalConfiguration
	portals        []*portalSession
	sessions       []*session
	subscriptions  []*subscription
	invoices       []*invoice
	events         []Event
	answers        map[string]storedAnswer // by idempotency key
	fault          Fault
	requests       []Request
}

// New starts a stand-in in test mode, which stops with the test.
func New(t testing.TB) *Stripe { return start(t, false) }

// NewLive starts one that acts as live mode does.
func NewLive(t testing.TB) *Stripe { return start(t, true) }

func start(t testing.TB, live bool) *Stripe {
	t.Helper()
	if _, err := validator(); err != nil {
		t.Fatal(err)
	}
	s := &Stripe{
		t:       t,
		live:    live,
		now:     time.Now().UTC().Truncate(time.Second),
		answers: map[string]storedAnswer{},
	}
	mux := http.NewServeMux()
	s.routeAPI(mux)
	s.routePages(mux)
	s.server = httptest.NewUnstartedServer(mux)
	s.URL = "http://" + s.server.Listener.Addr().String()
	s.account = "acct_" + s.URL[strings.LastIndex(s.URL, ":")+1:]
	s.server.Start()
	t.Cleanup(s.server.Close)
	return s
}

// Key is the only one that the stand-in accepts.
func (s *Stripe) Key() string {
	if s.live {
		return "sk_live_standin"
	}
	return "sk_test_standin"
}

// Config leads a client to the stand-in.
func (s *Stripe) Config() stripe.Config {
	return stripe.Config{Key: s.Key(), WebhookSecret: WebhookSecret, URL: s.URL}
}

// Client is one with Config.
func (s *Stripe) Client() *stripe.Client {
	s.t.Helper()
	client, err := stripe.New(s.Config())
	if err != nil {
		s.t.Fatal(err)
	}
	return client
}

// newID is unlike those of any other stand-in that is running.
func (s *Stripe) newID(prefix string) string {
	s.lastID++
	return fmt.Sprintf("%s_%sn%d", prefix, strings.TrimPrefix(s.account, "acct_"), s.lastID)
}

// object is JSON on its way out.
type object = map[string]any

type identified interface{ identity() string }

// resource is what everything that has an id embeds.
type resource struct{ id string }

func (r resource) identity() string { return r.id }

// find gives the zero value if nothing has the id.
func find[T identified](all []T, id string) (found T) {
	for _, candidate := range all {
		if candidate.identity() == id {
			return candidate
		}
	}
	return found
}

// unix is null for the zero time.
func unix(t time.Time) any {
	if t.IsZero() {
		return nil
	}
	return t.Unix()
}

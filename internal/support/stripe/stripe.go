// Package stripe is a thin client for Stripe's API. It takes and gives plain types, with
// amounts in Stratos's units, and knows nothing of what is being sold.
package stripe

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	sdk "github.com/stripe/stripe-go/v86"
)

// defaultTimeout leaves time for a card to be charged, and still lets a page answer.
const defaultTimeout = 8 * time.Second

// Config is how to reach one Stripe account.
type Config struct {
	Key           string        // a secret or a restricted key
	WebhookSecret string        // without it, every event is refused
	URL           string        // another base for the API, for tests
	Timeout       time.Duration // of one call with its retry; zero means the default
}

// Client calls Stripe. No method may be called while a database transaction is open.
type Client struct {
	api     *sdk.Client
	config  Config
	origin  string // of Config.URL
	account atomic.Pointer[string]
}

var keyPattern = regexp.MustCompile(`^[sr]k_(test|live)_\w+$`)

// New checks the configuration, without calling Stripe.
func New(config Config) (*Client, error) {
	config.Key = strings.TrimSpace(config.Key)
	config.WebhookSecret = strings.TrimSpace(config.WebhookSecret)
	if !keyPattern.MatchString(config.Key) {
		return nil, errors.New("the Stripe key must be a secret or a restricted key, " +
			"which starts with sk_test_, sk_live_, rk_test_ or rk_live_")
	}
	if config.Timeout == 0 {
		config.Timeout = defaultTimeout
	}
	c := &Client{config: config}
	backend := &sdk.BackendConfig{
		EnableTelemetry:   new(false),
		HTTPClient:        &http.Client{},
		LeveledLogger:     &sdk.LeveledLogger{Level: sdk.LevelNull},
		MaxNetworkRetries: new(int64(1)),
	}
	if config.URL != "" {
		base, err := url.Parse(config.URL)
		if err != nil || base.Host == "" || base.Scheme != "http" && base.Scheme != "https" {
			return nil, fmt.Errorf("the Stripe URL %q must be a scheme and a host", config.URL)
		}
		c.origin = base.Scheme + "://" + base.Host
		backend.URL = new(strings.TrimSuffix(config.URL, "/"))
	}
	c.api = sdk.NewClient(config.Key, sdk.WithBackends(sdk.NewBackendsWithConfig(backend)))
	return c, nil
}

// Live reports whether the key moves real money.
func (c *Client) Live() bool { return strings.HasPrefix(c.config.Key[len("sk_"):], "live_") }

// TakesEvents reports whether there is a secret to check events with.
func (c *Client) TakesEvents() bool { return c.config.WebhookSecret != "" }

// Origins are those of the hosted pages to which a form may redirect.
func (c *Client) Origins() []string {
	origins := []string{"https://checkout.stripe.com", "https://billing.stripe.com", "https://connect.stripe.com"}
	if c.origin != "" {
		origins = append(origins, c.origin)
	}
	return origins
}

// Account is the id of the key's account. Stripe is asked only until it has answered once.
func (c *Client) Account(ctx context.Context) (string, error) {
	if known := c.account.Load(); known != nil {
		return *known, nil
	}
	return c.Ping(ctx)
}

// Ping asks Stripe for the id of the key's account.
func (c *Client) Ping(ctx context.Context) (string, error) {
	ctx, cancel := c.limit(ctx)
	defer cancel()
	account, err := c.api.V1Accounts.Retrieve(ctx, nil)
	if err != nil {
		return "", failure("reading the account", err)
	}
	c.account.Store(&account.ID)
	return account.ID, nil
}

func (c *Client) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, c.config.Timeout)
}

// once gives a write an idempotency key, so that the retry after a lost answer does nothing twice.
// A later attempt gets a new key, because Stripe would replay a failure under the old one for a day.
// So callers read the present state before they write.
func once() sdk.Params { return sdk.Params{IdempotencyKey: new("stratos-" + uuid.NewString())} }

func moment(unix int64) time.Time { return time.Unix(unix, 0).UTC() }

// optionalMoment is nil for Stripe's null, which arrives as 0.
func optionalMoment(unix int64) *time.Time {
	if unix == 0 {
		return nil
	}
	return new(moment(unix))
}

// hasAll reports whether metadata has each of the wanted entries.
func hasAll(metadata, wanted map[string]string) bool {
	for key, value := range wanted {
		if metadata[key] != value {
			return false
		}
	}
	return true
}

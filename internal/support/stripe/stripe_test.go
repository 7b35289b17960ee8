package stripe

import (
	"errors"
	"testing"
	"time"

	sdk "github.com/stripe/stripe-go/v86"

	"stratos/internal/support/money"
)

func TestAmountsAreSentInStripesUnits(t *testing.T) {
	for _, c := range []struct {
		currency money.Currency
		typed    string
		sent     int64
	}{
		{"USD", "49.99", 4999},
		{"JPY", "5000", 5000},
		{"ISK", "500", 50000},
		{"UGX", "500", 50000},
		{"MGA", "500", 500},
		{"HUF", "500", 50000},
		{"KWD", "5.120", 5120},
	} {
		amount, err := c.currency.Parse(c.typed)
		if err != nil {
			t.Fatal(err)
		}
		sent, err := toStripe(amount, c.currency)
		if err != nil || sent != c.sent || fromStripe(sent, c.currency) != amount {
			t.Errorf("%s %s is sent as %d (%v), want %d", c.typed, c.currency, sent, err, c.sent)
		}
	}
	if sent, err := toStripe(550, "MGA"); err == nil {
		t.Errorf("5.50 MGA is rounded to %d", sent)
	}
}

func TestOnlyAFreshEventSignedWithTheSecretIsRead(t *testing.T) {
	body := []byte(`{"id": "evt_1", "type": "invoice.paid", "api_version": "2040-01-01.new", "livemode": true,
		"data": {"object": {"id": "in_1", "object": "invoice", "customer": "cus_1"}}}`)
	sign := func(secret string, age time.Duration) string {
		unsigned := &sdk.UnsignedPayload{Payload: body, Secret: secret, Timestamp: time.Now().Add(-age)}
		return sdk.GenerateTestSignedPayload(unsigned).Header
	}
	event, err := readEvent(body, sign("whsec_a", 0), "whsec_a")
	if want := (Event{ID: "evt_1", Type: "invoice.paid", Live: true, Customer: "cus_1"}); err != nil || event != want {
		t.Errorf("got %+v, %v", event, err)
	}
	for name, c := range map[string]struct{ body, signature, secret string }{
		"no signature":   {string(body), "", "whsec_a"},
		"another secret": {string(body), sign("whsec_b", 0), "whsec_a"},
		"no secret":      {string(body), sign("", 0), ""},
		"old":            {string(body), sign("whsec_a", 6*time.Minute), "whsec_a"},
		"changed":        {string(body) + " ", sign("whsec_a", 0), "whsec_a"},
	} {
		if _, err := readEvent([]byte(c.body), c.signature, c.secret); !errors.Is(err, ErrBadEvent) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestKeyTellsTheMode(t *testing.T) {
	modes := map[string]bool{"sk_test_a": false, "rk_test_live_a": false, "sk_live_a": true, "rk_live_a\n": true}
	for key, live := range modes {
		client, err := New(Config{Key: key})
		if err != nil || client.Live() != live {
			t.Errorf("%q: %v", key, err)
		}
	}
	if _, err := New(Config{Key: "pk_test_a"}); err == nil {
		t.Error("a publishable key is accepted")
	}
}

package stripe

import (
	"encoding/json"
	"errors"

	sdk "github.com/stripe/stripe-go/v86"
)

// ErrBadEvent is for a request that is not an event signed with the webhook secret in the last five minutes.
var ErrBadEvent = errors.New("the event's signature is missing, wrong or too old")

// Event says that something has changed. It has only ids: events repeat and come out
// of order, and their shape depends on the endpoint's API version.
type Event struct {
	ID       string
	Type     string
	Live     bool
	Account  string // the connected account that it is about, if any
	Customer string // the customer that it is about, if any
}

// ReadEvent checks the body against the Stripe-Signature header.
func (c *Client) ReadEvent(body []byte, signature string) (Event, error) {
	return readEvent(body, signature, c.config.WebhookSecret)
}

func readEvent(body []byte, signature, secret string) (Event, error) {
	// Anyone can sign with an empty secret, and the library would accept that.
	if secret == "" {
		return Event{}, ErrBadEvent
	}
	if sdk.ValidatePayload(body, signature, secret, sdk.WithTolerance(sdk.WebhookDefaultTolerance)) != nil {
		return Event{}, ErrBadEvent
	}
	var sent struct {
		ID, Type, Account string
		Livemode          bool
		Data              struct {
			Object struct {
				ID, Object string
				Customer   *sdk.Customer
			}
		}
	}
	if json.Unmarshal(body, &sent) != nil || sent.ID == "" {
		return Event{}, ErrBadEvent
	}
	event := Event{ID: sent.ID, Type: sent.Type, Live: sent.Livemode, Account: sent.Account}
	if about := sent.Data.Object; about.Object == "customer" {
		event.Customer = about.ID
	} else if about.Customer != nil {
		event.Customer = about.Customer.ID
	}
	return event, nil
}

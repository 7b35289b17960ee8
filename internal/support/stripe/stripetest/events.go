package stripetest

import (
	"bytes"
	"encoding/json"
	"net/http"
	"time"

	sdk "github.com/stripe/stripe-go/v86"
)

// Event is news of a change, with the object as it was then. None is sent by itself, so
// that a test can drop, repeat and reorder them.
type Event struct {
	Type string
	Body []byte
}

// Signature is the event's Stripe-Signature header, as of now by the real clock.
func (e Event) Signature() string { return Sign(e.Body, WebhookSecret, time.Now()) }

// Sign makes a Stripe-Signature header.
func Sign(body []byte, secret string, at time.Time) string {
	return sdk.GenerateTestSignedPayload(&sdk.UnsignedPayload{Payload: body, Secret: secret, Timestamp: at}).Header
}

func (s *Stripe) emit(kind string, about object) {
	body, err := json.Marshal(object{
		"id":          s.newID("evt"),
		"object":      "event",
		"api_version": "2031-01-01.later", // an endpoint can be newer than the library
		"created":     s.now.Unix(),
		"livemode":    s.live,
		"type":        kind,
		"data":        object{"object": about},
	})
	if err != nil {
		s.t.Error(err)
	}
	s.events = append(s.events, Event{Type: kind, Body: body})
}

// TakeEvents gives those that have happened since it was last called, oldest first.
func (s *Stripe) TakeEvents() []Event {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := s.events
	s.events = nil
	return taken
}

// Send posts events to an endpoint, which must accept each.
func (s *Stripe) Send(endpoint string, events ...Event) {
	s.t.Helper()
	for _, event := range events {
		body := bytes.NewReader(event.Body)
		request, err := http.NewRequestWithContext(s.t.Context(), http.MethodPost, endpoint, body)
		if err != nil {
			s.t.Fatal(err)
		}
		request.Header.Set("Content-Type", "application/json; charset=utf-8")
		request.Header.Set("Stripe-Signature", event.Signature())
		response, err := s.server.Client().Do(request)
		if err != nil {
			s.t.Fatal(err)
		}
		response.Body.Close()
		if response.StatusCode != http.StatusOK {
			s.t.Errorf("%s was answered with %s", event.Type, response.Status)
		}
	}
}

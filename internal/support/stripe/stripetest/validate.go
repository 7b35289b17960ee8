package stripetest

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"

	"github.com/stripe/stripe-mock/embedded"
	mock "github.com/stripe/stripe-mock/server"
	"github.com/stripe/stripe-mock/spec"
)

// validated are the families of paths that stripe-mock is given. All of them would take it seconds to load.
var validated = []string{
	"account", "billing_portal", "checkout", "coupons", "customers", "invoices", "prices", "products",
	"subscriptions", "subscription_schedules",
}

var validator = sync.OnceValues(func() (*mock.StubServer, error) {
	document, err := mock.LoadSpec(embedded.OpenAPISpec, "")
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(document.Paths, func(path spec.Path, _ map[spec.HTTPVerb]*spec.Operation) bool {
		family, _, _ := strings.Cut(strings.TrimPrefix(string(path), "/v1/"), "/")
		return !slices.Contains(validated, family)
	})
	fixtures, err := mock.LoadFixtures(embedded.OpenAPIFixtures, "")
	if err != nil {
		return nil, err
	}
	return mock.NewStubServer(fixtures, document, false, false)
})

// validating makes requests take turns, because stripe-mock writes to the fixtures that they share.
var validating sync.Mutex

// validate shows a request to stripe-mock, and gives its objection.
func validate(r *http.Request, body []byte) error {
	stub, err := validator()
	if err != nil {
		return err
	}
	shown := r.Clone(r.Context())
	shown.Body = io.NopCloser(bytes.NewReader(body))
	shown.Header.Set("Authorization", "Bearer sk_test_standin") // it knows no live mode
	answer := httptest.NewRecorder()
	validating.Lock()
	defer validating.Unlock()
	stub.HandleRequest(answer, shown)
	if answer.Code != http.StatusOK {
		return fmt.Errorf("stripe-mock refuses %s %s %s: %s", r.Method, r.URL, body, answer.Body)
	}
	return nil
}

package stripetest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Request is a call to the API.
type Request struct {
	Route string // such as "POST /v1/subscriptions/{id}"
	Form  url.Values

	id string
}

// endpoint runs with the stand-in locked.
type endpoint func(Request) (object, *refusal)

func (s *Stripe) routeAPI(mux *http.ServeMux) {
	for route, handle := range map[string]endpoint{
		"GET /v1/account":                              s.readAccount,
		"GET /v1/customers":                            s.listCustomers,
		"POST /v1/customers":                           s.createCustomer,
		"GET /v1/products/{id}":                        s.readProduct,
		"POST /v1/products":                            s.createProduct,
		"POST /v1/products/{id}":                       s.updateProduct,
		"GET /v1/prices":                               s.listPrices,
		"GET /v1/prices/{id}":                          s.readPrice,
		"POST /v1/prices":                              s.createPrice,
		"GET /v1/coupons/{id}":                         s.readCoupon,
		"POST /v1/checkout/sessions":                   s.createSession,
		"GET /v1/checkout/sessions/{id}":               s.readSession,
		"POST /v1/checkout/sessions/{id}/expire":       s.expireSession,
		"GET /v1/billing_portal/configurations":        s.listConfigurations,
		"POST /v1/billing_portal/configurations":       s.createConfiguration,
		"POST /v1/billing_portal/sessions":             s.createPortal,
		"GET /v1/subscriptions":                        s.listSubscriptions,
		"GET /v1/subscriptions/{id}":                   s.readSubscription,
		"POST /v1/subscriptions/{id}":                  s.updateSubscription,
		"DELETE /v1/subscriptions/{id}":                s.cancelSubscription,
		"POST /v1/subscription_schedules":              s.createSchedule,
		"POST /v1/subscription_schedules/{id}":         s.updateSchedule,
		"POST /v1/subscription_schedules/{id}/release": s.releaseSchedule,
		"GET /v1/invoices":                             s.listInvoices,
		"POST /v1/invoices/create_preview":             s.previewInvoice,
		"POST /v1/invoices/{id}/void":                  s.voidInvoice,
	} {
		mux.HandleFunc(route, func(w http.ResponseWriter, r *http.Request) { s.serveAPI(w, r, handle) })
	}
	mux.HandleFunc("/v1/", func(w http.ResponseWriter, r *http.Request) {
		s.t.Errorf("the stand-in has no %s %s", r.Method, r.URL.Path)
		http.NotFound(w, r)
	})
}

func (s *Stripe) serveAPI(w http.ResponseWriter, r *http.Request, handle endpoint) {
	body, err := io.ReadAll(r.Body)
	if err != nil { // the caller has gone
		return
	}
	if r.Header.Get("Authorization") != "Bearer "+s.Key() {
		(&refusal{status: http.StatusUnauthorized, message: "Invalid API Key provided"}).answer().write(w)
		return
	}
	if err := validate(r, body); err != nil {
		s.t.Error(err)
		invalid("%v", err).answer().write(w)
		return
	}
	if r.Header.Get("X-Stripe-Client-Telemetry") != "" {
		s.t.Errorf("%s sends telemetry", r.Pattern)
	}
	form, _ := url.ParseQuery(r.URL.RawQuery + "&" + string(body)) // stripe-mock has parsed it
	request := Request{Route: r.Pattern, Form: form, id: r.PathValue("id")}
	key := r.Header.Get("Idempotency-Key")
	s.suffer(w, r, request, func(failAfter bool) answer { return s.perform(request, key, handle, failAfter) })
}

type storedAnswer struct {
	request string
	answer  answer
}

// perform does a request's work, or replays the answer to an earlier one with the same key.
func (s *Stripe) perform(request Request, key string, handle endpoint, failAfter bool) answer {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = append(s.requests, request)
	described := request.Route + " " + request.id + " " + request.Form.Encode()
	if stored, found := s.answers[key]; found {
		if stored.request != described {
			return invalid("Keys for idempotent requests can only be used with the same parameters.").answer()
		}
		return stored.answer
	}
	body, refused := handle(request)
	result := answer{http.StatusOK, body}
	if refused != nil {
		result = refused.answer()
	}
	if failAfter {
		result = serverError.answer()
	}
	if key != "" && strings.HasPrefix(request.Route, http.MethodPost) {
		s.answers[key] = storedAnswer{described, result}
	}
	return result
}

// Requests lists the calls to a route that have been worked on, oldest first.
func (s *Stripe) Requests(route string) []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.requests), func(r Request) bool { return r.Route != route })
}

type answer struct {
	status int
	body   object
}

func (a answer) write(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Request-Id", "req_standin")
	w.WriteHeader(a.status)
	_ = json.NewEncoder(w).Encode(a.body) // the caller may have gone
}

type refusal struct {
	status               int
	code, param, message string
}

var serverError = &refusal{status: http.StatusInternalServerError, message: "An unknown error occurred"}

func (r *refusal) answer() answer {
	kind := "invalid_request_error"
	if r.status >= http.StatusInternalServerError {
		kind = "api_error"
	}
	details := object{"type": kind, "code": r.code, "param": r.param, "message": r.message}
	return answer{r.status, object{"error": details}}
}

func invalid(format string, args ...any) *refusal {
	return &refusal{status: http.StatusBadRequest, message: fmt.Sprintf(format, args...)}
}

// notFound is for the id in a path.
func notFound(id string) *refusal {
	return &refusal{status: http.StatusNotFound, code: "resource_missing", param: "id", message: "No such " + id}
}

// missing is for the id in a parameter.
func missing(param string) *refusal {
	return &refusal{status: http.StatusBadRequest, code: "resource_missing", param: param, message: "No such " + param}
}

func (r Request) number(name string) int64 {
	n, _ := strconv.ParseInt(r.Form.Get(name), 10, 64)
	return n
}

// time is zero for a parameter that is absent, or no number.
func (r Request) time(name string) time.Time {
	if r.number(name) == 0 {
		return time.Time{}
	}
	return time.Unix(r.number(name), 0).UTC()
}

// hash reads a parameter such as metadata.
func (r Request) hash(name string) map[string]string {
	entries := map[string]string{}
	for param := range r.Form {
		if key, found := strings.CutPrefix(param, name+"["); found {
			entries[strings.TrimSuffix(key, "]")] = r.Form.Get(param)
		}
	}
	return entries
}

func (r Request) expands(path string) bool {
	for _, expanded := range r.hash("expand") {
		if strings.HasPrefix(strings.TrimPrefix(expanded, "data."), path) {
			return true
		}
	}
	return false
}

// allows reports whether a filter is absent, or asks for the value.
func (r Request) allows(filter, value string) bool {
	return !r.Form.Has(filter) || r.Form.Get(filter) == value
}

// page answers a list's request, newest first. all is oldest first.
func (r Request) page(all []object) object {
	slices.Reverse(all)
	after := slices.IndexFunc(all, func(o object) bool { return o["id"] == r.Form.Get("starting_after") })
	all = all[after+1:]
	limit := 10
	if r.Form.Has("limit") {
		limit = int(r.number("limit"))
	}
	data := append([]object{}, all[:min(limit, len(all))]...)
	return object{"object": "list", "data": data, "has_more": len(all) > limit}
}

func (s *Stripe) readAccount(Request) (object, *refusal) {
	return object{"id": s.account, "object": "account"}, nil
}

package handlers_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
	"time"

	"stratos/handlers/api"
	"stratos/handlers/sitetest"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
)

const tiersAPI = "/api/admin/tiers"

func TestOperatorAddsATierWithTheFreeTiersQuotas(t *testing.T) {
	s := sitetest.New(t)
	operator := s.WithOperatorToken()
	const plus = `{"key": "plus", "name": "Plus", "level": 75, "prices": {"month": "75", "year": "750.5"},
		"features": ["analytics"], "quotas": {"products": null, "members": 8}}`
	operator.Call(post, tiersAPI, plus).Expect(http.StatusCreated).HasJSON(`{
		"key": "plus", "name": "Plus", "level": 75, "version": 1, "listed": true, "commission_percent": "0",
		"prices": {"month": "75.00", "year": "750.50"}, "features": ["analytics"],
		"quotas": {"products": null, "members": 8, "import_rows": 0, "promotions": 0, "api_calls": 0}}`)
	operator.Call(post, tiersAPI, plus).Expect(http.StatusConflict)
	operator.Call(post, tiersAPI, `{"name": "Top Shelf", "prices": {"month": "200"}}`).Expect(http.StatusCreated).
		HasJSON(`{"key": "top-shelf", "level": 150, "features": []}`)

	list := sitetest.Decode[struct{ Tiers []json.RawMessage }](operator.Get(tiersAPI))
	for i, key := range []string{"basic", "growth", "plus", "scale", "top-shelf"} {
		read := string(list.Tiers[i])
		operator.Call(http.MethodPatch, tiersAPI+"/"+key, read).Expect(http.StatusOK).HasJSON(read)
	}
}

func TestOperatorsEditChangesOnlyWhatIsGivenAndForWhom(t *testing.T) {
	s := sitetest.New(t)
	operator := s.WithOperatorToken()
	s.Shop("early", "growth")
	edit := func(body string) sitetest.Response {
		return operator.Call(http.MethodPatch, tiersAPI+"/growth", body).Expect(http.StatusOK)
	}
	limitOf := func(slug string) int64 {
		has := sitetest.Decode[api.Entitlements](operator.Get("/api/admin/sellers/" + slug + "/entitlements"))
		return *has.Quotas["members"].Limit
	}
	edit(`{"name": "Grow", "listed": false}`).HasJSON(`{"name": "Grow", "listed": false, "version": 1}`)
	edit(`{"prices": {"year": "500"}, "quotas": {"members": 9}, "commission_percent": "2.50"}`).HasJSON(`{
		"version": 2, "prices": {"month": "50.00", "year": "500.00"}, "features": ["bulk", "promotions"],
		"quotas": {"products": 10000, "members": 9, "import_rows": 100000, "promotions": 5, "api_calls": 0},
		"commission_percent": "2.5", "listed": false}`)
	s.Shop("late", "growth")
	shoptest.Equal(t, "the early seller", limitOf("early"), 5)
	shoptest.Equal(t, "the late one", limitOf("late"), 9)

	edit(`{"apply_to": "all", "apply_from": "2999-01-01T00:00:00Z"}`).HasJSON(`{"version": 2}`)
	shoptest.Equal(t, "before the date", limitOf("early"), 5)
	edit(`{"prices": {"year": null}, "features": [], "apply_to": "all"}`).
		HasJSON(`{"version": 3, "prices": {"month": "50.00", "year": null}, "features": []}`)
	shoptest.Equal(t, "after an edit for all", limitOf("early"), 9)
}

func TestOperatorsRefusedTierNamesTheField(t *testing.T) {
	s := sitetest.New(t)
	operator := s.WithOperatorToken()
	before := operator.Get(tiersAPI).Body
	for _, c := range []struct{ key, body, field string }{
		{"", `{"name": "Plus"}`, "prices.month"},
		{"", `{"prices": {"month": "1"}}`, "name"},
		{"", `{"name": "Plus", "key": "No Good", "prices": {"month": "1"}}`, "key"},
		{"growth", `{"key": "other"}`, "key"},
		{"growth", `{"name": "scale"}`, "name"},
		{"growth", `{"level": 100}`, "level"},
		{"growth", `{"prices": {"month": null}}`, "prices.month"},
		{"growth", `{"prices": {"month": 50}}`, "prices.month"},
		{"growth", `{"prices": {"year": "1.005"}}`, "prices.year"},
		{"growth", `{"features": ["teleport"]}`, "features"},
		{"growth", `{"quotas": {"members": 0}}`, "quotas.members"},
		{"growth", `{"quotas": {"products": 3000000000}}`, "quotas.products"},
		{"growth", `{"quotas": {"ponies": 1}}`, "quotas"},
		{"growth", `{"commission_percent": "101"}`, "commission_percent"},
		{"growth", `{"apply_to": "some"}`, "apply_to"},
		{"growth", `{"apply_from": "2999-01-01T00:00:00Z"}`, "apply_from"},
		{"basic", `{"prices": {"month": "5"}}`, "prices.month"},
		{"basic", `{"prices": {"year": "5"}}`, "prices.year"},
		{"basic", `{"listed": false}`, "listed"},
	} {
		method := http.MethodPatch
		path := tiersAPI + "/" + c.key
		if c.key == "" {
			method = post
			path = tiersAPI
		}
		r := operator.Call(method, path, c.body).Expect(http.StatusUnprocessableEntity)
		if sitetest.Decode[api.Error](r).Fields[c.field] == "" {
			t.Errorf("%s: got %s, want it to name %s", c.body, r.Body, c.field)
		}
	}
	operator.Call(http.MethodPatch, tiersAPI+"/none", `{}`).Expect(http.StatusNotFound)
	shoptest.Equal(t, "the price list", operator.Get(tiersAPI).Body, before)
}

// subscribe sets a subscription as the operator's billing system does.
func subscribe(operator *sitetest.Visitor, slug, format string, args ...any) sitetest.Response {
	operator.Site.T.Helper()
	path := "/api/admin/sellers/" + slug + "/subscription"
	return operator.Call(http.MethodPut, path, fmt.Sprintf(format, args...)).Expect(http.StatusOK)
}

// nextRenewal is the first midnight from now that is a day of the month, or the last day of a shorter month.
func nextRenewal(day int) string {
	now := time.Now().UTC()
	for month := now.Month(); ; month++ {
		lastDay := time.Date(now.Year(), month+1, 0, 0, 0, 0, 0, time.UTC).Day()
		if renewal := time.Date(now.Year(), month, min(day, lastDay), 0, 0, 0, 0, time.UTC); renewal.After(now) {
			return renewal.Format(time.RFC3339)
		}
	}
}

func TestRenewalsFollowTheAnchorThroughTrialsAndChangesOfTier(t *testing.T) {
	s := sitetest.New(t)
	operator := s.WithOperatorToken()
	for _, slug := range []string{"trying", "moving", "yearly"} {
		s.Shop(slug, "basic")
	}
	operator.Get("/api/admin/sellers/trying/entitlements").HasJSON(`{"interval": null, "renews_at": null}`)

	on21st := `{"interval": "month", "renews_at": "` + nextRenewal(21) + `"}`
	subscribe(operator, "trying", `{"tier": "growth", "starts_at": "2025-12-21T00:00:00Z"}`).HasJSON(on21st)
	trialEnd := time.Now().AddDate(0, 0, 40).UTC().Format(time.RFC3339)
	subscribe(operator, "trying", `{"tier": "scale", "status": "trialing", "expires_at": %q}`, trialEnd).HasJSON(on21st)

	on31st := `{"renews_at": "` + nextRenewal(31) + `"}`
	subscribe(operator, "moving", `{"tier": "scale", "billing_anchor": "2026-01-31T00:00:00Z"}`).HasJSON(on31st)
	subscribe(operator, "moving", `{"tier": "growth", "starts_at": "2026-02-28T00:00:00Z"}`).HasJSON(on31st)

	const yearly = `{"tier": "growth", "interval": "year", "billing_anchor": "2026-01-01T00:00:00Z"}`
	operator.Call(http.MethodPut, "/api/admin/sellers/yearly/subscription", yearly).
		Expect(http.StatusUnprocessableEntity).Contains("no yearly price")
	operator.Call(http.MethodPatch, tiersAPI+"/growth", `{"prices": {"year": "500"}}`).Expect(http.StatusOK)
	nextYear := time.Now().UTC().Year() + 1
	subscribe(operator, "yearly", yearly).
		HasJSON(fmt.Sprintf(`{"interval": "year", "renews_at": "%d-01-01T00:00:00Z"}`, nextYear))
}

func TestOperatorsRepeatKeepsTheOwnersCancellationAndTrial(t *testing.T) {
	s := sitetest.New(t)
	operator := s.WithOperatorToken()
	const growth = `{"tier": "growth", "billing_anchor": "2025-12-21T00:00:00Z"}`

	leaving := s.Shop("leaving", "basic")
	subscribe(operator, "leaving", growth)
	shoptest.Check(t, billing.ScheduleDowngrade(t.Context(), s.Again(leaving), "basic"))
	subscribe(operator, "leaving", growth).
		HasJSON(`{"tier": "growth", "renews_at": null, "expires_at": "` + nextRenewal(21) + `"}`)

	trying := s.Shop("trying", "basic")
	subscribe(operator, "trying", growth)
	shoptest.Check(t, billing.StartTrial(t.Context(), s.Again(trying), "scale"))
	subscribe(operator, "trying", growth).HasJSON(`{"tier": "scale", "trial": true}`)
	cancellation, err := billing.PreviewDowngrade(t.Context(), s.Again(trying), "basic")
	shoptest.Check(t, err)
	shoptest.Equal(t, "a cancellation during the trial", cancellation.At.UTC().Format(time.RFC3339), nextRenewal(21))
}

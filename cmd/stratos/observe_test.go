package main

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/shoptest"
	"stratos/internal/team"
)

func TestLogHasALineForEachRequestAndNoSecret(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	shop := m.Shop("shop", "scale")
	key, err := apikey.Create(t.Context(), shop, apikey.Spec{Name: "Sync", Scopes: access.Scopes})
	shoptest.Check(t, err)
	token, err := operator.Create(t.Context(), m.Admin, "Billing\nlevel=ERROR")
	shoptest.Check(t, err)
	shoptest.Check(t, team.Invite(t.Context(), shop, "sam@example.com", access.Staff))
	invitation := string(m.MailedToken("sam@example.com", "invitations"))
	mug := m.Create(shop, shoptest.Simple("Mug", 1))
	receipt := string(m.Buy(shop, mug, 1).Token)

	// Nothing listens on port 1, so that the failure to send is logged too.
	server := onDatabase(t, m.URL).serve("--log-level=debug", "--smtp-url=smtp://mailer:smtp-password@127.0.0.1:1")
	owner := server.cookie(shop.Email)
	form := []string{"Content-Type", "application/x-www-form-urlencoded"}
	server.expect(401, request{"POST", "/login", "email=typed-password&password=wrong-password", form})
	server.expect(200, request{"GET", "/api/seller/products?q=private-search", "", bearer(string(key.Secret))})
	server.expect(200, request{"GET", "/api/admin/sellers", "", bearer(string(token))})
	server.expect(200, request{method: "GET", path: "/invitations/" + invitation})
	server.expect(200, request{method: "GET", path: "/orders/" + receipt})
	server.expect(404, request{method: "GET", path: "/mistyped/" + receipt + "%0A%7B"})
	m.Exec(t, "REVOKE SELECT ON variants FROM stratos_seller")
	withID := append([]string{"X-Request-Id", "chosen-by-client"}, owner...)
	failure := server.expect(500, request{"GET", "/api/seller/products", "", withID})
	server.stop()

	log := server.log.String()
	for _, secret := range []string{
		shoptest.Password, url.QueryEscape(shoptest.Password), "typed-password", "wrong-password",
		"smtp-password", "private-search", "chosen-by-client",
		string(key.Secret), string(token), invitation, receipt, owner[1][len(owner[1])-30:], "@example.com",
	} {
		if strings.Contains(log, secret) {
			t.Errorf("the log contains %q", secret)
		}
	}
	var messages []string
	for line := range strings.Lines(log) {
		var entry struct {
			Msg       string `json:"msg"`
			RequestID string `json:"request_id"`
		}
		shoptest.Check(t, json.Unmarshal([]byte(line), &entry))
		if entry.RequestID != "" && strings.Contains(failure, entry.RequestID) {
			messages = append(messages, entry.Msg)
		}
	}
	shoptest.Equal(t, "lines under the id that the error gave", strings.Join(messages, ", "), "request failed, request")
	assertContains(t, log,
		`"route":"/login","status":401`,
		`"refusal":"unauthenticated"`,
		`"route":"/orders/:token"`,
		`"route":"none","status":404`,
		`"seller":"`+shop.SellerID.String()+`","key":"`+key.ID.String(),
		`"user":"`+shop.UserID.String(),
		"permission denied",
	)
}

func TestMetricsAreServedOnlyAtTheirOwnAddress(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	server := onDatabase(t, m.URL).serve("--metrics-addr=127.0.0.1:0")
	owner := server.cookie(m.Shop("shop", "basic").Email)
	server.expect(303, request{"GET", "/seller/bulk", "", owner})
	server.expect(404, request{method: "GET", path: "/metrics"})
	shoptest.Eventually(t, "the last request is logged", func() bool {
		return strings.Contains(server.log.String(), `"status":404`)
	})
	metrics := server.metrics()
	assertContains(t, metrics.get("/metrics"),
		`stratos_http_requests_total{method="GET",route="/seller/bulk",status="303"} 1`,
		`stratos_refusals_total{code="tier_required"} 1`,
		`stratos_http_request_duration_seconds_count{method="POST",route="/login"} 1`,
		`stratos_database_connections{state="limit"} 20`,
		"stratos_database_up 1", `stratos_jobs{kind="mail",state="available"} 1`, "go_goroutines")
	metrics.expect(404, request{method: "GET", path: "/login"})
}

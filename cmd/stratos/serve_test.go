package main

import (
	"os"
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/bulk"
	"stratos/internal/demo"
	"stratos/internal/shoptest"
	"stratos/internal/support/secret"
)

func TestOperatorsFirstDayOnThePrivateDatabase(t *testing.T) {
	t.Parallel()
	stratos, dir := withPrivateDatabase(t)
	stratos.run("", 0, "stratos dev", "version")
	assertContains(t, stratos.serve().stop(), "There is no admin yet", "stratos admin create")
	stratos.run("short\n", 1, "at least 8 characters", "admin", "create", "boss@example.com")
	stratos.run("a good password\n", 0, "boss@example.com is an admin", "admin", "create", "Boss@Example.com")

	server := stratos.serve()
	server.post("/signup", "shop_name=Corner+Shop&email=corner@example.com&password=a+good+password")
	stratos.run("", 0, "corner-shop is on Scale as a trial until 2099-01-01T00:00:00Z.",
		"tier", "set", "corner-shop", "scale", "--trial", "--until", "2099-01-01T00:00:00Z")
	stratos.run("", 1, `No seller has the slug "nobody"`, "tier", "set", "nobody", "scale")
	stratos.run("", 1, "basic, growth, scale", "tier", "set", "corner-shop", "gold")
	assertContains(t, server.get("/api/seller/entitlements"), `"tier":"scale"`)

	token, err := stratos.command("admin", "token", "Billing").Output()
	shoptest.Check(t, err)
	if !secret.Secret(strings.TrimSuffix(string(token), "\n")).Is(secret.OperatorToken) {
		t.Errorf("standard output is %q, not a token alone", token)
	}
	server.expect(200, request{"GET", "/api/admin/sellers", "", bearer(strings.TrimSpace(string(token)))})
	listed, err := stratos.command("admin", "tokens").Output()
	shoptest.Check(t, err)
	firstRow := strings.Split(string(listed), "\n")[1]
	stratos.run("", 0, "revoked", "admin", "revoke-token", strings.Fields(firstRow)[0])
	server.expect(401, request{"GET", "/api/admin/sellers", "", bearer(strings.TrimSpace(string(token)))})

	server.kill()
	restarted := stratos.serve()
	restarted.client = server.client
	assertContains(t, restarted.get("/seller/dashboard"), "Corner Shop")
	assertContains(t, restarted.signIn("boss@example.com", "a good password"), "Mail is not being sent")
	assertContains(t, restarted.get("/admin/sellers"), "corner@example.com")
	shoptest.Equal(t, "further output", restarted.stop(), "")
	if _, err := os.Stat(pidFile(dir)); err == nil {
		t.Error("PostgreSQL is still running")
	}
	stratos.run("", 1, "smtp://", "serve", "--smtp-url", "mail.example.com")
	stratos.run("", 1, "holds real accounts", "serve", "--demo")
	stratos.run("", 0, "0 migrations applied", "migrate")
}

func TestDemoHasEveryKindOfSellerAndIsNeverServedAsReal(t *testing.T) {
	t.Parallel()
	stratos := onDatabase(t, dbtest.Empty(t))
	assertContains(t, stratos.serve("--demo").stop(), demo.Password, "admin@example.com", "direct@example.com")
	server := stratos.serve("--demo")
	assertContains(t, server.get("/login"), `value="growth@example.com"`)
	for email, want := range map[string]string{
		"basic@example.com":  `"tier":"basic"`,
		"growth@example.com": `"tier":"growth"`,
		"scale@example.com":  `"tier":"scale","level":100,"source":"subscription"`,
		"direct@example.com": `"source":"direct"`,
	} {
		assertContains(t, server.signIn(email, demo.Password), "to ship")
		assertContains(t, server.get("/seller/products"), "/pictures/")
		assertContains(t, server.get("/api/seller/entitlements"), want)
	}
	assertContains(t, server.signIn("admin@example.com", demo.Password), "of 154 sellers")
	stratos.run("", 1, "serve it with --demo", "serve")
}

func TestImportResumesAfterTheProcessIsKilledAndAppliesOnce(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	m.Create(actor, shoptest.Simple("Mug", 100))
	// The import gets as far as charging its rows, with the products written.
	blocker := m.Connect(t)
	_, err := blocker.Exec(t.Context(),
		"BEGIN; INSERT INTO usage VALUES ('"+actor.SellerID.String()+"', 'import_rows', usage_month(true), 0)")
	shoptest.Check(t, err)

	stratos := onDatabase(t, m.URL)
	server := stratos.serve()
	server.signIn(actor.Email, shoptest.Password)
	server.post("/api/seller/products/bulk-import", "title,price\nMug,2\nBowl,3\n")
	shoptest.Eventually(t, "the import is nearly done", func() bool {
		return dbtest.Value[bool](t, m.Database, `SELECT EXISTS (
			SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid')`)
	})
	server.kill()
	shoptest.Check(t, blocker.Close(t.Context()))
	shoptest.Equal(t, "products after the kill", len(m.Products(actor)), 1)

	stratos.serve()
	shoptest.Eventually(t, "the import is applied", func() bool {
		return dbtest.Value[bulk.Status](t, m.Database, "SELECT status FROM imports") == bulk.Applied
	})
	shoptest.Equal(t, "products", len(m.Products(actor)), 2)
	shoptest.Equal(t, "products counted", m.Used(actor, access.Products), 2)
	shoptest.Equal(t, "rows counted", m.Used(actor, access.ImportRows), 2)
}

func TestProgramHashesPasswordsAtFullCost(t *testing.T) {
	t.Parallel()
	d := dbtest.New(t)
	onDatabase(t, d.URL).run("a good password\n", 0, "is an admin", "admin", "create", "boss@example.com")
	assertContains(t, dbtest.Value[string](t, d, "SELECT password_hash FROM users"), "$argon2id$v=19$m=19456,t=2,p=1$")
}

package db_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/apikey/idempotency"
	"stratos/internal/billing"
	"stratos/internal/billing/reminder"
	"stratos/internal/branding"
	"stratos/internal/bulk"
	"stratos/internal/bulk/record"
	"stratos/internal/catalog/picture"
	"stratos/internal/order"
	"stratos/internal/seller/manager"
	"stratos/internal/shoptest"
	"stratos/internal/team"
	"stratos/internal/tier"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// paidTables is written out, so that a policy that forgets its feature fails.
var paidTables = []string{
	"imports", "import_chunks", "import_changes", "import_problems", "import_mappings", "import_answers",
	"api_keys", "api_key_calls", "rollups", "buyers", "brandings", "promotions", "managers", "messages",
}

// busyShop has a row in every seller table.
func busyShop(t *testing.T, m *shoptest.Market, slug string) access.Actor {
	t.Helper()
	actor := m.Shop(slug, "basic")
	shoptest.Check(t, billing.RequestUpgrade(t.Context(), actor, billing.Ask{Tier: "scale"}))
	trialEnd := time.Now().Add(billing.TrialDays * 24 * time.Hour)
	trial := billing.Change{Tier: "scale", Status: billing.Trialing, ExpiresAt: &trialEnd}
	shoptest.Check(t, billing.Report(t.Context(), m.Admin, slug, trial))
	actor = m.Again(actor)
	mug := m.Create(actor, shoptest.Simple("Mug", 900))
	m.Promote(actor, mug)
	var drawing bytes.Buffer
	shoptest.Check(t, png.Encode(&drawing, image.NewGray(image.Rect(0, 0, 4, 4))))
	_, err := picture.Add(t.Context(), actor, access.EditProducts, &drawing)
	shoptest.Check(t, err)
	i := m.Import(actor, "title,price,brand,hidden\nBowl,5,A,yes\nPlate,lots,B,no\n", bulk.Upload{DryRun: true})
	m.Settled(actor)(bulk.Answer(t.Context(), actor, i.ID, i.Layout.Questions.Taken()))
	fields := []record.Field{i.Layout.Columns[0].Field, i.Layout.Columns[1].Field, record.Unused, record.Unused}
	m.Settled(actor)(bulk.Reread(t.Context(), actor, i.ID, "", fields))
	_, err = order.Update(t.Context(), actor, m.Buy(actor, mug, 1).ID, order.Change{Status: order.Paid})
	shoptest.Check(t, err)
	_, err = branding.Update(t.Context(), actor, func(b *branding.Branding) { b.Tagline = "Mugs" })
	shoptest.Check(t, err)
	issued, err := apikey.Create(t.Context(), actor, apikey.Spec{Name: "Sync", Scopes: access.Scopes})
	shoptest.Check(t, err)
	key, err := apikey.Identify(t.Context(), m.DB, issued.Secret)
	shoptest.Check(t, err)
	_, err = apikey.Charge(t.Context(), m.DB, key)
	shoptest.Check(t, err)
	for _, once := range []idempotency.Key{idempotency.SellerKey(key, "once"), idempotency.OperatorKey(m.Admin, slug)} {
		answer := func(context.Context) (idempotency.Response, error) { return idempotency.Response{Status: 200}, nil }
		_, err = idempotency.Once(t.Context(), m.DB, once, func() []byte { return []byte("request") }, answer)
		shoptest.Check(t, err)
	}
	m.Exec(t, "UPDATE sellers SET slug = 'once-' || slug WHERE slug = $1", slug)
	m.Exec(t, "UPDATE sellers SET slug = $1 WHERE id = $2", slug, actor.SellerID)
	shoptest.Check(t, team.Invite(t.Context(), actor, "sam@example.com", access.Staff))
	shoptest.Check(t, manager.Assign(t.Context(), m.Admin, slug, m.AddAdmin(slug+"-manager@example.com")))
	shoptest.Check(t, manager.Write(t.Context(), actor, manager.Draft{Body: "Hello"}))
	shoptest.Check(t, access.MarkUsed(t.Context(), actor, access.Export))
	draft := shoptest.Simple("Draft", 1)
	draft.Status = "draft"
	m.Create(actor, draft)
	shoptest.Check(t, tier.SetOverride(t.Context(), m.Admin, slug, oneProduct))
	shoptest.Check(t, tier.HoldJob{}.Work(t.Context(), m.DB))
	shoptest.Check(t, reminder.Send(t.Context(), m.DB))
	m.Exec(t, unpaidCheckout, actor.SellerID)
	return actor
}

// unpaidCheckout fills the mirror of Stripe with a subscription that gives nothing.
const unpaidCheckout = `
	WITH customer AS (
		INSERT INTO stripe_customers (seller_id, account, livemode) VALUES ($1, 'acct_1', false) RETURNING *),
	invoice AS (
		INSERT INTO stripe_invoices
		SELECT seller_id, 'in_1', account, livemode, 'A-1', 'open', 5000, 'USD', now(), '' FROM customer),
	event AS (INSERT INTO stripe_last_events VALUES (false, 'evt_1', 'invoice.created', now()) ON CONFLICT DO NOTHING)
	INSERT INTO stripe_subscriptions
	SELECT seller_id, 'sub_1', account, livemode, false, 'incomplete', 'price_1', true, 'growth', 1, 'month', 5000,
	       'USD', now(), now(), NULL, NULL, NULL, '', 0, '', 0, '', '', NULL, '', NULL, NULL, '', false, ''
	FROM customer`

var oneProduct = tier.Override{Effect: tier.Limit, Key: "products", Limit: new(int64(1)), Reason: "Under review"}

func names(t *testing.T, m *shoptest.Market, query string) []string {
	t.Helper()
	return dbtest.Value[[]string](t, m.Database,
		"SELECT coalesce(array_agg(name::text ORDER BY name), '{}') FROM ("+query+") found (name)")
}

const relations = "SELECT c.relname FROM pg_class c WHERE c.relnamespace = 'public'::regnamespace AND "

func sellerTables(t *testing.T, m *shoptest.Market) []string {
	t.Helper()
	return names(t, m, relations+`c.relkind IN ('r', 'p')
		AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attname = 'seller_id')`)
}

// session runs plain SQL under a role, and rolls every statement back.
type session struct {
	t      *testing.T
	conn   *pgx.Conn
	role   string
	seller string
}

func asSeller(t *testing.T, m *shoptest.Market, actor access.Actor) session {
	return session{t, m.Connect(t), "stratos_seller", actor.SellerID.String()}
}

const denied = -1

// rows counts the rows that a statement returns or changes, or is denied.
func (s session) rows(sql string, args ...any) int64 {
	s.t.Helper()
	ctx := s.t.Context()
	begin := fmt.Sprintf("BEGIN; SET LOCAL ROLE %s; SET LOCAL stratos.seller = '%s'", s.role, s.seller)
	_, err := s.conn.Exec(ctx, begin)
	shoptest.Check(s.t, err)
	tag, failure := s.conn.Exec(ctx, sql, args...)
	_, err = s.conn.Exec(ctx, "ROLLBACK")
	shoptest.Check(s.t, err)
	if e, ok := errors.AsType[*pgconn.PgError](failure); ok && e.Code == "42501" {
		return denied
	}
	if failure != nil {
		s.t.Errorf("%s got past the policies, and failed only with: %v", sql, failure)
	}
	return tag.RowsAffected()
}

// cannotTouch tries to read, change, delete and forge one seller's rows of a table.
func (s session) cannotTouch(m *shoptest.Market, table string, owner uuid.UUID) {
	s.t.Helper()
	row := dbtest.Value[*string](s.t, m.Database,
		"SELECT (SELECT to_json(t)::text FROM "+table+" t WHERE seller_id = $1 LIMIT 1)", owner)
	if row == nil {
		s.t.Errorf("busyShop leaves %s empty, so its policy goes untested", table)
		return
	}
	granted := func(privilege string) string {
		return dbtest.Value[string](s.t, m.Database, `
			SELECT coalesce(string_agg(quote_ident(attname), ', '), 'seller_id') FROM pg_attribute
			WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped
			  AND has_column_privilege($2::name, attrelid, attnum, $3)`, table, s.role, privilege)
	}
	for _, format := range []string{
		"SELECT FROM %[1]s",
		"DELETE FROM %[1]s",
		"UPDATE %[1]s SET (%[2]s) = ROW (%[2]s)",
	} {
		sql := fmt.Sprintf(format, table, granted("UPDATE")) + " WHERE seller_id = $1"
		if s.rows(sql, owner) > 0 {
			s.t.Errorf("%s reached rows that are not the session's to touch", sql)
		}
	}
	forge := fmt.Sprintf("INSERT INTO %[1]s (%[2]s) SELECT %[2]s FROM json_populate_record(NULL::%[1]s, $1)",
		table, granted("INSERT"))
	shoptest.Equal(s.t, forge, s.rows(forge, *row), denied)
}

func TestEveryTableHasAPolicy(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	const unguarded = relations + `c.relkind IN ('r', 'p') AND c.relname <> 'goose_db_version'
		AND NOT (c.relrowsecurity AND EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid))`
	for fault, query := range map[string]string{
		"tables without a policy": unguarded,
		"views that run as their owner": relations + `c.relkind IN ('v', 'm')
			AND NOT coalesce('security_invoker=true' = ANY (c.reloptions), false)`,
		"definer functions that are public or follow the caller's search path": `
			SELECT proname FROM pg_proc
			WHERE pronamespace = 'public'::regnamespace AND prosecdef
			  AND (has_function_privilege('public', oid, 'EXECUTE')
			       OR NOT coalesce('search_path=public, pg_temp' = ANY (proconfig), false))`,
		"keys of seller tables that do not start with seller_id": `
			SELECT conname FROM pg_constraint k
			JOIN pg_attribute a ON a.attrelid = k.conrelid AND a.attname = 'seller_id' AND a.attnotnull
			WHERE k.conkey[1] <> a.attnum AND (k.contype IN ('p', 'u') OR k.contype = 'f'
			  AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = k.confrelid AND attname = 'seller_id'))`,
	} {
		if found := names(t, m, query); len(found) > 0 {
			t.Errorf("%s: %v", fault, found)
		}
	}
	m.Exec(t, "CREATE TABLE forgotten (seller_id uuid)")
	if !slices.Contains(names(t, m, unguarded), "forgotten") {
		t.Error("a new table without a policy went unnoticed")
	}
}

func TestSellerTablesHideAndRefuseAnotherSellersRows(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	mine, theirs := busyShop(t, m, "mine"), busyShop(t, m, "theirs")
	me := asSeller(t, m, mine)
	nobody := session{t, m.Connect(t), "stratos_seller", ""}
	for _, table := range sellerTables(t, m) {
		me.cannotTouch(m, table, theirs.SellerID)
		own := dbtest.Value[int64](t, m.Database,
			"SELECT count(*) FROM "+table+" WHERE seller_id = $1", mine.SellerID)
		if seen := me.rows("SELECT FROM " + table); seen != own && seen != denied {
			t.Errorf("%s with no WHERE shows %d rows, and %d are the seller's", table, seen, own)
		}
		if nobody.rows("SELECT FROM "+table) > 0 {
			t.Errorf("%s shows rows when no seller is set", table)
		}
	}
	otherID := theirs.SellerID.String()
	for sql, want := range map[string]int64{
		"SELECT FROM products":                                      2,
		"SELECT FROM sellers":                                       1,
		"SELECT FROM entitlements":                                  1,
		"SELECT DISTINCT seller_id FROM meters":                     1,
		"SELECT email FROM users":                                   2, // the owner and the manager
		"UPDATE sellers SET name = 'x'":                             1,
		"SELECT DISTINCT args ->> 'seller_id' FROM river.river_job": 1,
		"SELECT unnest(product_page('{%mug%}', '', '', 0, NULL, 'title', false, '', NULL, 9))": 1,
		"SELECT password_hash FROM users":                   denied,
		"SELECT FROM sign_ins":                              denied,
		"SELECT totp_secret FROM users":                     denied,
		"SELECT FROM mailed_links":                          denied,
		"SELECT cookie_key FROM installation":               denied,
		"UPDATE products SET seller_id = '" + otherID + "'": denied,
		`INSERT INTO river.river_job (kind, args) VALUES ('import', '{"seller_id": "` + otherID + `"}')`: denied,
	} {
		shoptest.Equal(t, sql, me.rows(sql), want)
	}
}

func TestPaidTablesRefuseABasicSeller(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	actor := busyShop(t, m, "shop")
	me := asSeller(t, m, actor)
	visible := func() {
		for _, table := range paidTables {
			if me.rows("SELECT FROM "+table) < 1 {
				t.Errorf("%s is closed to a seller who has its feature", table)
			}
		}
	}
	visible()
	m.Wait(actor, billing.TrialDays+1)
	for _, table := range paidTables {
		me.cannotTouch(m, table, actor.SellerID)
	}
	m.SetTier(actor, billing.Change{Tier: "scale"})
	visible()
}

func TestPoliciesFollowOverrides(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "scale")
	shoptest.Check(t, manager.Write(t.Context(), actor, manager.Draft{Body: "Hello"}))
	me := asSeller(t, m, m.SetTier(actor, billing.Change{Tier: "basic"}))
	shoptest.Equal(t, "on Basic", me.rows("SELECT FROM messages"), 0)
	m.Override(actor, tier.Override{Effect: tier.Grant, Key: "account_manager"})
	shoptest.Equal(t, "granted", me.rows("SELECT FROM messages"), 1)
	m.Override(actor, tier.Override{Effect: tier.Deny, Key: "account_manager"})
	shoptest.Equal(t, "granted and denied", me.rows("SELECT FROM messages"), 0)
	m.Exec(t, "UPDATE overrides SET expires_at = now() WHERE effect = 'deny'")
	shoptest.Equal(t, "once the denial has ended", me.rows("SELECT FROM messages"), 1)
}

func TestSellerCannotWriteTheirOwnTierOrCounters(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	me := asSeller(t, m, busyShop(t, m, "shop"))
	for _, sql := range []string{
		"UPDATE sellers SET suspended_at = NULL",
		"UPDATE tier_periods SET expires_at = NULL",
		"DELETE FROM tier_periods",
		"INSERT INTO tier_periods VALUES (current_seller(), 'direct', now(), NULL, 'scale', 1, 'active')",
		"DELETE FROM operator_calls",
		"UPDATE stripe_subscriptions SET tier = 'scale'",
		"DELETE FROM stripe_invoices",
		"SELECT FROM stripe_customers",
		"UPDATE usage SET used = 0",
		"DELETE FROM usage",
		"INSERT INTO usage VALUES (current_seller(), 'api_calls', now(), 0)",
		"SELECT charge_quota(current_seller(), 'products', -1)",
		"SELECT refund_call(current_seller(), current_seller(), usage_month(true))",
		"UPDATE api_key_calls SET calls = 0",
		"SELECT FROM operator_tokens",
		"UPDATE promotions SET clicks = 1, stop_reason = ''",
		"UPDATE rollups SET gross = 0",
		"UPDATE orders SET total = 0",
		"TRUNCATE products CASCADE",
		"UPDATE tier_versions SET for_everyone_at = now()",
		"INSERT INTO tier_versions VALUES ('basic', 2, 'USD', 0, NULL, '{bulk}', '{}')",
		"UPDATE tiers SET version = 2",
		"UPDATE users SET is_admin = true",
		"UPDATE upgrade_requests SET status = 'approved'",
		`INSERT INTO overrides (seller_id, effect, key, reason, set_by)
			VALUES (current_seller(), 'grant', 'bulk', '', '')`,
		"UPDATE overrides SET maximum = NULL",
		"DELETE FROM overrides",
		"UPDATE sellers SET tried_at = NULL",
		"UPDATE installation SET trial_days = 90",
		"UPDATE products SET held = false",
		"DELETE FROM holds",
		"DELETE FROM managers",
		`INSERT INTO messages (seller_id, id, from_seller, author, body)
			VALUES (current_seller(), gen_random_uuid(), false, '', '')`,
		"UPDATE messages SET body = ''",
		"UPDATE invitations SET expires_at = 'infinity'",
		"INSERT INTO members SELECT seller_id, user_id, 'owner' FROM managers",
		"UPDATE mails SET recipient = ''",
		"UPDATE users SET totp_on = false",
	} {
		shoptest.Equal(t, sql, me.rows(sql), denied)
	}
}

func TestVisitorReadsOnlyWhatIsOnSaleAndWritesNothing(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t).RunJobs()
	open, suspended := busyShop(t, m, "open"), busyShop(t, m, "suspended")
	m.Exec(t, "UPDATE sellers SET suspended_at = now() WHERE slug = 'suspended'")
	// Without the override, only its status hides the draft.
	shoptest.Check(t, tier.RemoveOverride(t.Context(), m.Admin, "open", oneProduct))
	shoptest.Check(t, tier.HoldJob{}.Work(t.Context(), m.DB))
	visitor := session{t, m.Connect(t), "stratos_visitor", open.SellerID.String()}
	public := map[string]int64{"products": 1, "variants": 1, "brandings": 1, "pictures": 0}
	for _, table := range sellerTables(t, m) {
		visitor.cannotTouch(m, table, suspended.SellerID)
		want, isPublic := public[table]
		if !isPublic {
			want = denied
		}
		shoptest.Equal(t, table, visitor.rows("SELECT FROM "+table), want)
		shoptest.Equal(t, "deleting from "+table, visitor.rows("DELETE FROM "+table), denied)
	}
	shoptest.Equal(t, "payment instructions", visitor.rows("SELECT how_to_pay FROM sellers"), denied)
}

func TestNoRoleCanAlterTheAuditLog(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	actor := m.Shop("shop", "growth")
	for _, role := range []string{"stratos_seller", "stratos_visitor", "stratos_platform"} {
		s := session{t, m.Connect(t), role, actor.SellerID.String()}
		for _, sql := range []string{
			"UPDATE audit_log SET reason = 'x'", "DELETE FROM audit_log", "TRUNCATE audit_log",
			`INSERT INTO audit_log (seller_id, at, actor, action, before, after, reason)
				VALUES (current_seller(), '2001-01-01', '', '', '{}', '{}', '')`,
		} {
			shoptest.Equal(t, role+": "+sql, s.rows(sql), denied)
		}
	}
}

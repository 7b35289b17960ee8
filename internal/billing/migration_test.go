package billing_test

import (
	"os"
	"testing"

	"github.com/google/uuid"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/billing"
	"stratos/internal/shoptest"
)

// schema11 is a database as the first release left it.
func schema11(t *testing.T) *dbtest.Database {
	t.Helper()
	dump, err := os.ReadFile("../../db/testdata/first-release.sql")
	shoptest.Check(t, err)
	d := dbtest.Open(t, dbtest.Empty(t))
	d.Exec(t, string(dump))
	return d
}

// loadSubscriptions adds the rows that the first release stored for 120 shops, after seeded random
// changes, trials, extensions and owners' moves. Their times are in seconds from now, and
// can_take_back says whether that release let the owner take a move back.
func loadSubscriptions(t *testing.T, d *dbtest.Database) {
	t.Helper()
	file, err := os.Open("testdata/schema-11-subscriptions.tsv")
	shoptest.Check(t, err)
	defer file.Close()
	d.Exec(t, `CREATE TABLE public.loaded (shop text, starts_at interval, expires_at interval, tier text, status text,
		paused_tier text, paused_until interval, owner_ended boolean, can_take_back boolean)`)
	const load = `COPY public.loaded FROM STDIN (HEADER, NULL '')`
	_, err = d.Connect(t).PgConn().CopyFrom(t.Context(), file, load)
	shoptest.Check(t, err)
	d.Exec(t, `
		SET search_path = public;
		INSERT INTO sellers (slug, name) SELECT DISTINCT shop, shop FROM loaded;
		INSERT INTO subscriptions
			(seller_id, starts_at, expires_at, tier, status, paused_tier, paused_until, owner_ended)
		SELECT s.id, now() + starts_at, now() + expires_at, tier, status, paused_tier, now() + paused_until, owner_ended
		FROM loaded JOIN sellers s ON s.slug = shop;
		UPDATE sellers SET direct = true, direct_at = now() WHERE slug LIKE 'shop-%7'`)
}

func TestMigrationGivesEverySellerTheSameTierAtEveryLaterMoment(t *testing.T) {
	t.Parallel()
	d := schema11(t)
	loadSubscriptions(t, d)
	// The first release's rule: now, and on both sides of each moment at which anything starts or ends.
	d.Exec(t, `
		SET search_path = public;
		CREATE TABLE expected AS
		SELECT s.id, s.slug, moments.at, CASE WHEN s.direct THEN 'scale' ELSE coalesce(p.tier, 'basic') END AS tier,
		       NOT s.direct AND p.status IS NOT DISTINCT FROM 'trialing' AS trial
		FROM sellers s
		CROSS JOIN LATERAL (
			SELECT greatest(now(), edge + shift) AS at FROM subscriptions,
			unnest(ARRAY[starts_at, expires_at, paused_until]) edge, unnest('{-1 us, 0, 5 years}'::interval[]) shift
			WHERE seller_id = s.id GROUP BY 1) moments
		LEFT JOIN subscriptions p ON p.seller_id = s.id AND p.status IN ('active', 'trialing')
			AND p.starts_at <= moments.at AND coalesce(p.expires_at > moments.at, true)`)

	_, err := d.Migrate(t.Context())
	shoptest.Check(t, err)

	shoptest.Equal(t, "many moments compared", dbtest.Value[int](t, d, "SELECT count(*) FROM expected") > 500, true)
	differences := dbtest.Value[string](t, d, `
		SELECT coalesce(string_agg(format('%s at %s has %s, not %s', e.slug, e.at, p.tier, e.tier), E'\n'), '')
		FROM expected e LEFT JOIN tier_at(e.id, e.at) p ON true
		WHERE (p.tier, p.status = 'trialing') IS DISTINCT FROM (e.tier, e.trial)`)
	shoptest.Equal(t, "differences", differences, "")
	lostChoices := dbtest.Value[string](t, d, `
		SELECT coalesce(string_agg(DISTINCT l.shop, ' '), '') FROM loaded l JOIN sellers s ON s.slug = l.shop
		WHERE l.can_take_back <> EXISTS (SELECT FROM tier_periods WHERE seller_id = s.id AND kind = 'choice')`)
	shoptest.Equal(t, "shops whose owner's choice was misread", lostChoices, "")
	unpaidTrials := dbtest.Value[string](t, d, `
		SELECT coalesce(string_agg(l.shop, ' '), '') FROM loaded l JOIN sellers s ON s.slug = l.shop
		WHERE l.paused_tier IS NOT NULL AND l.starts_at < '0'
		  AND coalesce(least(l.expires_at, l.paused_until) > '0', true)
		  AND NOT EXISTS (SELECT FROM periods_at(s.id, now()) p
			WHERE p.kind = 'subscription' AND p.tier = l.paused_tier)`)
	shoptest.Equal(t, "trials with no subscription beneath them", unpaidTrials, "")
}

func TestCallThatTheFirstReleaseHeardIsARepeatAfterMigrating(t *testing.T) {
	t.Parallel()
	d := schema11(t)
	d.Exec(t, `
		SET search_path = public;
		DELETE FROM subscriptions;
		INSERT INTO subscriptions (seller_id, starts_at, expires_at, tier, status, owner_ended)
		SELECT id, now() - interval '20 days', now() + interval '10 days', 'growth', 'active', true
		FROM sellers WHERE slug = 'shop';
		INSERT INTO audit_log (seller_id, user_id, actor, action, before, after, reason)
		SELECT s.id, said.user_id, actor, 'subscription.changed', '{}', after::jsonb, reason
		FROM sellers s, (VALUES
			(NULL, 'operator token “Billing” (…abcd)', '{"tier": "growth", "status": "active"}', ''),
			((SELECT id FROM users LIMIT 1), 'shop@example.com', '{"tier": "basic"}', 'Scheduled by the owner')
		) said (user_id, actor, after, reason)
		WHERE s.slug = 'shop'`)
	_, err := d.Migrate(t.Context())
	shoptest.Check(t, err)
	m := shoptest.On(t, d)
	owner, err := access.LoadActor(t.Context(), m.DB,
		dbtest.Value[uuid.UUID](t, d, "SELECT id FROM sellers WHERE slug = 'shop'"),
		dbtest.Value[uuid.UUID](t, d, "SELECT id FROM users WHERE email = 'shop@example.com'"))
	shoptest.Check(t, err)

	report(t, m, owner, billing.Change{Tier: "growth"})
	shoptest.Equal(t, "after the repeat", upcoming(review(t, m, owner)), "Basic")
	shoptest.Check(t, billing.KeepTier(t.Context(), owner))
	shoptest.Equal(t, "once taken back", upcoming(review(t, m, owner)), "")
}

package db_test

import (
	"os"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/account"
	"stratos/internal/billing"
	"stratos/internal/catalog"
	"stratos/internal/seller"
	"stratos/internal/shoptest"
)

// firstReleaseAbroad has rows as the first release stored them for a shop in India that sells in several scripts.
// Its zone is put in past the check, since the server may lack the name, as it does under "make test-postgres".
func firstReleaseAbroad(t *testing.T) *dbtest.Database {
	dump, err := os.ReadFile("testdata/first-release.sql")
	shoptest.Check(t, err)
	d := dbtest.Open(t, dbtest.Empty(t))
	d.Exec(t, string(dump))
	d.Exec(t, `
		SET search_path = public;
		ALTER TABLE sellers DROP CONSTRAINT sellers_timezone_check, DISABLE TRIGGER USER;
		UPDATE sellers SET name = 'Émile', timezone = 'Asia/Calcutta';
		ALTER TABLE sellers ENABLE TRIGGER USER,
			ADD CONSTRAINT sellers_timezone_check CHECK (to_timestamp(0) AT TIME ZONE timezone IS NOT NULL) NOT VALID;
		UPDATE products SET title = 'Ёлка', title_key = 'ёлка',
			search = E'ёлка καφές \uFE0F-mug', handle = E'\uFE0F-mug'
		WHERE handle = 'mug';
		UPDATE products SET title = 'Яблоко', title_key = 'яблоко', search = 'яблоко draft' WHERE handle = 'draft';
		UPDATE orders SET search = search || ' мёд';
		UPDATE users SET email = 'пётр@example.com' WHERE email = 'shop@example.com';
		UPDATE audit_log SET actor = 'пётр@example.com' WHERE action = 'seller.created';
		INSERT INTO audit_log (actor, action, before, after, reason)
		SELECT 'Zoë', 'admin.created', '{}', '{}', '' FROM generate_series(1, 2500)`)
	return d
}

func TestFirstReleasesTextAndZonesAreBroughtUpToDate(t *testing.T) {
	t.Parallel()
	migrated := firstReleaseAbroad(t)
	restored := dbtest.Open(t, dbtest.Empty(t))
	_, err := restore(t, restored, backUp(t, migrated))
	shoptest.Check(t, err)
	_, err = migrated.Migrate(t.Context())
	shoptest.Check(t, err)

	for _, d := range []*dbtest.Database{migrated, restored} {
		m := shoptest.On(t, d)
		shoptest.Equal(t, "zone", dbtest.Value[string](t, d, "SELECT timezone FROM sellers"), "Asia/Kolkata")
		const handles = "SELECT string_agg(handle, ' ' ORDER BY handle) FROM products"
		shoptest.Equal(t, "handles", dbtest.Value[string](t, d, handles), "draft \uFE0F-mug")
		const batches = "SELECT count(*) FROM audit_log WHERE search = 'zoe'"
		shoptest.Equal(t, "rows of several batches", dbtest.Value[int](t, d, batches), 2500)
		sellers, _ := countInConsole(t, m, "émile")
		shoptest.Equal(t, "sellers by name", sellers, 1)
		sellers, entries := countInConsole(t, m, "ПЕТР")
		shoptest.Equal(t, "sellers by address", sellers, 1)
		shoptest.Equal(t, "audit entries", entries, 1)

		token, err := account.SignIn(t.Context(), m.DB, "пётр@example.com", shoptest.Password, account.Client{})
		shoptest.Check(t, err)
		who, err := account.Identify(t.Context(), m.DB, token)
		shoptest.Check(t, err)
		owner := m.SetTier(*who.Actor(), billing.Change{Tier: "scale"})
		shoptest.Equal(t, "found", foundProducts(t, owner, catalog.Filter{Search: "ΚΑΦΕΣ елка"}), "Ёлка")
		shoptest.Equal(t, "sorted", foundProducts(t, owner, catalog.Filter{Sort: "title"}), "Ёлка|Яблоко")
		shoptest.Equal(t, "orders", countOrders(t, owner, "МЕД"), 1)
		m.Buy(owner, m.Products(owner)[0], 1)
		shoptest.Equal(t, "the doctor's findings", diagnose(t, d), "")
	}
}

func TestOldZoneNamesAreTakenAndStoredAsPresentOnes(t *testing.T) {
	t.Parallel()
	m := shoptest.New(t)
	token, err := account.SignUp(t.Context(), m.DB, account.Registration{
		Shop:     seller.Settings{Name: "Chai", Timezone: "Asia/Calcutta"},
		Email:    "chai@example.com",
		Password: shoptest.Password,
	})
	shoptest.Check(t, err)
	const zone = "SELECT timezone FROM sellers"
	shoptest.Equal(t, "after signing up", dbtest.Value[string](t, m.Database, zone), "Asia/Kolkata")
	who, err := account.Identify(t.Context(), m.DB, token)
	shoptest.Check(t, err)
	moved := seller.Settings{Name: "Chai", Timezone: "Europe/Kiev"}
	shoptest.Check(t, seller.UpdateSettings(t.Context(), *who.Actor(), moved))
	shoptest.Equal(t, "after a change", dbtest.Value[string](t, m.Database, zone), "Europe/Kyiv")
}

package apikey_test

import (
	"strings"
	"testing"

	"stratos/db/dbtest"
	"stratos/internal/access"
	"stratos/internal/apikey"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestQueuedImportRunsOnlyIfItsKeyStillWorks(t *testing.T) {
	t.Parallel()
	const refused = "The member or API key that asked for this has lost access to the shop. Nothing was changed."
	m := shoptest.New(t)
	owner := m.Shop("shop", "scale")
	cases := []struct {
		name, change string
		status       bulk.Status
		notice       string
	}{
		{"expired", "expires_at = now()", bulk.Failed, refused},
		{"revoked", "revoked_at = now()", bulk.Failed, refused},
		{"working", "expires_at = now() + interval '1 hour'", bulk.Applied, ""},
	}
	for _, c := range cases {
		key, err := apikey.Create(t.Context(), owner, apikey.Spec{Name: c.name, Scopes: access.Scopes})
		shoptest.Check(t, err)
		actor, err := access.LoadActor(t.Context(), m.DB, owner.SellerID, key.ID)
		shoptest.Check(t, err)
		file := strings.NewReader("title,price\n" + c.name + ",5\n")
		_, err = bulk.Start(t.Context(), actor, bulk.Upload{Body: file})
		shoptest.Check(t, err)
		m.Exec(t, "UPDATE api_keys SET "+c.change+" WHERE id = $1", key.ID)
	}

	m.RunJobs()
	shoptest.Eventually(t, "the imports end", func() bool {
		return dbtest.Value[int](t, m.Database,
			"SELECT count(*) FROM imports WHERE status IN ('queued', 'running')") == 0
	})

	const outcome = `SELECT status || ': ' || notice FROM imports
		WHERE actor_id = (SELECT id FROM api_keys WHERE name = $1)`
	for _, c := range cases {
		shoptest.Equal(t, c.name, dbtest.Value[string](t, m.Database, outcome, c.name), string(c.status)+": "+c.notice)
	}
	shoptest.Equal(t, "products", len(m.Products(owner)), 1)
}
